import type { Context, RunBody } from '../analyses/context.ts';
import type { VerificationRow } from '../analyses/result.ts';
import type { Analysis } from '../circuit/analysis.ts';
import { collecting } from '../circuit/check.ts';
import type { Diagnostic } from '../circuit/diagnostic.ts';
import { isShown } from '../circuit/inner-signals.ts';
import { hasBlocks } from '../transient/plant.ts';
import { pairUp } from './pairs.ts';
import { runAnalysis } from './runners.ts';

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
  const rows = points.length === 2 ? pairUp(points[0], points[1]) : [];
  return rows.filter(({ signal }) => isShown(context.circuit, signal, analysis.probes));
}
