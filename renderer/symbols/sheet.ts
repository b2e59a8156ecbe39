import { DisjointSets } from '../../solver/circuit/disjoint-sets.ts';
import type { Point, TextNote } from '../../solver/schematic/design.ts';
import { endKey } from '../../solver/schematic/nets.ts';
import { type Box, box, boxAt, boxBetween, place, pointKey, segmentsOf, union } from './geometry.ts';
import { hasLength, type Layout, layoutOf, type PlacedPart, type PlacedWire, perDrawing } from './layout.ts';
import { draggedLettering, type Lettering, letteringOf } from './lettering.ts';
import { SpatialIndex } from './spatial-index.ts';
import { NOTE_LINE_HEIGHT, type Text, textAt } from './text.ts';

/** Something that takes up room on the sheet. */
export type Occupant = { readonly box: Box } & (
  | { readonly kind: 'body' | 'name' | 'value' | 'tie'; readonly part: PlacedPart }
  | { readonly kind: 'wire'; readonly wire: PlacedWire; readonly step: number }
  | { readonly kind: 'note'; readonly note: TextNote }
);

export interface PlacedNote {
  readonly note: TextNote;
  readonly lines: readonly Text[];
  readonly box: Box;
}

/** A point where wires branch, and one of those wires. */
export interface Dot extends Point {
  readonly wire: string;
}

/** A drawing as it is seen: its layout, with text, dots and open ends. */
export interface Sheet extends Layout {
  readonly letterings: ReadonlyMap<string, Lettering>;
  readonly notes: readonly PlacedNote[];
  readonly dots: readonly Dot[];
  /** Pins without a wire, and wires that end in the open. */
  readonly openEnds: readonly Point[];
  readonly occupants: SpatialIndex<Occupant>;
  readonly box: Box;
}

function placeNote(note: TextNote): PlacedNote {
  const lines = note.text
    .split(/\r?\n/)
    .map((line, k) => textAt(line, { x: note.x, y: note.y + (k + 0.5) * NOTE_LINE_HEIGHT }, 'start'));
  const least = box(note.x, note.y, note.x + 10, note.y + lines.length * NOTE_LINE_HEIGHT);
  return { note, lines, box: union([least, ...lines.map((line) => line.box)]) };
}

/** A dot stands where three or more arms of one conductor meet. Wires that lie on each other are one arm. */
function findDots(layout: Layout, occupants: SpatialIndex<Occupant>): Dot[] {
  const conductors = new DisjointSets<string>();
  for (const { keys } of layout.wires.values()) conductors.join(...keys);
  const dots = new Map<string, Dot>();
  for (const { wire, path, keys } of layout.wires.values()) {
    const conductor = conductors.find(keys[0]);
    for (const { x, y } of path) {
      const arms = { left: 0, right: 0, up: 0, down: 0, leads: 0 };
      for (const found of occupants.touching(boxAt({ x, y }))) {
        if (found.kind === 'wire' && conductors.find(found.wire.keys[0]) === conductor) {
          if (found.box.left < x) arms.left = 1;
          if (found.box.right > x) arms.right = 1;
          if (found.box.top < y) arms.up = 1;
          if (found.box.bottom > y) arms.down = 1;
        } else if (found.kind === 'body' && found.part.part.type !== 'label') {
          const pin = found.part.pins.find((candidate) => candidate.x === x && candidate.y === y);
          if (pin && conductors.find(pin.key) === conductor) arms.leads++;
        }
      }
      const count = arms.left + arms.right + arms.up + arms.down + arms.leads;
      if (count >= 3) dots.set(pointKey({ x, y }), { x, y, wire: wire.id });
    }
  }
  return [...dots.values()];
}

function findOpenEnds({ parts, junctions, wiresAt }: Layout): Point[] {
  const pins = [...parts.values()].flatMap((placed) => placed.pins.filter(({ key }) => !wiresAt.has(key)));
  const ends = [...junctions.values()].filter(({ id }) => (wiresAt.get(endKey({ junction: id }))?.length ?? 0) < 2);
  return [...pins, ...ends];
}

export const sheetOf = perDrawing((design): Sheet => {
  const layout = layoutOf(design);
  const notes = design.notes.map(placeNote);
  const occupants = new SpatialIndex<Occupant>();
  const boxes: Box[] = [];
  const occupy = (occupant: Occupant): void => {
    occupants.add(occupant);
    boxes.push(occupant.box);
  };
  const write = (part: PlacedPart, { name, value }: Lettering): void => {
    if (name) occupy({ kind: 'name', part, box: name.box });
    if (value) occupy({ kind: 'value', part, box: value.box });
  };

  for (const part of layout.parts.values()) {
    for (const body of part.bodies) occupy({ kind: 'body', part, box: body });
    const tie = part.symbol.tie?.map((point) => place(point, part.part)) ?? [];
    for (const [from, to] of segmentsOf(tie)) occupy({ kind: 'tie', part, box: boxBetween(from, to) });
    if (part.part.nameAt || part.part.valueAt) write(part, draggedLettering(part));
  }
  for (const wire of layout.wires.values()) {
    if (hasLength(wire))
      for (const [step, area] of wire.steps.entries()) occupy({ kind: 'wire', wire, step, box: area });
  }
  for (const { note, box: area } of notes) occupy({ kind: 'note', note, box: area });
  const dots = findDots(layout, occupants);

  const letterings = new Map<string, Lettering>();
  for (const [id, part] of layout.parts) {
    const lettering = letteringOf(part, (area) => occupants.touching(area).length);
    letterings.set(id, lettering);
    write(part, lettering);
  }
  return { ...layout, letterings, notes, dots, openEnds: findOpenEnds(layout), occupants, box: union(boxes) };
});
