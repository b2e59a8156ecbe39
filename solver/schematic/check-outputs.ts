import type { Circuit } from '../circuit/circuit.ts';
import type { Diagnostic } from '../circuit/diagnostic.ts';
import { signalsIn, whyNoSignal, withDots } from '../circuit/inner-signals.ts';
import { LIMITS } from '../circuit/limits.ts';
import type { OutputRequest } from '../circuit/tree.ts';

/** A voltage, a current, a power, or a readout of an X line's block. Not ground, nor a function such as `db(t)`. */
const OF_NET_OR_PART = /^(?!v\(gnd\))([vip]\(|\w+\(x)/;

/** A warning for each signal on a deck's output lines that is of no net or part. The deck still runs. */
export function checkOutputs(circuit: Circuit, outputs: readonly OutputRequest[]): Diagnostic[] {
  const warnings = outputs.flatMap(({ directive, trace, source }) =>
    [...new Set(signalsIn(trace))]
      .filter((signal) => OF_NET_OR_PART.test(signal))
      .flatMap((signal): Diagnostic[] => {
        const reason = whyNoSignal(circuit, signal) && whyNoSignal(circuit, withDots(signal));
        if (!reason) return [];
        return [{ severity: 'warning', message: `${directive}: there is no signal ${signal}, as ${reason}.`, source }];
      }),
  );
  return warnings.slice(0, LIMITS.diagnostics);
}
