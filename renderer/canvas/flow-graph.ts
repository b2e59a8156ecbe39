import { Position } from '@xyflow/react';
import type { Junction, TextNote } from '../../solver/schematic/design.ts';
import { ownerOf } from '../editor/drawing/selection.ts';
import { type Box, boxAt, grown, heightOf, widthOf } from '../symbols/geometry.ts';
import type { PlacedPart, PlacedWire } from '../symbols/layout.ts';
import type { Lettering } from '../symbols/lettering.ts';
import type { PlacedNote, Sheet } from '../symbols/sheet.ts';
import type { Text } from '../symbols/text.ts';
import type { PartNode, SheetNode, WireEdge } from './flow-items.tsx';

export interface FlowGraph {
  readonly nodes: SheetNode[];
  readonly edges: WireEdge[];
}

const HANDLES = [{ type: 'source' as const, position: Position.Top, x: 0, y: 0 }];

/**
 * Sizes and handles are given, so that nothing waits to be measured. A node stands by its offset: Chromium goes through
 * every transform on the page in each frame of a drag, which for 500 parts takes longer than all the rest.
 */
function frame(id: string, box: Box) {
  const size = { width: widthOf(box), height: heightOf(box) };
  const style = { transform: 'none', zIndex: 'auto', left: box.left, top: box.top };
  return { id, position: { x: box.left, y: box.top }, ...size, style, measured: size, handles: HANDLES };
}

const sameSpot = (a?: Text, b?: Text): boolean => a?.x === b?.x && a?.y === b?.y && a?.anchor === b?.anchor;

type ClassOf = (id: string) => string | undefined;

// By what they are made from. React Flow skips a node or an edge that is the same object as before.
const partNodes = new WeakMap<PlacedPart, PartNode>();
const otherNodes = new WeakMap<Junction | TextNote, SheetNode>();
const wireEdges = new WeakMap<PlacedWire, WireEdge>();

function kept<Source extends object, Item extends { className?: string }>(
  known: WeakMap<Source, Item>,
  source: Source,
  className: string | undefined,
  make: () => Item,
): Item {
  const old = known.get(source);
  if (old && old.className === className) return old;
  const item = { ...make(), className };
  known.set(source, item);
  return item;
}

function partNode(placed: PlacedPart, lettering: Lettering, className: string | undefined): PartNode {
  const old = partNodes.get(placed)?.data.lettering;
  if (!sameSpot(old?.name, lettering.name) || !sameSpot(old?.value, lettering.value)) partNodes.delete(placed);
  return kept(
    partNodes,
    placed,
    className,
    (): PartNode => ({ ...frame(placed.part.id, placed.box), type: 'part', data: { placed, lettering } }),
  );
}

function wireEdge(placed: PlacedWire): WireEdge {
  const { id, from, to } = placed.wire;
  return {
    id,
    type: 'wire',
    source: ownerOf(from),
    target: ownerOf(to),
    data: { placed },
    domAttributes: { 'aria-hidden': true },
  };
}

const noteNode = (placed: PlacedNote): SheetNode => ({
  ...frame(placed.note.id, placed.box),
  type: 'note',
  data: { placed },
});

const junctionNode = (junction: Junction): SheetNode => ({
  ...frame(junction.id, grown(boxAt(junction), 1)),
  type: 'junction',
  data: {},
});

export function graphOf({ notes, junctions, parts, letterings, wires }: Sheet, classOf: ClassOf): FlowGraph {
  const nodes = notes.map((placed) => kept(otherNodes, placed.note, classOf(placed.note.id), () => noteNode(placed)));
  for (const junction of junctions.values())
    nodes.push(kept(otherNodes, junction, undefined, () => junctionNode(junction)));
  for (const [id, placed] of parts) nodes.push(partNode(placed, letterings.get(id) ?? {}, classOf(id)));
  const edges = [...wires.values()].map((placed) =>
    kept(wireEdges, placed, classOf(placed.wire.id), () => wireEdge(placed)),
  );
  return { nodes, edges };
}
