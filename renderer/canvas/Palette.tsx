import { groups } from 'd3';
import './palette.css';
import { memo, useMemo, useState } from 'react';
import { useStore } from 'zustand';
import { emptyDesign } from '../../solver/schematic/design.ts';
import { isDrawing, PLACE_KEYS } from '../editor/commands.ts';
import { activateTool, editorStore, enter } from '../editor/state.ts';
import { placingPart } from '../editor/tools/placing.ts';
import { useDesign } from '../session/hooks.ts';
import { grown, heightOf, IN_PLACE, widthOf } from '../symbols/geometry.ts';
import { placePart } from '../symbols/layout.ts';
import { InkedSymbol } from './Ink.tsx';
import { matching, type PaletteEntry, paletteEntries } from './palette-entries.ts';

const Icon = memo(({ entry }: { entry: PaletteEntry }) => {
  const libraries = useDesign((design) => design.libraries);
  const { symbol, box } = placePart({ ...entry.part, arrangement: undefined }, { ...emptyDesign(), libraries });
  const area = grown(box, Math.max(2, (30 - Math.max(widthOf(box), heightOf(box))) / 2));
  return (
    <svg
      className="drawing palette-icon"
      viewBox={`${area.left} ${area.top} ${widthOf(area)} ${heightOf(area)}`}
      aria-hidden="true"
    >
      <InkedSymbol symbol={symbol} placement={IN_PLACE} />
    </svg>
  );
});

function toolFor({ part: { type, subcircuit, arrangement } }: PaletteEntry) {
  return placingPart(type, { ...(subcircuit && { subcircuit }), ...(arrangement && { arrangement }) });
}

/** From the keyboard, the ghost appears at once, for the arrow keys to move. */
function placeByKeyboard(entry: PaletteEntry | undefined): void {
  if (entry && isDrawing()) activateTool(toolFor(entry));
}

function Entry({ entry }: { entry: PaletteEntry }) {
  const { type, subcircuit, arrangement } = entry.part;
  const isActive = useStore(editorStore, ({ tool }) => tool?.partType === type && !subcircuit);
  const key = arrangement ? undefined : PLACE_KEYS[type]?.key;
  return (
    <button
      type="button"
      className={isActive ? 'row list-button palette-entry in-hand' : 'row list-button palette-entry'}
      data-palette={type}
      title={entry.summary}
      aria-keyshortcuts={key}
      // One press serves a drag and a click alike: the part drops at the next release over the sheet.
      onPointerDown={({ button }) => button === 0 && isDrawing() && enter(toolFor(entry))}
      onClick={({ detail }) => detail === 0 && placeByKeyboard(entry)}
    >
      <Icon entry={entry} />
      <span className="fill">{entry.title}</span>
      {key && <kbd aria-hidden>{key}</kbd>}
    </button>
  );
}

export function Palette() {
  const libraries = useDesign((design) => design.libraries);
  const [query, setQuery] = useState('');
  const entries = useMemo(() => matching(paletteEntries(libraries), query), [libraries, query]);

  return (
    <div className="fill-column palette">
      <input
        className="input"
        type="search"
        aria-label="Search parts"
        placeholder="Search parts"
        spellCheck={false}
        value={query}
        onChange={({ target }) => setQuery(target.value)}
        onKeyDown={({ key }) => key === 'Enter' && placeByKeyboard(entries[0])}
      />
      <div className="fill palette-list">
        {groups(entries, ({ group }) => group).map(([group, members]) => (
          <section key={group}>
            <h2 className="caption">{group}</h2>
            {members.map((entry) => (
              <Entry key={`${entry.part.type} ${entry.title}`} entry={entry} />
            ))}
          </section>
        ))}
        {entries.length === 0 && <p className="muted">No part matches “{query}”.</p>}
      </div>
    </div>
  );
}
