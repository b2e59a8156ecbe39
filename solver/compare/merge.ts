import { diff3Merge } from 'node-diff3';
import { type Refusal, refusal } from '../circuit/diagnostic.ts';
import type { Design, DesignPart, NetlistFile, Wire, WireEnd } from '../schematic/design.ts';
import { isConnector } from '../schematic/nets.ts';

// Three-way merges: what turned `base` into `source` is done to `target`. They throw Refusal.

const same = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);
const clash = (what: string): Refusal => refusal(`Both variants changed ${what}.`);

function mergeLists<Item>(
  [base, source, target]: readonly (readonly Item[])[],
  keyOf: (item: Item) => string,
  mergeEdit: (old: Item, theirs: Item, ours: Item) => Item,
): Item[] {
  const [olds, theirs, ours] = [base, source, target].map((items) => new Map(items.map((item) => [keyOf(item), item])));
  const merged = new Map(ours);
  for (const key of olds.keys()) if (!theirs.has(key)) merged.delete(key);
  for (const [key, item] of theirs) {
    const [old, own] = [olds.get(key), ours.get(key)];
    if (old && own) merged.set(key, same(old, item) ? own : mergeEdit(old, item, own));
    else if (!old && own && !same(own, item)) throw clash('the same place of the design');
    else if (!old) merged.set(key, item);
  }
  return [...merged.values()];
}

/** The part takes the source's place and type. Its name and values are changes of their own. */
function mergePart(old: DesignPart, theirs: DesignPart, ours: DesignPart): DesignPart {
  const replaced = theirs.type !== old.type || theirs.subcircuit !== old.subcircuit;
  return replaced || isConnector(theirs) ? theirs : { ...theirs, name: ours.name, values: ours.values };
}

/** A part that the source deleted and placed anew is still the target's part, with the target's values. */
function withOwnValues(part: DesignPart, target: Design): DesignPart {
  const own = target.parts.find(({ name, type, subcircuit }) =>
    same([name, type, subcircuit], [part.name, part.type, part.subcircuit]),
  );
  return own && !isConnector(part) ? { ...part, values: own.values } : part;
}

const endsOf = (wire: Wire | undefined): string => JSON.stringify([wire?.from, wire?.to]);

/** A wire that the source only bent keeps the ends that the target gave it. */
const mergeWire = (old: Wire, theirs: Wire, ours: Wire): Wire => (endsOf(ours) === endsOf(old) ? theirs : ours);

/** Two variants that each put a part into one wire would get the two in parallel, which neither meant. */
function cutOneWire(base: Design, source: Design, target: Design): boolean {
  const [olds, theirs, ours] = [base, source, target].map(
    ({ wires }) => new Map(wires.map((wire) => [wire.id, endsOf(wire)])),
  );
  const bothCut = [...olds].some(([id, ends]) => theirs.get(id) !== ends && ours.get(id) !== ends);
  return bothCut && [...theirs].some(([id, ends]) => olds.get(id) !== ends && ours.get(id) !== ends);
}

function mergeText(base: NetlistFile, source: NetlistFile, target: NetlistFile): NetlistFile {
  const [old, theirs, ours] = [base, source, target].map((file) => file.text.split(/\r\n?|\n/));
  const lines = diff3Merge(ours, old, theirs).flatMap(({ ok = [], conflict }) => {
    if (!conflict) return ok;
    // Edits to neighbouring lines are one conflict to diff3, but can be taken line by line.
    const { a, o, b, aIndex } = conflict;
    const inPlace = a.length === o.length && b.length === o.length;
    if (inPlace && o.every((line, at) => a[at] === line || b[at] === line || a[at] === b[at])) {
      return o.map((line, at) => (b[at] === line ? a[at] : b[at]));
    }
    throw clash(`${target.name} at line ${aIndex + 1}`);
  });
  return { ...target, text: lines.join('\n') };
}

/** Carries over parts and wires, or all edits to a deck's text. */
export function mergeStructure(base: Design, source: Design, target: Design): Design {
  const designs = [base, source, target];
  const libraries = mergeLists(
    designs.map((design) => design.libraries),
    (file) => file.name,
    mergeText,
  );
  if (base.deck && source.deck && target.deck) {
    return { ...target, libraries, deck: mergeText(base.deck, source.deck, target.deck) };
  }
  if (designs.some((design) => design.deck)) throw refusal('Wiring cannot be carried between a drawing and a deck.');
  const byId = <Item extends { id: string }>(
    itemsOf: (design: Design) => Item[],
    mergeEdit = (_old: Item, theirs: Item, _ours: Item) => theirs,
  ) => mergeLists(designs.map(itemsOf), (item) => item.id, mergeEdit);
  const parts = byId((design) => design.parts, mergePart).map((part) => withOwnValues(part, target));
  const junctions = byId((design) => design.junctions);
  const wires = byId((design) => design.wires, mergeWire);

  const ids = new Set([...parts, ...junctions].map((item) => item.id));
  const lands = (end: WireEnd): boolean => ids.has('part' in end ? end.part : end.junction);
  const loose = !wires.every((wire) => lands(wire.from) && lands(wire.to));
  if (loose || cutOneWire(base, source, target)) throw clash('the same wires');
  const names = parts.filter((part) => !isConnector(part)).map((part) => part.name.toLowerCase());
  const twice = names.find((name, at) => names.indexOf(name) < at);
  if (twice) throw refusal(`Both variants added a part named ${twice.toUpperCase()}.`);
  return { ...target, libraries, parts, junctions, wires };
}
