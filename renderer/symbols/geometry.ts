import { GRID, type Point } from '../../solver/schematic/design.ts';
import type { Box } from '../figures/drawing/layout.ts';

// Drawing units, with y downwards.

export type { Box };

export type Turns = 0 | 1 | 2 | 3;

/** Mirror left to right, then turn clockwise, then shift. A part is one, and so is a move. */
export interface Placement extends Point {
  readonly turns: Turns;
  readonly mirrored: boolean;
}

export type Segment = readonly [Point, Point];

export const ORIGIN: Point = { x: 0, y: 0 };
export const IN_PLACE: Placement = { x: 0, y: 0, turns: 0, mirrored: false };
export const TURN: Placement = { ...IN_PLACE, turns: 1 };
export const MIRROR: Placement = { ...IN_PLACE, mirrored: true };

export const plus = (a: Point, b: Point): Point => ({ x: a.x + b.x, y: a.y + b.y });
export const minus = (a: Point, b: Point): Point => ({ x: a.x - b.x, y: a.y - b.y });
export const samePoint = (a: Point, b: Point): boolean => a.x === b.x && a.y === b.y;
export const distance = (a: Point, b: Point): number => Math.hypot(a.x - b.x, a.y - b.y);
export const pointKey = ({ x, y }: Point): string => `${x} ${y}`;
export const heading = (from: Point, to: Point): Point => ({
  x: Math.sign(to.x - from.x),
  y: Math.sign(to.y - from.y),
});

/** Adding zero turns −0 into 0, so that a design equals its saved copy. */
export const toGrid = (value: number): number => Math.round(value / GRID) * GRID + 0;
export const snapped = ({ x, y }: Point): Point => ({ x: toGrid(x), y: toGrid(y) });

export const shift = ({ x, y }: Point): Placement => ({ ...IN_PLACE, x, y });
export const orientationOf = ({ turns, mirrored }: Placement): Placement => ({ x: 0, y: 0, turns, mirrored });

export function place(point: Point, placement: Placement): Point {
  let [x, y] = [placement.mirrored ? -point.x : point.x, point.y];
  for (let turn = 0; turn < placement.turns; turn++) [x, y] = [-y, x];
  return { x: x + placement.x + 0, y: y + placement.y + 0 };
}

/** `first`, followed by `second`. A mirror reverses the turns made before it. */
export function compose(first: Placement, second: Placement): Placement {
  const turns = ((second.mirrored ? 4 - first.turns : first.turns) + second.turns) % 4;
  return { ...place(first, second), turns: turns as Turns, mirrored: first.mirrored !== second.mirrored };
}

/** The same turn or mirror, made about `pivot`. */
export const about = (pivot: Point, step: Placement): Placement =>
  compose(compose(shift(minus(ORIGIN, pivot)), step), shift(pivot));

export const isInPlace = ({ x, y, turns, mirrored }: Placement): boolean => !x && !y && !turns && !mirrored;

/** The a, b, c, d, e, f of SVG and PDF. */
export function matrixOf(placement: Placement): [number, number, number, number, number, number] {
  const across = place({ x: 1, y: 0 }, orientationOf(placement));
  const down = place({ x: 0, y: 1 }, orientationOf(placement));
  return [across.x, across.y, down.x, down.y, placement.x, placement.y];
}

export const box = (left: number, top: number, right: number, bottom: number): Box => ({ left, top, right, bottom });

export const boxBetween = (a: Point, b: Point): Box =>
  box(Math.min(a.x, b.x), Math.min(a.y, b.y), Math.max(a.x, b.x), Math.max(a.y, b.y));

export const boxAt = (point: Point): Box => boxBetween(point, point);

export const placeBox = ({ left, top, right, bottom }: Box, placement: Placement): Box =>
  boxBetween(place({ x: left, y: top }, placement), place({ x: right, y: bottom }, placement));

export const grown = ({ left, top, right, bottom }: Box, by: number): Box =>
  box(left - by, top - by, right + by, bottom + by);

/** The smallest box round them all; the origin if there are none. */
export function union(boxes: readonly Box[]): Box {
  return boxes.reduce(
    (a, b) =>
      box(Math.min(a.left, b.left), Math.min(a.top, b.top), Math.max(a.right, b.right), Math.max(a.bottom, b.bottom)),
    boxes[0] ?? boxAt(ORIGIN),
  );
}

export const widthOf = ({ left, right }: Box): number => right - left;
export const heightOf = ({ top, bottom }: Box): number => bottom - top;
export const centreOf = ({ left, top, right, bottom }: Box): Point => ({
  x: (left + right) / 2,
  y: (top + bottom) / 2,
});

/** Edges count. */
export const touches = (a: Box, b: Box): boolean =>
  a.left <= b.right && b.left <= a.right && a.top <= b.bottom && b.top <= a.bottom;

export const holds = ({ left, top, right, bottom }: Box, { x, y }: Point): boolean =>
  left <= x && x <= right && top <= y && y <= bottom;

export const encloses = (outer: Box, inner: Box): boolean =>
  outer.left <= inner.left && inner.right <= outer.right && outer.top <= inner.top && inner.bottom <= outer.bottom;

export const nearestIn = ({ left, top, right, bottom }: Box, { x, y }: Point): Point => ({
  x: Math.min(Math.max(x, left), right),
  y: Math.min(Math.max(y, top), bottom),
});

export const segmentsOf = (path: readonly Point[]): Segment[] => path.slice(1).map((point, k) => [path[k], point]);

/** Without repeated or collinear points. Both ends stay, even where they coincide. */
export function simplified(path: readonly Point[]): Point[] {
  const kept = [path[0]];
  for (const point of path.slice(1)) {
    while (kept.length > 1 && inLine(kept[kept.length - 2], kept[kept.length - 1], point)) kept.pop();
    if (!samePoint(kept[kept.length - 1], point)) kept.push(point);
  }
  return kept.length > 1 ? kept : [path[0], path[0]];
}

const inLine = (a: Point, b: Point, c: Point): boolean => (a.x === b.x && b.x === c.x) || (a.y === b.y && b.y === c.y);

/** Makes a path orthogonal, by adding a corner to every diagonal segment. */
export function squared(path: readonly Point[]): Point[] {
  return simplified(path.flatMap((point, k) => (k === 0 ? [point] : [{ x: point.x, y: path[k - 1].y }, point])));
}

export const pathData = (path: readonly Point[]): string => `M${path.map(pointKey).join('L')}`;
