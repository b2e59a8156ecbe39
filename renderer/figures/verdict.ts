import type { Check, CheckRow, Result, Run } from '../../solver/analyses/result.ts';
import { verdictOn, verdictText, worstOf } from '../../solver/analyses/verdict.ts';
import type { Measurement } from '../../solver/circuit/measurement.ts';
import { stepText } from '../../solver/compare/measuring.ts';
import { type Figure, wordsOf } from './figure.ts';
import { formatPointValue } from './numbers.ts';

// The verdict of the averaging check, as the window, its exports and the reports show it.

export const VERDICT_TITLES: Readonly<Record<Check['status'], string>> = {
  agrees: 'Agrees with the switched circuit',
  differs: 'Differs from the switched circuit',
  unchecked: 'Not checked against the switched circuit',
};

/** It differs, and not because the user asked for a paper's own equations. */
export const isWarning = (check: Check | undefined): boolean => check?.status === 'differs' && !check.isExpected;

/** The worst verdict. Undefined while one of the results has none yet, unless another is known to differ. */
export function verdictOnAll(results: readonly Result[]): Check | undefined {
  const checks = results.filter(({ runs }) => runs.length > 0).map(({ runs }) => verdictOn(runs));
  const known = checks.filter((check) => check !== undefined);
  return known.some(isWarning) || (known.length > 0 && known.length === checks.length) ? worstOf(known) : undefined;
}

export function figureVerdict(runs: readonly Run[]): Figure['verdict'] {
  const check = verdictOn(runs);
  return check && { status: check.status, text: verdictText(check) };
}

const rowOf = ({ check }: Run, signal: string): CheckRow | undefined =>
  isWarning(check) ? check?.rows.find((row) => row.signal === signal.trim().toLowerCase()) : undefined;

/** The switched circuit's value of a signal, where the averaged one differs from it. */
export const switchedValue = (run: Run, signal: string): number | undefined => rowOf(run, signal)?.switched;

export function switchedReading(run: Run, signal: string): string | undefined {
  const row = rowOf(run, signal);
  return row && formatPointValue(row.switched, row.unit, wordsOf(signal));
}

/** As `switchedValue`, for a measurement that is one value of an operating point or a loop. */
export function switchedMeasure(runs: readonly Run[], measurement: Measurement, step: Run['step']): number | undefined {
  const { analysisId, statistic, expression } = measurement;
  if (statistic !== 'value' && statistic !== 'mean') return undefined;
  const run = runs.findLast((one) => one.analysisId === analysisId && stepText(one.step) === stepText(step));
  return run?.analysis === 'op' || run?.analysis === 'loop' ? switchedValue(run, expression) : undefined;
}
