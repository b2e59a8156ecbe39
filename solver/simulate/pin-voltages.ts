import type { RunBody } from '../analyses/context.ts';
import type { Run, Signal } from '../analyses/result.ts';
import type { Circuit } from '../circuit/circuit.ts';
import { voltageAtPin } from '../circuit/inner-signals.ts';
import { GROUND } from '../expression/expr.ts';

const WITH_NET_VOLTAGES: readonly Run['analysis'][] = ['op', 'dc', 'ac', 'tran', 'period'];

/** The voltages of the instances' pins among `probes`: each is its net's voltage, and ripple, under another name. */
export function pinVoltages(circuit: Circuit, probes: readonly string[], run: RunBody): Signal[] {
  if (!WITH_NET_VOLTAGES.includes(run.analysis)) return [];
  return probes.flatMap((pin) => {
    const net = voltageAtPin(circuit, pin);
    if (net === undefined) return [];
    if (net === `v(${GROUND})`) {
      const zeros = new Float64Array(run.axis?.values.length ?? 1);
      return { name: pin, unit: 'V', values: zeros, ...(run.analysis === 'ac' && { imaginary: zeros.slice() }) };
    }
    // Each signal owns its arrays, as they may be transferred to another thread.
    return run.signals
      .filter(({ name }) => name === net || name === `pp(${net})`)
      .map((signal) => ({
        ...signal,
        name: signal.name === net ? pin : `pp(${pin})`,
        values: signal.values.slice(),
        ...(signal.imaginary && { imaginary: signal.imaginary.slice() }),
      }));
  });
}
