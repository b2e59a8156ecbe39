import type { Context } from '../analyses/context.ts';
import { prepareIn } from '../analyses/op.ts';
import type { Analysis } from '../circuit/analysis.ts';
import { note } from '../circuit/diagnostic.ts';
import { runSwitchedAc, runSwitchedTransferFunction } from '../switched/ac.ts';
import { runSwitchedSweep } from '../switched/dc.ts';
import { runSwitchedLoop } from '../switched/loop.ts';
import { hasBlocks } from '../switched/plant.ts';
import { runSteadyState } from '../switched/steady-state.ts';
import { runSwitchedTransient } from '../switched/tran.ts';

export type Runner = (context: Context, analysis: Analysis) => void;

/** Runs an analysis with each block's twin in its place. Throws a Refusal. */
export function runSwitched(context: Context, analysis: Analysis, runAveraged: Runner): void {
  if (!hasBlocks(context.circuit)) {
    context.report(note('The circuit has no switch block, so it has no switched twin: it is run as it is.'));
    runAveraged(context, analysis);
    return;
  }
  switch (analysis.kind) {
    case 'op':
      runSteadyState(context, prepareIn(context));
      break;
    case 'dc':
      runSwitchedSweep(context, analysis);
      break;
    case 'ac':
      runSwitchedAc(context, analysis);
      break;
    case 'tran':
      runSwitchedTransient(context, analysis);
      break;
    case 'tf':
      runSwitchedTransferFunction(context, analysis);
      break;
    case 'loop':
      runSwitchedLoop(context, analysis);
      break;
    case 'pz':
      context.report(note('A switched circuit has no poles and zeros of its own: these are the averaged circuit’s.'));
      runAveraged(context, analysis);
      break;
  }
}
