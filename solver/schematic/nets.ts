import { DisjointSets } from '../circuit/disjoint-sets.ts';
import { GROUND } from '../expression/expr.ts';
import type { Design, DesignPart, WireEnd } from './design.ts';

/** Grounds and labels have one pin, "1", and are no parts of the circuit. */
export const isConnector = (part: DesignPart): boolean => part.type === 'ground' || part.type === 'label';

export const endKey = (end: WireEnd): string => ('junction' in end ? `j ${end.junction}` : `p ${end.part} ${end.pin}`);

export interface Nets {
  /** The net at a pin or junction; undefined at a pin that no wire reaches. */
  at(end: WireEnd): string | undefined;
  /** Labels whose net goes by another name, as lower-case label → net. */
  readonly aliases: ReadonlyMap<string, string>;
}

function labelText(part: DesignPart): string {
  const text = part.name.trim();
  return part.type === 'ground' || text.toLowerCase() === 'gnd' ? GROUND : text;
}

/**
 * The drawing's nets. Labels of one name join theirs. A net without a label is named after its earliest pin
 * (`L1_2`), so that adding parts or moving them renames nothing.
 */
export function findNets(design: Design): Nets {
  const sets = new DisjointSets<string>();
  const wired = new Map<string, string[]>();
  for (const { from, to } of design.wires) {
    sets.join(endKey(from), endKey(to));
    for (const end of [from, to]) if ('part' in end) wired.set(end.part, [...(wired.get(end.part) ?? []), end.pin]);
  }
  const labels = design.parts.filter((part) => isConnector(part) && labelText(part) !== '');
  const labelKey = (part: DesignPart): string => `l ${labelText(part).toLowerCase()}`;
  for (const label of labels) sets.join(endKey({ part: label.id, pin: '1' }), labelKey(label));

  const names = new Map([[sets.find(`l ${GROUND}`), GROUND]]);
  const aliases = new Map<string, string>();
  for (const label of labels) {
    const root = sets.find(labelKey(label));
    const name = names.get(root) ?? labelText(label);
    names.set(root, name);
    if (name.toLowerCase() !== labelText(label).toLowerCase()) aliases.set(labelText(label).toLowerCase(), name);
  }

  const taken = new Set(labels.map((label) => labelText(label).toLowerCase()));
  for (const part of design.parts.filter((candidate) => !isConnector(candidate))) {
    for (const pin of wired.get(part.id)?.sort() ?? []) {
      const root = sets.find(endKey({ part: part.id, pin }));
      if (names.has(root)) continue;
      let name = `${part.name}_${pin}`;
      while (taken.has(name.toLowerCase())) name += '_';
      taken.add(name.toLowerCase());
      names.set(root, name);
    }
  }
  return { at: (end) => names.get(sets.find(endKey(end))), aliases };
}
