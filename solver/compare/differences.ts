import { listed } from '../circuit/diagnostic.ts';
import { GROUND } from '../expression/expr.ts';
import type { Design } from '../schematic/design.ts';
import { type Fact, type FactKind, type Outline, type OutlinePart, outlineOf } from './canonical.ts';
import { matchNets, matchParts, type PartLine, rewiredPins } from './matching.ts';

/** `part`: added, removed or of another type. `name`: a part renamed. `net`: a net renamed. */
export type DifferenceKind = 'part' | 'wiring' | 'net' | 'name' | 'value' | FactKind;

export interface DifferenceCell {
  /** Absent where the design has no such thing. */
  readonly text?: string;
  /** From the first design. */
  readonly differs: boolean;
  /** The value as it would be typed; absent where a default applies. */
  readonly typed?: string;
  readonly part?: OutlinePart;
}

/** One thing in which some of the designs differ, with a cell for each design. */
export interface Difference {
  readonly kind: DifferenceKind;
  /** `C1`, `X1.RON`, `RLOAD`, `Transient`. */
  readonly name: string;
  /** A value's parameter, an analysis's id, or else the lower-case name. */
  readonly key: string;
  readonly cells: readonly DifferenceCell[];
}

type NetMatcher = (before: number, after: number) => ReadonlyMap<string, string>;

const present = <T>(items: readonly (T | undefined)[]): T[] => items.filter((item) => item !== undefined);
const firstOf = (line: PartLine): OutlinePart => present(line)[0];

function row(kind: DifferenceKind, name: string, key: string, facts: readonly (Fact | undefined)[], line?: PartLine) {
  const cells = facts.map((fact, column) => ({
    text: fact?.text,
    typed: fact?.typed,
    differs: fact?.meaning !== facts[0]?.meaning,
    part: line?.[column],
  }));
  return { kind, name, key, cells } satisfies Difference;
}

/** "Capacitor 100 µF, RSER 10 mΩ". A block's many values would drown the row, so it gives its title alone. */
function partFact(part: OutlinePart): Fact {
  const given = [...part.values.values()].filter((fact) => part.main && fact.typed !== undefined);
  const values = given.map((fact) => (fact.name === part.main ? fact.text : `${fact.name} ${fact.text}`));
  return { name: part.name, text: `${part.title} ${values.join(', ')}`.trim(), meaning: part.type };
}

function partRows(line: PartLine): Difference[] {
  const { name } = firstOf(line);
  const rows: Difference[] = [];
  const add = (kind: DifferenceKind, factOf: (part: OutlinePart) => Fact) => {
    const facts = line.map((part) => part && factOf(part));
    rows.push(row(kind, name, name.toLowerCase(), facts, line));
  };
  if (new Set(line.map((part) => part?.type)).size > 1) add('part', partFact);
  if (new Set(present(line).map((part) => part.name.toLowerCase())).size > 1) {
    add('name', (part) => ({ name, text: part.name, meaning: part.name.toLowerCase() }));
  }
  return rows;
}

/** A value counts where parts of one type disagree on it, or where blocks of two types both have it. */
function valueRows(line: PartLine): Difference[] {
  const parts = present(line);
  const { name, main } = parts[0];
  const disagree = (key: string, a: OutlinePart, b: OutlinePart): boolean => {
    const [first, second] = [a.values.get(key), b.values.get(key)];
    return (a.type === b.type || Boolean(first && second)) && first?.meaning !== second?.meaning;
  };
  return [...new Set(parts.flatMap((part) => [...part.values.keys()]))]
    .filter((key) => parts.some((a) => parts.some((b) => disagree(key, a, b))))
    .map((key) => {
      const facts = line.map((part) => part?.values.get(key));
      return row('value', key === main ? name : `${name}.${key}`, key, facts, line);
    });
}

/** A pin's net by its name, or else by the other pins on it. */
function connectionText(outline: Outline, part: OutlinePart, pin: string): string {
  const net = part.nets.get(pin);
  if (net === GROUND) return 'ground';
  if (net !== undefined && outline.isNamed(net)) return net;
  const others = outline.parts.flatMap((other) =>
    [...other.nets]
      .filter(([at, on]) => on === net && !(other === part && at === pin))
      .map(([at]) => `${other.name}.${at}`),
  );
  return listed(others) || 'open';
}

function wiringRows(line: PartLine, outlines: readonly Outline[], netsOf: NetMatcher): Difference[] {
  const moved = line.map((part, column) => {
    const reference = line.findIndex((other) => other?.type === part?.type);
    const old = line[reference];
    return part && old && reference < column ? rewiredPins(old, part, netsOf(reference, column)) : [];
  });
  const pins = [...new Set(moved.flat())].sort();
  if (pins.length === 0) return [];
  const cells = line.map((part, column) => ({
    text: part && pins.map((pin) => `${pin} → ${connectionText(outlines[column], part, pin)}`).join('; '),
    differs: moved[column].length > 0,
    part,
  }));
  const { name } = firstOf(line);
  return [{ kind: 'wiring', name, key: name.toLowerCase(), cells }];
}

function netRows(outlines: readonly Outline[], netsOf: NetMatcher): Difference[] {
  const nets = new Set(outlines[0].parts.flatMap((part) => [...part.nets.values()]));
  return [...nets].flatMap((net) => {
    const facts = outlines.map((outline, column) => {
      const now = column === 0 ? net : netsOf(0, column).get(net);
      const text = now !== undefined && outline.isNamed(now) ? now : 'no label';
      return now === undefined ? undefined : { name: net, text, meaning: text };
    });
    const renamed = new Set(present(facts).map((fact) => fact.meaning)).size > 1;
    return renamed ? [row('net', `Net ${net}`, net, facts)] : [];
  });
}

function factRows(kind: FactKind, outlines: readonly Outline[]): Difference[] {
  const keys = new Set(outlines.flatMap((outline) => [...outline.facts[kind].keys()]));
  return [...keys]
    .map((key) => {
      const facts = outlines.map((outline) => outline.facts[kind].get(key));
      return row(kind, present(facts)[0].name, key, facts);
    })
    .filter(({ cells }) => cells.some((cell) => cell.differs));
}

function compared(outlines: readonly Outline[]): Difference[] {
  if (outlines.length < 2) return [];
  const lines = matchParts(outlines);
  const matched = new Map<number, ReadonlyMap<string, string>>();
  const netsOf: NetMatcher = (before, after) => {
    const pair = before * outlines.length + after;
    const became = matched.get(pair) ?? matchNets(outlines, lines, before, after);
    matched.set(pair, became);
    return became;
  };
  return [
    ...factRows('parameter', outlines),
    ...lines.flatMap(valueRows),
    ...lines.flatMap(partRows),
    ...lines.flatMap((line) => wiringRows(line, outlines, netsOf)),
    ...netRows(outlines, netsOf),
    ...(['analysis', 'option', 'measurement'] as const).flatMap((kind) => factRows(kind, outlines)),
  ];
}

const outlined = new WeakMap<Design, Outline>();

function cachedOutline(design: Design): Outline {
  const outline = outlined.get(design) ?? outlineOf(design);
  outlined.set(design, outline);
  return outline;
}

/** All that differs among the designs, the first of which is the reference. Position and spelling never count. */
export const differencesOf = (designs: readonly Design[]): Difference[] => compared(designs.map(cachedOutline));

export type Mark = 'added' | 'removed' | 'changed' | 'rewired';

/** The parameters that differ, and those that are worked out from them. */
function affectedParameters(outline: Outline, differences: readonly Difference[]): Set<string> {
  const affected = new Set(differences.filter(({ kind }) => kind === 'parameter').map(({ key }) => key));
  for (const name of affected) {
    for (const [other, { uses }] of outline.facts.parameter) if (uses?.includes(name)) affected.add(other);
  }
  return affected;
}

/** How each part of a drawing differs from the reference, by id. A removed part has its id in the reference. */
export function marksOf(reference: Design, design: Design): Map<string, Mark> {
  const differences = differencesOf([reference, design]);
  const outline = cachedOutline(design);
  const affected = affectedParameters(outline, differences);
  const marks = new Map<string, Mark>();
  for (const { id, values } of outline.parts) {
    const follows = [...values.values()].some(({ uses }) => uses?.some((name) => affected.has(name)));
    if (id && follows) marks.set(id, 'changed');
  }
  // Rows come values first, so that a rewired part is marked as such even if a value changed too.
  for (const { kind, cells } of differences) {
    const [old, now] = cells.map((cell) => cell.part?.id);
    if (now) marks.set(now, kind === 'wiring' ? 'rewired' : cells[0].part ? 'changed' : 'added');
    else if (old && !cells[1].part) marks.set(old, 'removed');
  }
  return marks;
}
