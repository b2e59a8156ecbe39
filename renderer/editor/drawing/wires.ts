import type { Design, Point, Wire, WireEnd } from '../../../solver/schematic/design.ts';
import { boxAt, holds, samePoint, simplified, touches } from '../../symbols/geometry.ts';
import { hasLength, type Layout, layoutOf, type PlacedWire } from '../../symbols/layout.ts';
import { newId } from './names.ts';

/** Where a wire can end: at a pin or junction, part way along a wire, or in the open. */
export interface Terminal {
  readonly at: Point;
  readonly end?: WireEnd;
  readonly wire?: string;
}

/** A wire seen from one of its ends. */
export interface DirectedWire {
  readonly id: string;
  readonly near: WireEnd;
  readonly far: WireEnd;
  readonly path: readonly Point[];
}

export const wireAlong = (id: string, from: WireEnd, to: WireEnd, path: readonly Point[]): Wire => ({
  id,
  from,
  to,
  corners: simplified(path)
    .slice(1, -1)
    .map(({ x, y }) => ({ x, y })),
});

export function directedFrom({ wire, path, keys }: PlacedWire, key: string): DirectedWire {
  return keys[0] === key
    ? { id: wire.id, near: wire.from, far: wire.to, path }
    : { id: wire.id, near: wire.to, far: wire.from, path: path.toReversed() };
}

/** Wires replace those of their id, or are added. */
export function withWires(design: Design, wires: readonly Wire[], removed: readonly string[] = []): Design {
  const byId = new Map(design.wires.map((wire) => [wire.id, wire]));
  for (const id of removed) byId.delete(id);
  for (const wire of wires) byId.set(wire.id, wire);
  return { ...design, wires: [...byId.values()] };
}

function withJunction(design: Design, { x, y }: Point): [Design, WireEnd] {
  const id = newId();
  return [{ ...design, junctions: [...design.junctions, { id, x, y }] }, { junction: id }];
}

export const passesThrough = (wire: PlacedWire, point: Point): boolean =>
  holds(wire.box, point) && wire.steps.some((step) => holds(step, point));

export function terminalOn({ wire, path }: PlacedWire, at: Point): Terminal {
  if (samePoint(path[0], at)) return { at, end: wire.from };
  return samePoint(path[path.length - 1], at) ? { at, end: wire.to } : { at, wire: wire.id };
}

/** What lies exactly at a point, apart from the parts and wires that are `ignored`. */
export function terminalAt(layout: Layout, at: Point, ignored: ReadonlySet<string> = new Set()): Terminal {
  for (const [id, placed] of layout.parts) {
    if (ignored.has(id) || !touches(placed.box, boxAt(at))) continue;
    const pin = placed.pins.find((candidate) => samePoint(candidate, at));
    if (pin) return { at, end: pin.end };
  }
  for (const [id, wire] of layout.wires) {
    if (!ignored.has(id) && hasLength(wire) && passesThrough(wire, at)) return terminalOn(wire, at);
  }
  return { at };
}

/** The path up to a point on it, and from there on. */
export function cutAt({ path, steps }: PlacedWire, point: Point): [Point[], Point[]] {
  const step = steps.findIndex((candidate) => holds(candidate, point));
  return [
    [...path.slice(0, step + 1), point],
    [point, ...path.slice(step + 1)],
  ];
}

/** The end that a new wire takes at a terminal. Part way along a wire, or in the open, that is a new junction. */
export function attach(design: Design, { at, end, wire }: Terminal): [Design, WireEnd] {
  if (end) return [design, end];
  const [grown, junction] = withJunction(design, at);
  if (wire === undefined) return [grown, junction];
  const { wires } = layoutOf(design);
  // The wire may have been cut since, for the other end of the same new wire.
  const host = [wires.get(wire), ...wires.values()].find((candidate) => candidate && passesThrough(candidate, at));
  if (!host) return [grown, junction];
  const [before, after] = cutAt(host, at);
  const halves = [
    wireAlong(host.wire.id, host.wire.from, junction, before),
    wireAlong(newId(), junction, host.wire.to, after),
  ];
  return [withWires(grown, halves), junction];
}
