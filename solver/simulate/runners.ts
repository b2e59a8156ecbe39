import { runAc } from '../analyses/ac.ts';
import type { Context } from '../analyses/context.ts';
import { runDcSweep } from '../analyses/dc.ts';
import { gateDriveWarnings } from '../analyses/gate-drive.ts';
import { runLoop } from '../analyses/loop.ts';
import { prepareIn, runOperatingPoint } from '../analyses/op.ts';
import { runPoleZero } from '../analyses/pole-zero.ts';
import { runTransferFunction } from '../analyses/tf.ts';
import { runTransient } from '../analyses/tran.ts';
import type { Analysis, AnalysisKind, AnalysisOf } from '../circuit/analysis.ts';
import { note } from '../circuit/diagnostic.ts';
import { runSwitchedAc, runSwitchedTransferFunction } from '../switched/ac.ts';
import { runSwitchedSweep } from '../switched/dc.ts';
import { runSwitchedLoop } from '../switched/loop.ts';
import { hasBlocks } from '../switched/plant.ts';
import { runSteadyState } from '../switched/steady-state.ts';
import { runSwitchedTransient } from '../switched/tran.ts';

/** Whether each switch block is averaged, or has its switched twin in its place. */
type Form = 'averaged' | 'switched';
type Runner<Kind extends AnalysisKind> = (context: Context, analysis: AnalysisOf<Kind>) => void;

const RUNNERS: { readonly [Kind in AnalysisKind]: Readonly<Record<Form, Runner<Kind>>> } = {
  op: {
    averaged: (context) => runOperatingPoint(context, prepareIn(context)),
    switched: (context) => runSteadyState(context, prepareIn(context)),
  },
  dc: { averaged: runDcSweep, switched: runSwitchedSweep },
  ac: { averaged: runAc, switched: runSwitchedAc },
  tran: { averaged: runTransient, switched: runSwitchedTransient },
  tf: { averaged: runTransferFunction, switched: runSwitchedTransferFunction },
  loop: { averaged: runLoop, switched: runSwitchedLoop },
  pz: {
    averaged: runPoleZero,
    switched(context, analysis) {
      context.report(note('A switched circuit has no poles and zeros of its own: these are the averaged circuit’s.'));
      runPoleZero(context, analysis);
    },
  },
};

/** Runs one step of an analysis, whose results go to the context. Throws a Refusal. */
export function runAnalysis(context: Context, analysis: Analysis, form: Form): void {
  const lacksTwin = form === 'switched' && !hasBlocks(context.circuit);
  if (lacksTwin)
    context.report(note('The circuit has no switch block, so it has no switched twin: it is run as it is.'));
  if (form === 'averaged') context.report(...gateDriveWarnings(context));
  const run = RUNNERS[analysis.kind][lacksTwin ? 'averaged' : form] as Runner<AnalysisKind>;
  run(context, analysis);
}
