import { useLayoutEffect, useMemo, useRef } from 'react';
import { overlayShapes } from '../../figures/drawing/annotations.ts';
import { frameShapes } from '../../figures/drawing/frame.ts';
import { themePalette } from '../../figures/drawing/palette.ts';
import { useTheme } from '../../ui/index.ts';
import { PaneGestures } from './PaneGestures.tsx';
import { paintTraces } from './paint.ts';
import { Shapes } from './Shapes.tsx';
import type { View } from './use-view.ts';

interface PlotAreaProps {
  readonly view: View;
  readonly highlighted: string | undefined;
  /** The pixel column under the pointer. */
  readonly hovered: number | undefined;
  readonly onHover: (pixel: number | undefined) => void;
  readonly onClick: (pixel: number) => void;
}

/** Three layers: the axes, the traces on a canvas, and what is marked on them or takes the pointer. */
export function PlotArea({ view, highlighted, hovered, onHover, onClick }: PlotAreaProps) {
  const { layout } = view;
  const size = { width: layout.width, height: layout.height };
  const canvas = useRef<HTMLCanvasElement>(null);
  const theme = useTheme();
  const frame = useMemo(() => frameShapes(layout, themePalette), [layout]);
  const overlay = useMemo(() => overlayShapes(layout, themePalette), [layout]);
  // The painter reads its colours from the page, so a new theme needs new paint.
  useLayoutEffect(() => {
    if (canvas.current) paintTraces(canvas.current, layout, highlighted);
  }, [layout, highlighted, theme]);
  return (
    <>
      <svg className="plot-frame" {...size} aria-hidden>
        <Shapes shapes={frame} />
      </svg>
      <canvas ref={canvas} style={size} />
      <svg
        className="plot-overlay"
        {...size}
        aria-hidden
        onPointerMove={({ clientX, currentTarget }) => {
          const pixel = clientX - currentTarget.getBoundingClientRect().left;
          onHover(pixel >= layout.left && pixel <= layout.right ? pixel : undefined);
        }}
        onPointerLeave={() => onHover(undefined)}
      >
        <Shapes shapes={overlay} />
        {hovered !== undefined && (
          <path className="plot-hover" d={`M${Math.round(hovered) + 0.5},${layout.top}V${layout.bottom}`} />
        )}
        {[...layout.panes.keys()].map((index) => (
          <PaneGestures key={index} view={view} index={index} onClick={onClick} />
        ))}
      </svg>
    </>
  );
}
