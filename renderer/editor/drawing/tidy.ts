import type { Design, Junction } from '../../../solver/schematic/design.ts';
import { endKey } from '../../../solver/schematic/nets.ts';
import { distance, heading, samePoint } from '../../symbols/geometry.ts';
import { layoutOf, type PlacedWire } from '../../symbols/layout.ts';
import { type DirectedWire, directedFrom, wireAlong, withWires } from './wires.ts';

/** The replacement for a junction and its wires. Without `junction`, the junction is removed. */
interface Repair {
  readonly junction?: Junction;
  readonly strands: readonly DirectedWire[];
}

const isPoint = ({ path }: DirectedWire): boolean => path.length === 2 && samePoint(path[0], path[1]);

/** If two of a junction's three wires overlap as they leave it, moves the junction to where they separate. */
function slide(junction: Junction, strands: readonly DirectedWire[]): Repair | undefined {
  const ways = strands.map(({ path }) => heading(path[0], path[1]));
  for (let k = 0; k < 3; k++) {
    if (isPoint(strands[k]) || !samePoint(ways[k], ways[(k + 1) % 3])) continue;
    const [a, b, odd] = [0, 1, 2].map((next) => strands[(k + next) % 3]);
    const { x, y } = distance(junction, a.path[1]) < distance(junction, b.path[1]) ? a.path[1] : b.path[1];
    const from = (strand: DirectedWire, skip: number): DirectedWire => ({
      ...strand,
      path: [{ x, y }, ...strand.path.slice(skip)],
    });
    return { junction: { ...junction, x, y }, strands: [from(a, 1), from(b, 1), from(odd, 0)] };
  }
  return undefined;
}

function repairOf(junction: Junction, wires: readonly PlacedWire[]): Repair | undefined {
  const strands = wires.map((wire) => directedFrom(wire, endKey({ junction: junction.id })));
  const [first, second] = strands;
  if (strands.length === 0 || (strands.length === 1 && isPoint(first))) return { strands: [] };
  if (strands.length === 2) {
    return { strands: [{ ...first, near: second.far, path: [...second.path.toReversed(), ...first.path] }] };
  }
  const twin = strands.find((strand) => isPoint(strand) && 'junction' in strand.far);
  if (twin)
    return { strands: strands.filter((other) => other !== twin).map((other) => ({ ...other, near: twin.far })) };
  return strands.length === 3 ? slide(junction, strands) : undefined;
}

/** One round of repairs, no two of which touch the same wire. Undefined if there is nothing to repair. */
function tidiedOnce(design: Design): Design | undefined {
  const layout = layoutOf(design);
  const loops = [...layout.wires.values()].filter(({ keys }) => keys[0] === keys[1]).map(({ wire }) => wire.id);
  if (loops.length > 0) return withWires(design, [], loops);

  const busy = new Set<string>();
  const repairs = new Map<string, Repair>();
  const replaced: string[] = [];
  for (const junction of design.junctions) {
    const key = endKey({ junction: junction.id });
    const wires = layout.wiresAt.get(key) ?? [];
    const repair = repairOf(junction, wires);
    if (!repair) continue;
    const ends = wires.flatMap(({ keys }) => keys);
    if (ends.some((end) => busy.has(end))) continue;
    repairs.set(junction.id, repair);
    for (const end of ends) busy.add(end);
    replaced.push(...wires.map(({ wire }) => wire.id));
  }
  if (repairs.size === 0) return undefined;
  const strands = [...repairs.values()].flatMap((repair) => repair.strands);
  const wires = strands.map(({ id, near, far, path }) => wireAlong(id, near, far, path));
  const junctions = design.junctions.flatMap((junction) =>
    repairs.has(junction.id) ? (repairs.get(junction.id)?.junction ?? []) : junction,
  );
  return withWires({ ...design, junctions }, wires, replaced);
}

/** Leaves junctions only where wires branch or end. What is connected stays so. */
export function tidied(design: Design): Design {
  let current = design;
  for (let next = tidiedOnce(current); next; next = tidiedOnce(current)) current = next;
  return current;
}
