import { refusal, type SourceLine } from '../circuit/diagnostic.ts';
import { Names } from '../circuit/targets.ts';
import { SmallSignals } from '../compile/linearisation.ts';
import { signalsNamed } from '../compile/observer.ts';
import type { Prepared } from '../compile/prepare.ts';
import type { Expr } from '../expression/expr.ts';

/** A voltage or current that a small-signal analysis reads. Vectors are complex, with re and im in turn. */
export interface Port {
  readonly unit: 'V' | 'A';
  read(omega: number, unknowns: Float64Array, inputs: Float64Array): [re: number, im: number];
  /**
   * Adds a test signal to a right-hand side: one ampere into a voltage port, or one volt in series with a current port,
   * to drive its current. False for a current through a part that has no branch to put it in.
   */
  excite(rhs: Float64Array): boolean;
}

/** The port V(net), V(net, net) or I(part), linearised where the system stands. Throws a Refusal. */
export function portOf({ circuit, system }: Prepared, output: Expr, source?: SourceLine): Port {
  const refuse = (complaint: string) => refusal(`The output ${complaint}.`, { source });
  if (output.kind === 'voltage') {
    const [plus, minus] = [output.plus, output.minus].map((net) => {
      const unknown = system.layout.nets.get(net.toLowerCase());
      if (unknown === undefined) throw refuse(`names net ${net}, but there is no such net`);
      return unknown;
    });
    const across = (x: Float64Array, part: number): number =>
      (plus < 0 ? 0 : x[2 * plus + part]) - (minus < 0 ? 0 : x[2 * minus + part]);
    return {
      unit: 'V',
      read: (_, unknowns) => [across(unknowns, 0), across(unknowns, 1)],
      excite(rhs) {
        if (plus >= 0) rhs[2 * plus] += 1;
        if (minus >= 0) rhs[2 * minus] -= 1;
        return true;
      },
    };
  }
  if (output.kind !== 'current') throw refuse('must be V(net), V(net, net) or I(part)');
  const signals = SmallSignals.of(system, signalsNamed([`i(${output.part.toLowerCase()})`]));
  if (signals.signals.length === 0)
    throw refuse(`names ${output.part}, but there is no two-terminal part of that name`);
  const { template, unknowns } = system.layout.instances[Names.of(circuit).partIndex(output.part)];
  const branch = unknowns[template.unknownNamed('i')];
  return {
    unit: 'A',
    read(omega, x, inputs) {
      const [re, im] = signals.read(omega, x, inputs);
      return [re, im];
    },
    excite(rhs) {
      if (branch !== undefined) rhs[2 * branch] -= 1;
      return branch !== undefined;
    },
  };
}
