import { GRID, type Point, type WireEnd } from '../../../solver/schematic/design.ts';
import { isConnector } from '../../../solver/schematic/nets.ts';
import {
  boxAt,
  grown,
  heading,
  heightOf,
  holds,
  samePoint,
  segmentsOf,
  simplified,
  snapped,
  squared,
  toGrid,
  union,
  widthOf,
} from '../../symbols/geometry.ts';
import type { Layout, PlacedWire } from '../../symbols/layout.ts';
import { COST, CostGrid } from './cost-grid.ts';

export interface RouteEnd {
  readonly at: Point;
  /** The way in which a wire best leaves this end. */
  readonly outwards?: Point;
}

const DIRECTIONS: readonly Point[] = [
  { x: 1, y: 0 },
  { x: 0, y: 1 },
  { x: -1, y: 0 },
  { x: 0, y: -1 },
];
const DETOUR_ROOM = 10 * GRID;
const MOST_CELLS = 60_000;

const wayOf = (direction?: Point): number =>
  direction ? DIRECTIONS.findIndex((way) => samePoint(way, direction)) : -1;
const opposite = (way: number): number => (way + 2) % 4;

/** Leaving an end sideways costs less than a bend, so that it is preferred to one. */
function exitCost(best: number, taken: number): number {
  if (best < 0 || best === taken) return 0;
  return taken === opposite(best) ? COST.alongWire : COST.bend - 1;
}

/** The way that a pin points: out through the nearest edge of its body. Grounds and labels take a wire from any side. */
export function outwardsOf(layout: Layout, end: WireEnd | undefined): Point | undefined {
  const placed = end && 'part' in end ? layout.parts.get(end.part) : undefined;
  const pin = end && layout.pointOf(end);
  const body = pin && placed?.bodies.find((candidate) => holds(candidate, pin));
  if (!placed || !body || isConnector(placed.part)) return undefined;
  const gaps = [body.right - pin.x, body.bottom - pin.y, pin.x - body.left, pin.y - body.top];
  return DIRECTIONS[gaps.indexOf(Math.min(...gaps))];
}

function gridAround(layout: Layout, points: readonly Point[], own: ReadonlySet<PlacedWire>): CostGrid | undefined {
  const area = grown(union(points.map((point) => boxAt(snapped(point)))), DETOUR_ROOM);
  return (widthOf(area) * heightOf(area)) / GRID ** 2 > MOST_CELLS ? undefined : new CostGrid(layout, area, own);
}

/** The penalties between a path's ends. */
function penaltyOf(grid: CostGrid, path: readonly Point[]): number {
  const goal = grid.cellOf(path[path.length - 1]);
  let penalty = 0;
  for (const [from, to] of segmentsOf(path)) {
    const way = heading(from, to);
    const last = grid.cellOf(to);
    for (let cell = grid.cellOf(from); cell !== last; ) {
      cell += way.x + way.y * grid.columns;
      if (cell !== goal) penalty += grid.penalty(cell, way.y === 0);
    }
  }
  return penalty;
}

/** Whether a path passes through no symbol and lies along no other net's wire. */
export function isClear(layout: Layout, path: readonly Point[], own: ReadonlySet<PlacedWire>): boolean {
  const grid = gridAround(layout, path, own);
  return !grid || penaltyOf(grid, path) < COST.alongWire;
}

/** With one corner, the longer leg first; then with two, half way. */
function plainRoutes(from: Point, to: Point): Point[][] {
  const middle = { x: toGrid((from.x + to.x) / 2), y: toGrid((from.y + to.y) / 2) };
  const elbows = [[{ x: to.x, y: from.y }], [{ x: from.x, y: to.y }]];
  if (Math.abs(to.y - from.y) > Math.abs(to.x - from.x)) elbows.reverse();
  const jogs = [[from.y, to.y].map((y) => ({ x: middle.x, y })), [from.x, to.x].map((x) => ({ x, y: middle.y }))];
  return [...elbows, ...jogs].map((corners) => simplified([from, ...corners, to]));
}

function costOf(grid: CostGrid, path: readonly Point[], from: RouteEnd, to: RouteEnd): number {
  const ways = segmentsOf(path).map(([a, b]) => wayOf(heading(a, b)));
  const exits = exitCost(wayOf(from.outwards), ways[0]) + exitCost(wayOf(to.outwards), opposite(ways[ways.length - 1]));
  return penaltyOf(grid, path) + (ways.length - 1) * COST.bend + exits;
}

/** A*, over states of cell and way of arrival. Costs are small integers, so the queue is a bucket for each. */
function search(grid: CostGrid, from: RouteEnd, to: RouteEnd): Point[] {
  const { columns, rows } = grid;
  const [start, goal] = [grid.cellOf(from.at), grid.cellOf(to.at)];
  const [firstWay, lastWay] = [wayOf(from.outwards), wayOf(to.outwards)];
  const stepsLeft = (cell: number): number =>
    Math.abs((cell % columns) - (goal % columns)) + Math.abs(Math.floor(cell / columns) - Math.floor(goal / columns));
  const costs = new Float64Array(columns * rows * 4).fill(Infinity);
  const previous = new Int32Array(costs.length).fill(-1);
  const buckets: number[][] = [];

  const advance = (state: number, cell: number, way: number, costSoFar: number): void => {
    const [column, row] = [(cell % columns) + DIRECTIONS[way].x, Math.floor(cell / columns) + DIRECTIONS[way].y];
    if (column < 0 || row < 0 || column >= columns || row >= rows) return;
    const next = row * columns + column;
    const penalty = next === goal ? exitCost(lastWay, opposite(way)) : grid.penalty(next, way % 2 === 0);
    const cost = costSoFar + COST.step + penalty;
    if (cost >= costs[next * 4 + way]) return;
    costs[next * 4 + way] = cost;
    previous[next * 4 + way] = state;
    const estimate = cost + stepsLeft(next);
    buckets[estimate] ??= [];
    buckets[estimate].push(next * 4 + way);
  };

  for (const way of DIRECTIONS.keys()) advance(-1, start, way, exitCost(firstWay, way));
  for (let estimate = 0; ; estimate++) {
    for (const state of buckets[estimate] ?? []) {
      const [cell, way] = [state >> 2, state & 3];
      if (cell === goal) {
        const points: Point[] = [];
        for (let step = state; step >= 0; step = previous[step]) points.push(grid.pointOf(step >> 2));
        return squared([from.at, ...points.reverse(), to.at]);
      }
      advance(state, cell, way, costs[state]);
      for (const turn of [1, 3]) advance(state, cell, (way + turn) % 4, costs[state] + COST.bend);
    }
  }
}

/** A short path with few corners, round symbols and along no wire but `own`. */
export function route(layout: Layout, from: RouteEnd, to: RouteEnd, own: ReadonlySet<PlacedWire>): Point[] {
  const plain = plainRoutes(from.at, to.at);
  const grid = gridAround(layout, [from.at, to.at], own);
  if (!grid || samePoint(snapped(from.at), snapped(to.at))) return plain[0];
  const costs = plain.map((path) => costOf(grid, path, from, to));
  const least = Math.min(...costs);
  return least < COST.alongWire ? plain[costs.indexOf(least)] : search(grid, from, to);
}
