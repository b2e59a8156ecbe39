import type { Circuit } from '../circuit/circuit.ts';
import { type Diagnostic, warning } from '../circuit/diagnostic.ts';
import { dutyPathsOf } from '../circuit/duty-paths.ts';
import { memoised } from '../circuit/memoised.ts';
import { clockOf, culprit, Values } from '../circuit/values.ts';
import { formatQuantity } from '../expression/format.ts';
import { WAVES } from '../parts/waveforms.ts';
import type { Context } from './context.ts';

/** Pulses of at least half a volt that repeat within this many switching periods are a gate's, and no change of duty. */
const GATE = { volts: 0.5, periods: 4 };

/** The blocks whose duty follows sources that have a period, with those sources. */
const repeatingDrivers = memoised((circuit: Circuit) =>
  dutyPathsOf(circuit).flatMap(({ block, direct }) => {
    const repeating = direct.filter((k) => circuit.parts[k].definition.waveform && circuit.parts[k].values.PER);
    return repeating.length > 0 ? { block, repeating } : [];
  }),
);

/** Warns of each averaged block whose duty pin gets a train of pulses, as a transistor's gate would. */
export function gateDriveWarnings({ circuit, settings }: Context): Diagnostic[] {
  return repeatingDrivers(circuit).flatMap(({ block, repeating }) => {
    const part = circuit.parts[block];
    const values = new Values(circuit, settings);
    const clock = clockOf(part, values.part(block)) ?? 0;
    const driver = repeating.find((k) => {
      const { WAVE, PER, V1, V2 } = values.part(k).numbers;
      return WAVES[WAVE] === 'pulse' && PER > 0 && PER * clock <= GATE.periods && Math.abs(V2 - V1) >= GATE.volts;
    });
    if (driver === undefined) return [];
    const pulses = `pulses at ${formatQuantity(1 / values.part(driver).numbers.PER, 'Hz', 3)} from ${circuit.parts[driver].name}`;
    const advice =
      'An averaged block does its own switching, and takes the duty ratio as a steady voltage from 0 to 1.';
    return warning(`${part.name} has its duty pin driven like a gate, by ${pulses}. ${advice}`, culprit(part));
  });
}
