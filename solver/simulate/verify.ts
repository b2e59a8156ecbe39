import type { Context, RunBody } from '../analyses/context.ts';
import type { VerificationRow } from '../analyses/result.ts';
import type { Analysis } from '../circuit/analysis.ts';
import { collecting } from '../circuit/check.ts';
import type { Diagnostic } from '../circuit/diagnostic.ts';
import { isShown } from '../circuit/inner-signals.ts';
import { hasBlocks } from '../transient/plant.ts';
import { runAnalysis } from './runners.ts';

/** The averaged circuit books the heat of the pulsating current to its block, so the parts' own powers do not compare. */
const BOOKED_OTHERWISE = /^p(ser)?\(/;
/** Volts, amperes or watts below which a mean is zero. */
const NOTHING = 1e-12;
const ROUNDING = 1e-9;

function compare(averaged: RunBody, switched: RunBody): VerificationRow[] {
  const measured = new Map(switched.signals.map(({ name, values }) => [name, values[0]]));
  return averaged.signals.flatMap(({ name, unit, values: [value] }) => {
    const mean = measured.get(name);
    if (mean === undefined || BOOKED_OTHERWISE.test(name)) return [];
    const row = { signal: name, unit, averaged: value, mean, ripple: measured.get(`pp(${name})`) ?? 0 };
    const hasError = Math.abs(mean) > NOTHING && !name.startsWith('mode(');
    const error = (value - mean) / Math.abs(mean);
    return hasError ? { ...row, error: Math.abs(error) < ROUNDING ? 0 : error } : row;
  });
}

/** Runs an analysis averaged and switched, and compares the two steady states. One may fail without the other. */
export function verify(context: Context, analysis: Analysis): VerificationRow[] {
  if (!hasBlocks(context.circuit)) {
    runAnalysis(context, analysis, 'switched');
    return [];
  }
  const points: RunBody[] = [];
  const refusals: Diagnostic[] = [];
  const within = (from: number, share: number): Context => ({
    ...context,
    isBesideAveraged: true,
    emit(run) {
      if (run.analysis === 'op') points.push(run);
      context.emit(run);
    },
    progress: (fraction) => context.progress(from + share * fraction),
  });
  collecting(refusals, () => runAnalysis(within(0, 0.2), analysis, 'averaged'));
  // Poles and zeros have no switched form, but their operating point does.
  const op: Analysis = { kind: 'op', id: analysis.id, steps: [], probes: analysis.probes };
  collecting(refusals, () => runAnalysis(within(0.2, 0.8), analysis.kind === 'pz' ? op : analysis, 'switched'));
  context.report(...refusals);

  if (points.length < 2 && refusals.length === 0 && analysis.kind === 'tran') {
    // A start-up passes through no steady state, so the one that it tends to is compared.
    const aside: Context = { ...context, report: () => {}, progress: () => context.progress(1), emit: () => {} };
    return verify(aside, op);
  }
  const rows = points.length === 2 ? compare(points[0], points[1]) : [];
  return rows.filter(({ signal }) => isShown(context.circuit, signal, analysis.probes));
}
