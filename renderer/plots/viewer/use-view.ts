import { type RefObject, useLayoutEffect, useMemo, useRef, useState } from 'react';
import { layOut, type PlotLayout } from '../../figures/drawing/layout.ts';
import type { Figure, Zoom } from '../../figures/figure.ts';

/** The room inside an element, in whole pixels. */
export function useSize(element: RefObject<HTMLElement | null>): { width: number; height: number } {
  const [size, setSize] = useState({ width: 0, height: 0 });
  useLayoutEffect(() => {
    const target = element.current;
    if (!target) return;
    const measure = (): void => {
      const [width, height] = [target.clientWidth, Math.floor(target.getBoundingClientRect().height)];
      setSize((old) => (old.width === width && old.height === height ? old : { width, height }));
    };
    measure();
    const observer = new ResizeObserver(measure);
    observer.observe(target);
    return () => observer.disconnect();
  }, [element]);
  return size;
}

export interface View {
  readonly layout: PlotLayout;
  /** A gesture is under way. */
  readonly moving: boolean;
  /** `change` makes the next zoom from the present one. */
  preview(change: (zoom: Zoom, layout: PlotLayout) => Zoom): void;
  /** The gesture is over: keep what it showed, or go back. */
  end(keep: boolean): void;
}

/** Holds the zoom in local state during a gesture, and calls `onZoom` only at its end. */
export function useView(figure: Figure, kept: Zoom, onZoom: (zoom: Zoom) => void, width: number, height: number): View {
  const [passing, setPassing] = useState<Zoom>();
  // Several events may arrive before the next render.
  const latest = useRef<Zoom>(undefined);
  const zoom = passing ?? kept;
  const layout = useMemo(() => layOut(figure, zoom, width, height), [figure, zoom, width, height]);
  return {
    layout,
    moving: passing !== undefined,
    preview(change) {
      const from = latest.current ?? kept;
      latest.current = change(from, from === zoom ? layout : layOut(figure, from, width, height));
      setPassing(latest.current);
    },
    end(keep) {
      if (keep && latest.current) onZoom(latest.current);
      latest.current = undefined;
      setPassing(undefined);
    },
  };
}
