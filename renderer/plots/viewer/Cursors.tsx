import type { KeyboardEvent, PointerEvent } from 'react';
import type { PlotLayout } from '../../figures/drawing/layout.ts';
import type { Interval } from '../../figures/figure.ts';
import { formatReading } from '../../figures/numbers.ts';

interface CursorsProps {
  readonly layout: PlotLayout;
  readonly cursors: Interval;
  readonly onChange: (cursors: Interval) => void;
}

/** Pixels that a key moves a cursor by; ten times as many with Shift. */
const KEY_STEPS: Readonly<Record<string, number>> = { ArrowLeft: -1, ArrowRight: 1, Home: -Infinity, End: Infinity };

const within = ({ left, right }: PlotLayout, pixel: number): number => Math.min(right, Math.max(left, pixel));

/** The value under a pixel; exactly the end of the axis at and beyond its edges. */
export function valueUnder(layout: PlotLayout, pixel: number): number {
  const [low, high] = layout.x.domain();
  return pixel <= layout.left ? low : pixel >= layout.right ? high : layout.x.invert(pixel);
}

export function initialCursors(layout: PlotLayout): Interval {
  const quarter = (layout.right - layout.left) / 4;
  return [valueUnder(layout, layout.left + quarter), valueUnder(layout, layout.right - quarter)];
}

export function withNearerCursorAt(layout: PlotLayout, [a, b]: Interval, pixel: number): Interval {
  const distance = (value: number): number => Math.abs(within(layout, layout.x(value)) - pixel);
  return distance(a) <= distance(b) ? [valueUnder(layout, pixel), b] : [a, valueUnder(layout, pixel)];
}

/** Two vertical cursors to drag. One that is out of view waits at the edge. */
export function Cursors({ layout, cursors, onChange }: CursorsProps) {
  const { axis } = layout.figure;
  return ['A', 'B'].map((name, index) => {
    const value = cursors[index];
    const pixel = within(layout, layout.x(value));
    const moveTo = (to: number): void =>
      onChange(index === 0 ? [valueUnder(layout, to), cursors[1]] : [cursors[0], valueUnder(layout, to)]);
    const onPointerMove = ({ currentTarget, pointerId, clientX }: PointerEvent<HTMLElement>): void => {
      if (!currentTarget.hasPointerCapture(pointerId)) return;
      moveTo(clientX - (currentTarget.parentElement?.getBoundingClientRect().left ?? 0));
    };
    const onKeyDown = (event: KeyboardEvent): void => {
      if (!Object.hasOwn(KEY_STEPS, event.key)) return;
      event.preventDefault();
      moveTo(pixel + KEY_STEPS[event.key] * (event.shiftKey ? 10 : 1));
    };
    return (
      <div
        key={name}
        className={Math.abs(pixel - layout.x(value)) > 0.5 ? 'plot-cursor away' : 'plot-cursor'}
        style={{ left: pixel, height: layout.bottom }}
        role="slider"
        tabIndex={0}
        aria-label={`Cursor ${name}`}
        aria-valuemin={layout.home[0]}
        aria-valuemax={layout.home[1]}
        aria-valuenow={value}
        aria-valuetext={formatReading(value, axis.unit)}
        onPointerDown={(event) => event.currentTarget.setPointerCapture(event.pointerId)}
        onPointerMove={onPointerMove}
        onKeyDown={onKeyDown}
      >
        <span className="plot-cursor-name">{name}</span>
      </div>
    );
  });
}
