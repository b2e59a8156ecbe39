import { GROUND } from '../expression/expr.ts';
import type { Circuit, CircuitPart } from './circuit.ts';
import { groupedBy } from './grouped-by.ts';
import { memoised } from './memoised.ts';
import { averagedOf } from './part.ts';
import { conductingNets, sensedBy } from './sensing.ts';

/** The parts that make a block's duty, by their indices, the nearest first. */
export interface DutyPath {
  readonly block: number;
  /** As far as the first filter. */
  readonly direct: readonly number[];
  /** As far as the power stage. */
  readonly all: readonly number[];
}

const carriesPower = ({ definition }: CircuitPart): boolean =>
  definition.group === 'switch' || definition.element === 'inductor';
const filters = (part: CircuitPart): boolean => carriesPower(part) || part.definition.element === 'capacitor';

/** The net at a block's duty pin, if it has one. */
export function dutyNetOf({ definition, nets }: CircuitPart): string | undefined {
  const pin = averagedOf(definition).commutation?.dutyPin;
  return nets[definition.pins.findIndex(({ name }) => name === pin)];
}

/** One for each block with a duty pin. */
export const dutyPathsOf = memoised(({ parts }: Circuit): DutyPath[] => {
  const atNet = groupedBy(parts.keys(), (k) => conductingNets(parts[k]).filter((net) => net !== GROUND));
  function upstream(start: string, stopsAt: (part: CircuitPart) => boolean): number[] {
    const [nets, found] = [new Set([start.toLowerCase()]), new Set<number>()];
    for (const net of nets) {
      const here = atNet.get(net) ?? [];
      if (here.some((k) => stopsAt(parts[k]))) continue;
      for (const k of here) {
        found.add(k);
        for (const next of [...sensedBy(parts[k]).nets, ...conductingNets(parts[k])]) nets.add(next);
      }
    }
    return [...found];
  }
  return parts.flatMap((part, block) => {
    const net = dutyNetOf(part);
    return net === undefined ? [] : { block, direct: upstream(net, filters), all: upstream(net, carriesPower) };
  });
});
