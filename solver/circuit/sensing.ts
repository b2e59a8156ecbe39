import { GROUND, visit } from '../expression/expr.ts';
import type { CircuitPart } from './circuit.ts';
import { memoised } from './memoised.ts';

/** In lower case: the nets whose voltages a part senses, without ground, and the parts whose currents its formulas use. */
export const sensedBy = memoised(({ definition, nets, values }: CircuitPart) => {
  const voltages = nets.filter((_, k) => definition.pins[k].senses);
  const currents: string[] = [];
  for (const value of Object.values(values)) {
    visit(value, (node) => {
      if (node.kind === 'voltage') voltages.push(node.plus, node.minus);
      if (node.kind === 'current') currents.push(node.part.toLowerCase());
    });
  }
  return { nets: voltages.map((net) => net.toLowerCase()).filter((net) => net !== GROUND), currents };
});

/** The lower-case nets at the pins that carry current. */
export const conductingNets = ({ definition, nets }: CircuitPart): string[] =>
  nets.filter((_, k) => !definition.pins[k].senses).map((net) => net.toLowerCase());
