import { GROUND } from '../expression/expr.ts';
import type { Outline, OutlinePart } from './canonical.ts';

/** One part as each of several designs has it. */
export type PartLine = readonly (OutlinePart | undefined)[];

/** Pairs parts by id, which survives renaming, then by name, which survives deleting and placing anew. */
export function matchParts(outlines: readonly Outline[]): PartLine[] {
  const lines: (OutlinePart | undefined)[][] = [];
  const keys = [
    (part: OutlinePart) => part.id && `id ${part.id} ${part.type}`,
    (part: OutlinePart) => `name ${part.name.toLowerCase()}`,
  ];
  const known = new Map<string | undefined, (OutlinePart | undefined)[]>();
  for (const [column, { parts }] of outlines.entries()) {
    const unmatched = new Set(parts);
    for (const keyOf of keys) {
      for (const part of unmatched) {
        const line = known.get(keyOf(part));
        if (!line || line[column]) continue;
        line[column] = part;
        unmatched.delete(part);
      }
    }
    for (const part of unmatched) lines.push(outlines.map((_, index) => (index === column ? part : undefined)));
    for (const line of lines) {
      const part = line[column];
      for (const key of part ? keys.map((keyOf) => keyOf(part)) : []) if (key && !known.has(key)) known.set(key, line);
    }
  }
  return lines;
}

/**
 * Which net of design `before` became which of design `after`. A name that the user gave in both decides. Any other
 * does not, as an unlabelled net takes a new name when its first pin leaves: the pair that shares the most pins wins.
 */
export function matchNets(
  outlines: readonly Outline[],
  lines: readonly PartLine[],
  before: number,
  after: number,
): Map<string, string> {
  const headStart = (from: string, to: string): number =>
    from !== to ? 0 : outlines[before].isNamed(from) && outlines[after].isNamed(to) ? Number.MAX_SAFE_INTEGER / 2 : 0.5;
  const pairs = new Map<string, { from: string; to: string; weight: number }>();
  for (const { [before]: old, [after]: now } of lines) {
    if (!old || !now || old.type !== now.type) continue;
    for (const [pin, from] of old.nets) {
      const to = now.nets.get(pin);
      if (to === undefined || to === GROUND || from === GROUND) continue;
      const key = `${from}\n${to}`;
      const weight = pairs.get(key)?.weight ?? headStart(from, to);
      pairs.set(key, { from, to, weight: weight + 1 });
    }
  }
  const became = new Map([[GROUND, GROUND]]);
  const taken = new Set<string>();
  for (const { from, to } of [...pairs.values()].sort((a, b) => b.weight - a.weight)) {
    if (became.has(from) || taken.has(to)) continue;
    became.set(from, to);
    taken.add(to);
  }
  return became;
}

export function rewiredPins(old: OutlinePart, now: OutlinePart, became: ReadonlyMap<string, string>): string[] {
  return [...new Set([...old.nets.keys(), ...now.nets.keys()])].filter((pin) => {
    const [from, to] = [old.nets.get(pin), now.nets.get(pin)];
    return from === undefined || to === undefined || became.get(from) !== to;
  });
}
