import type { Circuit } from '../circuit/circuit.ts';
import { type Culprits, type Diagnostic, warning } from '../circuit/diagnostic.ts';
import { dutyPathsOf } from '../circuit/duty-paths.ts';
import { groupedBy } from '../circuit/grouped-by.ts';
import { memoised } from '../circuit/memoised.ts';
import { clockOf } from '../circuit/values.ts';
import { innerValues } from '../compile/observer.ts';
import type { Prepared } from '../compile/prepare.ts';
import { formatQuantity } from '../expression/format.ts';
import type { Crossings, Sampled } from './margins.ts';

/** Above this share of the switching frequency a crossover is near half of it. */
const NEAR_HALF = 0.3;

/** By a probe's index: the blocks whose duty its loop sets, or all of them where that cannot be told. */
const blocksAfter = memoised((circuit: Circuit) => {
  const paths = groupedBy(dutyPathsOf(circuit), ({ all }) => all);
  const driven = new Map([...paths].map(([part, own]) => [part, own.map(({ block }) => block)]));
  const all = circuit.parts.flatMap(({ definition }, k) => (definition.commutation ? k : []));
  return (probe: number): readonly number[] => driven.get(probe) ?? all;
});

function slowestBlock({ circuit, parts, system }: Prepared, probe = -1): { name: string; hertz: number } {
  let slowest = { name: '', hertz: Infinity };
  for (const k of blocksAfter(circuit)(probe)) {
    const part = circuit.parts[k];
    const free = part.definition.switched?.averagedFrequency;
    const hertz = free ? innerValues(system)[k][free] : clockOf(part, parts[k]);
    if (hertz && hertz < slowest.hertz) slowest = { name: part.name, hertz };
  }
  return slowest;
}

/** The `nyquist` of a run, if the circuit has a block that switches. The system stands at the point. */
export function nyquistOf(prepared: Prepared, probe?: number): { nyquist?: number } {
  const { hertz } = slowestBlock(prepared, probe);
  return hertz > 0 && hertz < Infinity ? { nyquist: hertz / 2 } : {};
}

/** A block acts once a period, so no averaged loop gain holds near half its frequency. The system stands at the point. */
export function samplingWarning(
  prepared: Prepared,
  probe: number,
  sweep: Sampled,
  { gain }: Crossings,
  at: Culprits,
): Diagnostic[] {
  const block = slowestBlock(prepared, probe);
  const last = sweep.hertz.length - 1;
  const endsAbove = Math.hypot(sweep.re[last], sweep.im[last]) > 1;
  const reach = endsAbove ? sweep.hertz[last] : gain.reduce((most, { hertz }) => Math.max(most, hertz), 0);
  if (reach < NEAR_HALF * block.hertz) return [];
  const [where, clock] = [reach, block.hertz].map((hertz) => formatQuantity(hertz, 'Hz', 3));
  const what = `The loop gain ${endsAbove ? 'is still above' : 'crosses'} 0 dB at ${where}`;
  const side = reach < block.hertz / 2 ? 'near' : 'above';
  const harm = 'An averaged model does not hold there, and its margins may be false: lower the crossover.';
  return [warning(`${what}, ${side} half the switching frequency of ${block.name}, ${clock}. ${harm}`, at)];
}
