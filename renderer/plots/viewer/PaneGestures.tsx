import { brush, type D3BrushEvent, type D3ZoomEvent, pointer, select, zoom as zoomBehaviour, zoomIdentity } from 'd3';
import { useEffect, useEffectEvent, useRef } from 'react';
import type { View } from './use-view.ts';
import { withHorizontal, withVertical } from './zoom.ts';

interface PaneGesturesProps {
  readonly view: View;
  readonly index: number;
  readonly onClick: (x: number) => void;
}

/** A box thinner than this, in pixels, leaves that axis alone. */
const THIN = 12;
const NO_BOX = [
  [0, 0],
  [0, 0],
];

/** Calls `cancel` if Esc is pressed before the function that it returns is called. */
function untilEscape(cancel: () => void): () => void {
  const onKey = (event: KeyboardEvent): void => {
    if (event.key !== 'Escape') return;
    event.preventDefault();
    cancel();
  };
  window.addEventListener('keydown', onKey, true);
  return () => window.removeEventListener('keydown', onKey, true);
}

/** Dragging draws a box to zoom into. With Shift or another button, or on an axis, it pans. The wheel zooms. */
export function PaneGestures({ view, index, onClick }: PaneGesturesProps) {
  const { layout } = view;
  const surface = useRef<SVGGElement>(null);
  const box = useRef<SVGGElement>(null);
  const { left, right, top, bottom } = layout.panes[index];
  const preview = useEffectEvent(view.preview);
  const end = useEffectEvent(view.end);
  const click = useEffectEvent(onClick);
  const axisUnder = useEffectEvent((event: MouseEvent) => {
    const [x, y] = pointer(event, surface.current);
    return x < left ? 'y' : y > bottom ? 'x' : undefined;
  });

  useEffect(() => {
    if (!surface.current) return;
    let before = zoomIdentity;
    let axis: 'x' | 'y' | undefined;
    let cancelled = false;
    let release = (): void => {};
    const moved = ({ transform, sourceEvent }: D3ZoomEvent<SVGGElement, unknown>): void => {
      // Only the change since the last event counts, since each axis keeps its own range.
      const previous = before;
      before = transform;
      if (cancelled) return;
      const isWheel = sourceEvent?.type === 'wheel';
      if (isWheel) axis = sourceEvent.altKey ? 'y' : axisUnder(sourceEvent);
      const [alongX, alongY] = [axis !== 'y', axis === 'y'];
      const oldX = (x: number): number => previous.applyX(transform.invertX(x));
      const oldY = (y: number): number => previous.applyY(transform.invertY(y));
      const free = axis === undefined;
      preview((zoom, now) => {
        const at = now.panes[index];
        const across = alongX ? withHorizontal(zoom, now, [oldX(at.left), oldX(at.right)]) : zoom;
        // A pane that fits itself to its traces goes on doing so.
        const follows = free && (now.figure.plane || (!isWheel && zoom.y?.[index]));
        return alongY || follows ? withVertical(across, now, index, [oldY(at.top), oldY(at.bottom)]) : across;
      });
    };
    const behaviour = zoomBehaviour<SVGGElement, unknown>()
      .touchable(false)
      .filter((event) => event.type === 'wheel' || event.shiftKey || event.button > 0 || axisUnder(event) !== undefined)
      .on('start', ({ sourceEvent }) => {
        [axis, cancelled] = [axisUnder(sourceEvent), false];
        release = untilEscape(() => {
          cancelled = true;
          end(false);
        });
      })
      .on('zoom', moved)
      .on('end', () => {
        release();
        // Starting afresh keeps the numbers small, however deep the zooms have gone.
        before = zoomIdentity;
        target.property('__zoom', before);
        end(true);
      });
    const target = select(surface.current).call(behaviour).on('dblclick.zoom', null);
    return () => {
      release();
      target.on('.zoom', null).property('__zoom', zoomIdentity);
    };
  }, [index]);

  useEffect(() => {
    if (!box.current) return;
    const target = select(box.current);
    let release = (): void => {};
    // Kept while dragging, since d3 drops a box of no height at the end.
    let corners = NO_BOX;
    const finished = ({ sourceEvent }: D3BrushEvent<unknown>): void => {
      if (!sourceEvent) return;
      release();
      const cancelled = target.classed('cancelled');
      target.classed('cancelled', false).call(behaviour.clear);
      if (cancelled) return;
      const [[x0, y0], [x1, y1]] = corners;
      const [wide, tall] = [x1 - x0 >= THIN, y1 - y0 >= THIN];
      if (!wide && !tall) {
        click(pointer(sourceEvent, box.current)[0]);
        return;
      }
      preview((zoom, now) => {
        const across = wide ? withHorizontal(zoom, now, [x0, x1]) : zoom;
        return tall ? withVertical(across, now, index, [y0, y1]) : across;
      });
      end(true);
    };
    const behaviour = brush()
      .extent([
        [left, top],
        [right, bottom],
      ])
      .keyModifiers(false)
      .filter((event) => !event.shiftKey && !event.ctrlKey && !event.button)
      .on('start', ({ sourceEvent }) => {
        if (!sourceEvent) return;
        corners = NO_BOX;
        release = untilEscape(() => target.classed('cancelled', true));
      })
      .on('brush', ({ selection }) => {
        corners = selection ?? corners;
      })
      .on('end', finished);
    target.call(behaviour);
    return () => release();
  }, [index, left, right, top, bottom]);

  const isLowest = index === layout.panes.length - 1;
  return (
    <g ref={surface} className="plot-pane">
      <rect className="plot-axis-y" x={0} y={top} width={left} height={bottom - top} />
      {isLowest && (
        <rect className="plot-axis-x" x={left} y={bottom} width={right - left} height={layout.height - bottom} />
      )}
      <g ref={box} className="plot-box" />
    </g>
  );
}
