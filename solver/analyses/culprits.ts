import type { Culprits } from '../circuit/diagnostic.ts';
import { Names } from '../circuit/targets.ts';
import { culprit } from '../circuit/values.ts';
import type { Prepared } from '../compile/prepare.ts';

/** An unknown in the user's words, with what to highlight. */
export function describeUnknown({ circuit, system }: Prepared, index: number): { what: string; at: Culprits } {
  const unknown = system.layout.unknowns[Math.max(index, 0)];
  if ('net' in unknown) {
    const source = circuit.parts.find((part) => part.nets.includes(unknown.net))?.source;
    return { what: `the voltage of net ${unknown.net}`, at: { nets: [unknown.net], source } };
  }
  const part = Names.of(circuit).part(unknown.part);
  const what = unknown.unit === 'A' ? `the current in ${unknown.part}` : `the state of ${unknown.part}`;
  return { what, at: part ? culprit(part) : {} };
}
