import type { Diagnostic } from '../circuit/diagnostic.ts';
import { formatQuantity } from '../expression/format.ts';
import type { Check, CheckRow, Run } from './result.ts';

// The averaging check's verdicts, in words.

/** So many of the signals that differ are spelt out in a message. */
const MOST_TOLD = 2;
const ROUNDING = 1e-9;
const GRAVITY = { agrees: 0, unchecked: 1, differs: 3 };

export const unchecked = (reason: string): Check => ({ status: 'unchecked', reason, rows: [] });

const gravityOf = ({ status, isExpected }: Check): number => GRAVITY[status] - Number(isExpected ?? false);

/** The first of the gravest. */
export function worstOf(checks: readonly Check[]): Check {
  const worst = checks.reduce<Check | undefined>(
    (worst, check) => (worst && gravityOf(worst) >= gravityOf(check) ? worst : check),
    undefined,
  );
  return worst ?? unchecked('There is no operating point to check.');
}

/** The verdicts on runs that the check passes over on purpose. They say nothing against the analysis as a whole. */
export const PASSED_OVER = {
  step: unchecked('Of many steps, only the nominal one and the extremes are checked.'),
  start: unchecked('It is where a transient starts, and not the steady state at the sources’ DC values.'),
};

/** One verdict for several runs, with the step that it is about. Undefined if none was asked for. */
export function verdictOn(runs: readonly Run[]): Check | undefined {
  const checks = runs.flatMap(({ check, step }) => {
    if (!check || Object.values(PASSED_OVER).some(({ reason }) => reason === check.reason)) return [];
    return step ? { ...check, at: { ...step, ...check.at } } : check;
  });
  return checks.length > 0 ? worstOf(checks) : undefined;
}

function rowText({ signal, unit, averaged, switched }: CheckRow): string {
  if (signal === 'stable') return `it is ${averaged ? 'stable' : 'unstable'} only when averaged`;
  const [ours, theirs] = [averaged, switched].map((value) =>
    formatQuantity(Math.abs(value) < ROUNDING * Math.abs(averaged - switched) ? 0 : value, unit, 4),
  );
  return `${signal} is ${ours} averaged and ${theirs} switched`;
}

/** ` at vin = 12`, or nothing. */
export function whereText(at: Check['at'] = {}): string {
  const values = Object.entries(at).map(([target, value]) => `${target} = ${formatQuantity(value)}`);
  return values.length > 0 ? ` at ${values.join(', ')}` : '';
}

/** The verdict in a sentence or two. */
export function verdictText({ status, reason, rows, at }: Check): string {
  if (status === 'unchecked') return `Not checked against the switched circuit${whereText(at)}. ${reason}`;
  if (status === 'agrees') return `The averaged result agrees with the switched circuit.${reason ? ` ${reason}` : ''}`;
  const told = rows.slice(0, MOST_TOLD).map(rowText);
  if (rows.length > MOST_TOLD)
    told.push(`${rows.length - MOST_TOLD} more ${rows.length > MOST_TOLD + 1 ? 'differ' : 'differs'}`);
  const numbers = told.length > 0 ? `: ${told.join('; ')}` : '';
  return `The averaged result differs from the switched circuit${whereText(at)}${numbers}. ${reason}`;
}

/** A difference is a warning, unless the user has asked for equations that are known to differ. */
export function verdictDiagnostic(check: Check | undefined): Diagnostic[] {
  if (check?.status !== 'differs') return [];
  const severity = check.isExpected ? 'note' : 'warning';
  return [{ severity, message: verdictText(check), parts: check.parts, offer: 'switched' }];
}

/** A loop's verdict holds all that is to be said of its operating point. */
export function verdictDiagnostics(runs: readonly Run[]): Diagnostic[] {
  const atStep = ({ step }: Run): string => JSON.stringify(step);
  const ofLoops = new Set(
    runs.filter(({ analysis, check }) => analysis === 'loop' && check?.status === 'differs').map(atStep),
  );
  return runs.flatMap((run) => {
    const { analysis, check, step } = run;
    if (!check || (analysis !== 'loop' && !check.at && ofLoops.has(atStep(run)))) return [];
    return verdictDiagnostic({ ...check, at: { ...step, ...check.at } });
  });
}
