import type { Run } from '../analyses/result.ts';
import type { Circuit } from '../circuit/circuit.ts';
import type { Measurement } from '../circuit/measurement.ts';
import { hasSwitch } from '../circuit/switches.ts';
import { formatQuantity } from '../expression/format.ts';
import { type Measured, measure } from '../measure/measure.ts';

export type Model = 'averaged' | 'switched';

/** One analysis, on the averaged or on the switched circuit. */
export interface RequiredRun {
  readonly analysisId: string;
  readonly mode: Model;
}

/** The measurements of a circuit, each with the model that it is taken from. */
export type MeasuringPlan = ReadonlyMap<Measurement, Model>;

/** An averaged operating point has no ripple, peak or RMS: those come from the switched steady state. */
export function planMeasuring(circuit: Circuit, model: Model): MeasuringPlan {
  const plan = new Map<Measurement, Model>();
  const switchedNames = new Set<string>();
  const canSwitch = hasSwitch(circuit);
  for (const measurement of circuit.measurements ?? []) {
    const { name, analysisId, statistic, expression } = measurement;
    const words = expression.toLowerCase().match(/[\p{L}\d_]+/gu) ?? [];
    const ofWaveform = !['value', 'mean'].includes(statistic) || words.some((w) => w === 'pp' || switchedNames.has(w));
    const atRest = circuit.analyses.some(({ id, kind }) => id === analysisId && kind === 'op');
    const switched = canSwitch && atRest && ofWaveform;
    if (switched) switchedNames.add(name.toLowerCase());
    plan.set(measurement, switched ? 'switched' : model);
  }
  return plan;
}

export function measureAsPlanned(plan: MeasuringPlan, runsOf: (mode: Model) => readonly Run[]): Measured[] {
  const measurements = [...plan.keys()];
  const modes = [...new Set(plan.values())];
  if (modes.length === 1) return measure(measurements, runsOf(modes[0]));
  // All are taken on both models, so that a formula finds the earlier measurements that it uses.
  const all = modes.flatMap((mode) =>
    measure(measurements, runsOf(mode)).filter((m) => plan.get(m.measurement) === mode),
  );
  return measurements.flatMap((measurement) => all.filter((measured) => measured.measurement === measurement));
}

/** `rload = 5, vin = 12`; empty without steps. */
export const stepText = (step: Run['step'] = {}): string =>
  Object.entries(step)
    .map(([target, value]) => `${target} = ${formatQuantity(value)}`)
    .join(', ');

export const measuredName = ({ measurement, step }: Measured): string =>
  step ? `${measurement.name} (${stepText(step)})` : measurement.name;

export interface Limits {
  readonly min?: number;
  readonly max?: number;
}

export const hasLimits = ({ min, max }: Limits): boolean => min !== undefined || max !== undefined;

/** `≥ 90 %`, `68 V to 72 V`; empty without limits. */
export function limitsText({ min, max }: Limits, unit: string): string {
  const [low, high] = [min, max].map((limit) => limit !== undefined && formatQuantity(limit, unit));
  if (low && high) return `${low} to ${high}`;
  return low ? `≥ ${low}` : high ? `≤ ${high}` : '';
}
