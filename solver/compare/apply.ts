import { refusal } from '../circuit/diagnostic.ts';
import type { Design, DesignPart } from '../schematic/design.ts';
import { withSetting } from '../schematic/settings.ts';
import { type Difference, differencesOf } from './differences.ts';
import { mergeStructure } from './merge.ts';

/** One edit that separates a variant from its reference design, as a patch that can be applied to others. */
export interface Change {
  readonly name: string;
  /** `100 µF → 470 µF`. */
  readonly summary: string;
  /** Throws Refusal if the target lacks what it changes, or has changed the same thing. */
  apply(target: Design): Design;
}

const STRUCTURE = new Set(['part', 'wiring', 'net']);

/** Puts `item` where the list has one that `matches`, or at its end; without an item, removes that one. */
function replaced<Item>(items: readonly Item[], matches: (item: Item) => boolean, item: Item | undefined): Item[] {
  if (!item) return items.filter((other) => !matches(other));
  return items.some(matches) ? items.map((other) => (matches(other) ? item : other)) : [...items, item];
}

function withPart(target: Design, difference: Difference, change: (part: DesignPart) => DesignPart): Design {
  const [old, now] = difference.cells.map((cell) => cell.part);
  const alike = target.parts.filter((part) => part.type === now?.type.split(' ')[0]);
  const found =
    alike.find((part) => part.id === old?.id) ??
    alike.find((part) => part.name.toLowerCase() === old?.name.toLowerCase());
  if (!found) throw refusal(`It has no ${now?.title.toLowerCase()} ${old?.name}.`);
  return { ...target, parts: target.parts.map((part) => (part === found ? change(part) : part)) };
}

function applyToDrawing(source: Design, difference: Difference, target: Design): Design {
  const { kind, key, name, cells } = difference;
  const named = (item: { name: string }): boolean => item.name.toLowerCase() === key;
  const identified = (item: { id: string }): boolean => item.id === key;
  switch (kind) {
    case 'value':
      return withPart(target, difference, (part) => {
        const { [key]: _, ...others } = part.values;
        return { ...part, values: cells[1].typed === undefined ? others : { ...others, [key]: cells[1].typed } };
      });
    case 'name': {
      const newName = cells[1].text ?? name;
      return withPart(target, difference, (part) => {
        const holder = target.parts.find((other) => other.name.toLowerCase() === newName.toLowerCase());
        if (holder && holder !== part) throw refusal(`It already has a part named ${newName}.`);
        return { ...part, name: newName };
      });
    }
    case 'parameter':
      return { ...target, parameters: replaced(target.parameters, named, source.parameters.find(named)) };
    case 'measurement':
      return { ...target, measurements: replaced(target.measurements, named, source.measurements.find(named)) };
    case 'analysis':
      return { ...target, analyses: replaced(target.analyses, identified, source.analyses.find(identified)) };
    default:
      return key === 'model' ? { ...target, switched: source.switched } : { ...target, loads: source.loads };
  }
}

/** What a list of differences does, without the wording that depends on the rest of the design. */
const structureOf = (differences: readonly Difference[]): string[] =>
  differences.filter(({ kind }) => kind === 'part' || kind === 'wiring').map(({ kind, key }) => `${kind} ${key}`);

function structureSummary(differences: readonly Difference[]): string {
  const phrases = differences.map(({ kind, name, cells: [old, now] }) => {
    if (kind === 'wiring') return `${name} rewired`;
    if (old.text === undefined) return `${name} added`;
    return now.text === undefined ? `${name} removed` : `${name} → ${now.text}`;
  });
  return phrases.join(', ');
}

function structuralChange(base: Design, source: Design, differences: readonly Difference[]): Change {
  return {
    name: source.deck ? 'All edits to the text' : 'Parts and wiring',
    summary: structureSummary(differences),
    apply(target) {
      const merged = mergeStructure(base, source, target);
      // Wires merge one by one, which could join nets that neither variant joined.
      const intended = new Set(structureOf(differences));
      if (!source.deck && structureOf(differencesOf([target, merged])).some((done) => !intended.has(done))) {
        throw refusal('Its own wiring is in the way.');
      }
      return merged;
    },
  };
}

/** What turns `base` into `source`, in the order in which it is to be applied. */
export function changesFrom(base: Design, source: Design): Change[] {
  const isSetting = ({ kind, cells }: Difference): boolean =>
    (kind === 'value' || kind === 'parameter') && cells[0].text !== undefined && cells[1].typed !== undefined;
  const retyped = ({ cells: [old, now] }: Difference): boolean => old.part?.type !== now.part?.type;
  const isStructure = (difference: Difference): boolean =>
    STRUCTURE.has(difference.kind) || retyped(difference) || (source.deck !== undefined && !isSetting(difference));
  const differences = differencesOf([base, source]);
  const structure = differences.filter(isStructure);
  const single = differences
    .filter((difference) => !isStructure(difference))
    .map((difference): Change => {
      const { kind, name, cells } = difference;
      return {
        name,
        summary: cells.map((cell) => cell.text ?? 'none').join(' → '),
        apply(target) {
          if (!target.deck && !source.deck) return applyToDrawing(source, difference, target);
          if (isSetting(difference)) return withSetting(target, name, cells[1].typed ?? '');
          throw refusal(`A drawing's ${kind} cannot be carried to a deck.`);
        },
      };
    });
  return structure.length > 0 ? [structuralChange(base, source, structure), ...single] : single;
}
