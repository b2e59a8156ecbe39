import { firstError } from '../circuit/diagnostic.ts';
import type { Measurement } from '../circuit/measurement.ts';
import { formatQuantity } from '../expression/format.ts';
import type { Measured } from '../measure/measure.ts';
import { outcomeOf, type VariantResult } from './assessment.ts';
import { hasLimits, type Limits, measureAsPlanned, measuredName } from './measuring.ts';

export interface Score extends Limits {
  readonly value?: number;
  /** Why there is no value. */
  readonly problem?: string;
  /** From the baseline, in the value's unit. */
  readonly change?: number;
  /** Whether that change is for the better; absent where neither direction is. */
  readonly better?: boolean;
  /** No other variant does as well. */
  readonly best?: boolean;
  /** Absent without limits. What has limits and no value fails. */
  readonly pass?: boolean;
  /** Not yet run, or from an older design. It neither passes nor fails. */
  readonly stale?: boolean;
}

export interface ScoreRow {
  readonly name: string;
  readonly measurement: Measurement;
  readonly step?: Measured['step'];
  readonly unit: string;
  readonly switched: boolean;
  /** One for each variant. */
  readonly scores: readonly Score[];
}

export interface Verdict {
  /** How many rows have limits, and of those, how many fail and how many wait for a run. */
  readonly limits: number;
  readonly failed: number;
  readonly waiting: number;
}

/** Two results closer than this, relative to their size, are the same in the five digits that are shown. */
const SAME = 5e-6;

/** 1 where more is better, −1 where less is, else 0. */
function preference({ statistic, expression, min, max }: Measurement, isOverSweep: boolean): number {
  if ((min === undefined) !== (max === undefined)) return min === undefined ? -1 : 1;
  // The range over a sweep is regulation if the load is swept, and control if the duty is.
  if (isOverSweep && statistic === 'pp') return 0;
  const text = expression.trim().toLowerCase();
  if (['pp', 'overshoot', 'settling', 'thd'].includes(statistic) || /^(ploss|pp\([^()]*\([^()]*\)\))$/.test(text))
    return -1;
  return ['efficiency', 'phase_margin', 'gain_margin'].includes(text) ? 1 : 0;
}

function scoreOf(variant: VariantResult, measured: Measured): Score {
  const { measurement, step, value, problem, pass } = measured;
  const { analysisId, min, max } = measurement;
  const none = (reason: string): Score => ({
    min,
    max,
    problem: reason,
    pass: hasLimits(measurement) ? false : undefined,
  });
  const broken = firstError(variant.diagnostics)?.message;
  if (broken) return none(broken);
  if (!variant.circuit.analyses.some(({ id }) => id === analysisId))
    return none('This variant does not have that analysis.');
  const outcome = outcomeOf(variant, { analysisId, mode: variant.plan.get(measurement) ?? variant.model });
  if (!outcome) return { min, max, problem: 'It has not been run yet.', stale: true };
  // A run that failed may be cut short. Of a stepped one the values are shown, but no limit has been proved.
  const failure = firstError(outcome.result.diagnostics)?.message;
  const score = failure ? { ...none(failure), value: step && value } : { min, max, value, problem, pass };
  return outcome.stale ? { ...score, pass: undefined, stale: true } : score;
}

function ranked(scores: readonly Score[], direction: number): Score[] {
  const baseline = scores[0].value;
  const gap = (a: number, b: number): number => (Math.abs(a - b) <= SAME * Math.abs(b) ? 0 : a - b);
  return scores.map((score, column) => {
    const { value } = score;
    if (value === undefined) return score;
    const change = column > 0 && baseline !== undefined ? gap(value, baseline) : undefined;
    const rivals = scores.flatMap((other) => (other === score ? [] : (other.value ?? [])));
    const decided = rivals.length > 0 && !scores.some((other) => other.stale);
    const best = decided && rivals.every((rival) => direction * gap(value, rival) > 0);
    return { ...score, change, best, better: change && direction ? change * direction > 0 : undefined };
  });
}

function measuredOf(variant: VariantResult): Map<string, Measured> {
  const runsOf = (mode: string) =>
    variant.outcomes.flatMap((outcome) => (outcome.mode === mode ? outcome.result.runs : []));
  // No number meets a limit that is not a number.
  const unreadable = variant.unreadable.map(
    ({ measurement: { name, analysisId, expression, statistic, min, max }, problem }): Measured => {
      const limited = Boolean(min || max);
      const measurement = { name, analysisId, expression, statistic, min: limited ? Number.NaN : undefined };
      return { measurement, unit: '', problem, pass: limited ? false : undefined };
    },
  );
  const all = [...measureAsPlanned(variant.plan, runsOf), ...unreadable];
  return new Map(all.map((measured) => [measuredName(measured).toLowerCase(), measured]));
}

/** A row for each measurement and step. The first variant is the baseline. */
export function scorecardOf(variants: readonly VariantResult[]): ScoreRow[] {
  const columns = variants.map(measuredOf);
  const nameOf = (measured: Measured): string => measured.measurement.name.toLowerCase();
  const all = columns.flatMap((column) => [...column]);
  const order = [...new Set(all.map(([, measured]) => nameOf(measured)))];
  // A stepped measurement that one variant has not run is no row of its own.
  const stepped = new Set(all.filter(([, measured]) => measured.step).map(([, measured]) => nameOf(measured)));
  const rows = all.filter(
    ([, measured]) => measured.step || measured.value !== undefined || !stepped.has(nameOf(measured)),
  );
  const keys = order.flatMap((name) => [...new Set(rows.filter(([, m]) => nameOf(m) === name).map(([key]) => key))]);

  return keys.flatMap((key) => {
    const found = columns.flatMap((column) => column.get(key) ?? []);
    const first = found.find(({ value }) => value !== undefined) ?? found[0];
    const { measurement, step, unit, switched = false } = first;
    const scores = variants.map((variant, at): Score => {
      const own = [...columns[at].values()].find((other) => nameOf(other) === nameOf(first));
      const problem = own?.problem ?? 'This variant has other steps.';
      const measured =
        columns[at].get(key) ??
        (own && { ...own, value: undefined, problem, pass: own.value === undefined ? own.pass : undefined });
      return measured ? scoreOf(variant, measured) : { problem: 'This variant does not measure it.' };
    });
    const unasked = variants.some(({ suggested }) => suggested.has(measurement.name));
    if (unasked && scores.every(({ value, stale }) => value === undefined && !stale)) return [];
    const isOverSweep = variants.some(({ circuit }) =>
      circuit.analyses.some(({ id, kind }) => id === measurement.analysisId && kind === 'dc'),
    );
    const direction = preference(measurement, isOverSweep);
    return [{ name: measuredName(first), measurement, step, unit, switched, scores: ranked(scores, direction) }];
  });
}

export function verdictOf(rows: readonly ScoreRow[], column: number): Verdict {
  const limited = rows.map(({ scores }) => scores[column]).filter(hasLimits);
  return {
    limits: limited.length,
    failed: limited.filter(({ pass }) => pass === false).length,
    waiting: limited.filter(({ stale }) => stale).length,
  };
}

/** Empty where there are no limits. */
export function verdictText({ limits, failed, waiting }: Verdict): string {
  if (failed > 0) return `Fails ${failed} of ${limits}`;
  if (waiting > 0) return 'Needs a run';
  return limits > 0 ? 'Passes' : '';
}

/** `+1.2 V (+1.7 %)`. Percentages, angles and decibels change by points, not by a share of themselves. */
export function changeText({ value, change }: Score, unit: string): string {
  if (value === undefined || change === undefined) return '';
  if (change === 0) return 'no change';
  const signed = (amount: number, of: string): string =>
    `${amount > 0 ? '+' : '−'}${formatQuantity(Math.abs(amount), of, 3)}`;
  if (unit === '%') return `${signed(change, '')} points`;
  const baseline = Math.abs(value - change);
  const plain = ['°', 'dB', '°C'].includes(unit) || baseline < 1e-6 * Math.abs(change);
  return plain ? signed(change, unit) : `${signed(change, unit)} (${signed((100 * change) / baseline, '%')})`;
}
