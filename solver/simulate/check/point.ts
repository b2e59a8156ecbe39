import type { Context, RunBody } from '../../analyses/context.ts';
import { probeNamed } from '../../analyses/loop-gain.ts';
import { runOperatingPoint } from '../../analyses/op.ts';
import { type Check, type CheckRow, type Run, signalNamed } from '../../analyses/result.ts';
import { polesInPassing } from '../../analyses/stability.ts';
import { unchecked } from '../../analyses/verdict.ts';
import type { AnalysisOf } from '../../circuit/analysis.ts';
import type { Circuit } from '../../circuit/circuit.ts';
import { firstError, Refusal } from '../../circuit/diagnostic.ts';
import type { Settings } from '../../circuit/values.ts';
import { Linearisation } from '../../compile/linearisation.ts';
import { ALL_SIGNALS } from '../../compile/observer.ts';
import { type Prepared, prepare } from '../../compile/prepare.ts';
import { Budget, OverBudget } from '../../numeric/budget.ts';
import { switchedMargins } from '../../periodic/loop.ts';
import { highestMeasurable } from '../../periodic/response.ts';
import { type Cause, causeOfLatching, causeOfMargins, causeOfPoint, causeOfSpikes, type Evidence } from './causes.ts';
import { type Reference, referenceFor } from './reference.ts';
import { CROSSOVER_SLACK, marginDifferences, pointDifferences } from './tolerances.ts';

/** For one point, in the units of `Budget`: about five seconds, and some hundred times what most converters take. */
const WORK_BUDGET = 3e7;
/** For each block and unknown, about the least that a large circuit takes: some steps at each edge, in several periods. */
const LEAST_WORK = 100;
/** An averaged pole counts as unstable if it grows by this share in a period: the switched circuit can tell no less. */
const LEAST_GROWTH = 1e-4;
/** Of the switched loop gain. Where its phase turns fast between two, the search for crossings looks closer. */
const POINTS_IN_DECADE = 3;

export interface PointRequest {
  readonly circuit: Circuit;
  readonly settings: Settings;
  /** The operating point that was shown, where it has all its signals. */
  readonly shown?: Run;
  readonly loop?: { readonly analysis: AnalysisOf<'loop'>; readonly run: Run };
  readonly budget?: number;
  /** Throws once the work is cancelled. */
  onProgress(): void;
}

export interface PointVerdict {
  readonly point: Check;
  /** Of the loop gain, with the operating point. */
  readonly loop: Check;
  /** The averaged operating point that was judged. */
  readonly averaged?: RunBody;
}

interface Averaged {
  readonly prepared: Prepared;
  readonly point: RunBody;
  /** Per second, of the least stable pole. Undefined where the circuit is too large to tell. */
  readonly growth: number | undefined;
}

function averagedPoint(context: Context, shown: Run | undefined): Averaged {
  const prepared = prepare(context.circuit, context.settings);
  const emitted: RunBody[] = [];
  runOperatingPoint({ ...context, emit: (run) => emitted.push(run) }, prepared);
  const poles = polesInPassing(prepared, Linearisation.of(prepared.system));
  return { prepared, point: shown ?? emitted[0], growth: poles?.reduce((most, { re }) => Math.max(most, re), 0) };
}

function stabilityDifference({ growth }: Averaged, { steady }: Reference): CheckRow[] {
  const isSwitchedStable = steady.instability === undefined;
  const differs = isSwitchedStable ? (growth ?? 0) * steady.period.duration > LEAST_GROWTH : !growth;
  return differs
    ? [{ signal: 'stable', unit: '', averaged: Number(!isSwitchedStable), switched: Number(isSwitchedStable) }]
    : [];
}

function differing(rows: readonly CheckRow[], { reason, parts, isExpected }: Cause): Check {
  return { status: 'differs', reason, rows, parts, ...(isExpected && { isExpected }) };
}

function judgePoint(evidence: Evidence, averaged: Averaged): Check {
  const { rows, spikes } = pointDifferences(averaged.prepared.circuit, averaged.point, evidence.switched);
  const stability = stabilityDifference(averaged, evidence.switched);
  const latching = rows.length > 0 && stability[0]?.switched === 1 && causeOfLatching(evidence);
  if (latching) return differing(rows, latching);
  const all = [...stability, ...rows];
  if (all.length > 0) return differing(all, causeOfPoint(evidence, all));
  if (spikes.length > 0) return differing(spikes, causeOfSpikes(evidence));
  const { instability } = evidence.switched.steady;
  const reason = instability && `Neither circuit stays at this point. ${instability}`;
  return { status: 'agrees', ...(reason && { reason }), rows: [] };
}

function judgeLoop(evidence: Evidence, point: Check, { analysis, run }: NonNullable<PointRequest['loop']>): Check {
  const { circuit } = evidence.prepared;
  const { steady } = evidence.switched;
  const swept = run.axis?.values.filter((hertz) => hertz > 0).sort() ?? new Float64Array(0);
  const crossover = signalNamed(run, 'crossover')?.values[0];
  const slack = crossover === undefined ? 1 / CROSSOVER_SLACK : CROSSOVER_SLACK;
  const low = swept[0] / slack;
  const high = Math.min(swept[swept.length - 1] * slack, highestMeasurable(steady) * (1 - 1e-3));
  const count = high > low ? Math.ceil(POINTS_IN_DECADE * Math.log10(high / low)) : -1;
  const grid = Array.from({ length: count + 1 }, (_, k) => low * (high / low) ** (k / count));
  // A resonance that only just reaches 0 dB would slip between the points.
  if (crossover !== undefined && crossover < high) grid.push(crossover / 1.02, Math.min(crossover * 1.02, high));
  const probe = circuit.parts[probeNamed(circuit, analysis.probe, analysis.source)];
  const switched = { signals: grid.length > 0 ? switchedMargins(steady, probe, Float64Array.from(grid).sort()) : [] };

  const rows = marginDifferences(run, switched);
  const crossovers = { averaged: crossover, switched: signalNamed(switched, 'crossover')?.values[0] };
  const isLopsided = (crossovers.averaged === undefined) !== (crossovers.switched === undefined);
  if (rows.length === 0 && !isLopsided) return point;
  if (point.status === 'differs') return { ...point, rows: [...rows, ...point.rows] };
  return differing(rows, causeOfMargins(evidence, probe, crossovers));
}

/** Gives `unchecked` in place of what the work refuses, or cannot finish within its budget. */
function attempt<Value>(work: () => Value): Value | Check {
  try {
    return work();
  } catch (thrown) {
    if (thrown instanceof OverBudget) {
      return unchecked('The switched circuit takes more work than the check may spend: run the switched model.');
    }
    if (!(thrown instanceof Refusal)) throw thrown;
    const { message, parts } = firstError(thrown.diagnostics) ?? thrown.diagnostics[0];
    return { ...unchecked(message), ...(parts && { parts }) };
  }
}

/** Holds the averaged operating point at some values, and perhaps its loop gain, against the switched circuit. */
export function checkPoint(request: PointRequest): PointVerdict {
  const { circuit, settings, shown, loop, budget = WORK_BUDGET, onProgress } = request;
  const context: Context = {
    circuit,
    settings,
    wanted: ALL_SIGNALS,
    isBesideAveraged: true,
    budget: new Budget(budget, onProgress),
    emit() {},
    report() {},
    progress: onProgress,
  };
  const averaged = attempt(() => averagedPoint(context, shown));
  if ('status' in averaged) return { point: averaged, loop: averaged };
  const switched = attempt(() => {
    // A circuit that is far too large is not even compiled.
    const blocks = circuit.parts.filter(({ definition }) => definition.group === 'switch');
    if (LEAST_WORK * blocks.length * averaged.prepared.system.x.length > WORK_BUDGET) throw new OverBudget();
    return referenceFor(context);
  });
  if ('status' in switched) return { point: switched, loop: switched, averaged: averaged.point };
  const evidence = { prepared: averaged.prepared, averaged: averaged.point, switched };
  const point = judgePoint(evidence, averaged);
  const ofLoop = loop ? attempt(() => judgeLoop(evidence, point, loop)) : point;
  return {
    point,
    loop: point.status === 'differs' && ofLoop.status === 'unchecked' ? point : ofLoop,
    averaged: averaged.point,
  };
}
