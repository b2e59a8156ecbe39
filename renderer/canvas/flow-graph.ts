import { Position } from '@xyflow/react';
import { ownerOf } from '../editor/drawing/selection.ts';
import { type Box, boxAt, grown, heightOf, widthOf } from '../symbols/geometry.ts';
import type { Sheet } from '../symbols/sheet.ts';
import type { Text } from '../symbols/text.ts';
import type { SheetNode, WireEdge } from './flow-items.tsx';

export interface FlowGraph {
  readonly nodes: SheetNode[];
  readonly edges: WireEdge[];
}

const HANDLES = [{ type: 'source' as const, position: Position.Top, x: 0, y: 0 }];

/** Sizes and handles are given, so that nothing waits to be measured. */
function frame(id: string, box: Box) {
  const size = { width: widthOf(box), height: heightOf(box) };
  return { id, position: { x: box.left, y: box.top }, ...size, measured: size, handles: HANDLES };
}

const textKey = (text?: Text): string => (text ? `${text.x} ${text.y} ${text.anchor}` : '');

/** Derives nodes and edges from sheet after sheet. One whose source is unchanged stays the same object. */
export function graphDeriver(): (sheet: Sheet, classOf: (id: string) => string | undefined) => FlowGraph {
  type Entry = { readonly source: unknown; readonly detail: string; readonly item: unknown };
  let before = new Map<string, Entry>();
  return (sheet, classOf) => {
    const now = new Map<string, Entry>();
    function kept<Item extends object>(id: string, source: unknown, more: string, make: () => Item): Item {
      const [known, className] = [before.get(id), classOf(id)];
      const detail = `${className} ${more}`;
      const isSame = known !== undefined && known.source === source && known.detail === detail;
      const entry = isSame ? known : { source, detail, item: { ...make(), className } };
      now.set(id, entry);
      return entry.item as Item;
    }
    const nodes: SheetNode[] = [];
    for (const placed of sheet.notes) {
      const { id } = placed.note;
      nodes.push(kept(id, placed.note, '', () => ({ ...frame(id, placed.box), type: 'note', data: { placed } })));
    }
    for (const [id, junction] of sheet.junctions) {
      nodes.push(
        kept(id, junction, '', () => ({ ...frame(id, grown(boxAt(junction), 1)), type: 'junction', data: {} })),
      );
    }
    for (const [id, placed] of sheet.parts) {
      const lettering = sheet.letterings.get(id) ?? {};
      const texts = `${textKey(lettering.name)} ${textKey(lettering.value)}`;
      nodes.push(
        kept(id, placed, texts, () => ({ ...frame(id, placed.box), type: 'part', data: { placed, lettering } })),
      );
    }
    const edges = [...sheet.wires].map(([id, placed]) =>
      kept<WireEdge>(id, placed, '', () => ({
        id,
        type: 'wire',
        source: ownerOf(placed.wire.from),
        target: ownerOf(placed.wire.to),
        data: { placed },
        domAttributes: { 'aria-hidden': true },
      })),
    );
    before = now;
    return { nodes, edges };
  };
}
