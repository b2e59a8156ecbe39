import { type Edge, type EdgeProps, Handle, type Node, type NodeProps, Position } from '@xyflow/react';
import { memo, type ReactNode } from 'react';
import { letteringWords, noteWords } from '../symbols/figure.ts';
import { type Box, heightOf, pathData, widthOf } from '../symbols/geometry.ts';
import type { PlacedPart, PlacedWire } from '../symbols/layout.ts';
import type { Lettering } from '../symbols/lettering.ts';
import type { PlacedNote } from '../symbols/sheet.ts';
import { InkedSymbol, InkedWords } from './Ink.tsx';

// React Flow only draws these. What a press hits is decided from the sheet's geometry, in the editor.

export type PartNode = Node<{ placed: PlacedPart; lettering: Lettering }, 'part'>;
export type NoteNode = Node<{ placed: PlacedNote }, 'note'>;
export type SheetNode = PartNode | NoteNode | Node<Record<string, never>, 'junction'>;
export type WireEdge = Edge<{ placed: PlacedWire }, 'wire'>;

/** An edge is drawn only between handles. Wires know their own paths, so one unseen handle serves a whole node. */
const Anchor = () => <Handle type="source" position={Position.Top} isConnectable={false} />;

/** Fills a node, and draws in the sheet's coordinates. */
function Drawing({ box, children }: { box: Box; children: ReactNode }) {
  return (
    <svg className="drawing" viewBox={`${box.left} ${box.top} ${widthOf(box)} ${heightOf(box)}`} aria-hidden="true">
      {children}
    </svg>
  );
}

const Part = memo(({ data: { placed, lettering } }: NodeProps<PartNode>) => {
  const { part, symbol, pins, box } = placed;
  return (
    <div className="part" data-part={part.name} role="img" aria-label={`${part.name} ${placed.value}`.trim()}>
      <Drawing box={box}>
        <InkedSymbol symbol={symbol} placement={part} />
        {letteringWords(part, lettering).map((words) => (
          <InkedWords key={words.ink} words={words} className={words.bold ? 'part-name' : 'part-value'} />
        ))}
      </Drawing>
      {pins.map(({ x, y, end }) => (
        <span
          key={end.pin}
          className="pin"
          data-pin={`${part.name}.${end.pin}`}
          style={{ left: x - box.left, top: y - box.top }}
        />
      ))}
      <Anchor />
    </div>
  );
});

const Note = memo(({ data: { placed } }: NodeProps<NoteNode>) => (
  <div className="note" role="note" aria-label={placed.note.text}>
    <Drawing box={placed.box}>
      {noteWords(placed).map((words) => (
        <InkedWords key={words.y} words={words} />
      ))}
    </Drawing>
  </div>
));

const Wire = memo(({ data }: EdgeProps<WireEdge>) => data && <path className="wire" d={pathData(data.placed.path)} />);

export const NODE_TYPES = { part: Part, note: Note, junction: Anchor };
export const EDGE_TYPES = { wire: Wire };
