import { domainOf, isDrawable, type PlotLayout } from '../../figures/drawing/layout.ts';
import type { Scale } from '../../figures/drawing/scales.ts';
import type { Interval, Zoom } from '../../figures/figure.ts';

// A zoom or a pan is given as the interval of the present view, in pixels, that is to fill the next view.

export const isZoomed = ({ x, y = [] }: Zoom): boolean => x !== undefined || y.some((range) => range !== undefined);

function between(scale: Scale, [first, second]: Interval): Interval {
  const [low, high] = [scale.invert(first), scale.invert(second)].sort((a, b) => a - b);
  return isDrawable([low, high]) ? [low, high] : domainOf(scale);
}

/** Stops at the ends of the data, and gives up the zoom once all of it shows. */
export function withHorizontal(zoom: Zoom, layout: PlotLayout, [from, to]: Interval): Zoom {
  if (layout.figure.plane) return { ...zoom, x: between(layout.x, [from, to]) };
  const [first, last] = layout.home.map((end) => layout.x(end));
  if (to - from >= last - first - 1e-6) return { ...zoom, x: undefined };
  const shift = Math.max(0, first - from) - Math.max(0, to - last);
  return { ...zoom, x: between(layout.x, [from + shift, to + shift]) };
}

export function withVertical(zoom: Zoom, layout: PlotLayout, pane: number, pixels: Interval): Zoom {
  return { ...zoom, y: layout.panes.map((at, index) => (index === pane ? between(at.y, pixels) : zoom.y?.[index])) };
}

/** Magnifies about the middle by `factor`, and moves right and up by shares of the view. */
function stepped(zoom: Zoom, layout: PlotLayout, factor: number, right = 0, up = 0): Zoom {
  const moved = (from: number, to: number, share: number): Interval => {
    const [middle, half] = [(from + to) / 2 + share * (to - from), (to - from) / 2 / factor];
    return [middle - half, middle + half];
  };
  const across = withHorizontal(zoom, layout, moved(layout.left, layout.right, right));
  if (up === 0 && !layout.figure.plane) return across;
  return layout.panes.reduce(
    (next, at, pane) => withVertical(next, layout, pane, moved(at.top, at.bottom, -up)),
    across,
  );
}

const STEP = 0.15;
const MAGNIFICATION = 1.6;

/** What a key does to the view, if anything. */
export function afterKey(key: string, zoom: Zoom, layout: PlotLayout): Zoom | undefined {
  switch (key) {
    case '+':
    case '=':
      return stepped(zoom, layout, MAGNIFICATION);
    case '-':
      return stepped(zoom, layout, 1 / MAGNIFICATION);
    case 'ArrowLeft':
    case 'ArrowRight':
      return stepped(zoom, layout, 1, key === 'ArrowLeft' ? -STEP : STEP);
    case 'ArrowUp':
    case 'ArrowDown':
      return stepped(zoom, layout, 1, 0, key === 'ArrowUp' ? STEP : -STEP);
    case '0':
    case 'Home':
      return {};
    default:
      return undefined;
  }
}
