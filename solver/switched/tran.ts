import type { Context } from '../analyses/context.ts';
import { initialConstraints } from '../analyses/initial-conditions.ts';
import { prepareIn } from '../analyses/op.ts';
import { findOperatingPoint } from '../analyses/operating-point.ts';
import { Recorder } from '../analyses/recorder.ts';
import { Sources } from '../analyses/sources.ts';
import { keptSignals, type Timing, timingOf, toleranceOf } from '../analyses/tran.ts';
import { ValidityLog } from '../analyses/validity.ts';
import type { AnalysisOf } from '../circuit/analysis.ts';
import { collecting } from '../circuit/check.ts';
import { type Diagnostic, error, hasErrors, note, Refusal } from '../circuit/diagnostic.ts';
import { Observer } from '../compile/observer.ts';
import type { Prepared } from '../compile/prepare.ts';
import { formatQuantity } from '../expression/format.ts';
import { cycleSignals, withGates } from './cycle-signals.ts';
import { movingExcitation } from './drives.ts';
import { type Start, startFromAveraged, startFromInitialConditions } from './plant.ts';
import { Simulator } from './simulator.ts';
import { emitSteadyState, steadyStateFrom } from './steady-state.ts';

const MOST_CYCLES = 1e9;
/** No voltage or current of a circuit is this large. */
const RUNAWAY = 1e12;
/** Beside the events, a run is drawn in about this many steps, but in no fewer and no more for each cycle than these. */
const STEPS = { run: 40_000, fewestInCycle: 4, mostInCycle: 64, fewest: 500 };

/** What the two edges of a cycle add to that, at the least. */
const POINTS_AT_EVENTS = 2;

/** From the initial conditions; else from the periodic steady state; else from the averaged operating point. */
function startOf(context: Context, averaged: Prepared, analysis: AnalysisOf<'tran'>, edge: number): Start {
  if (analysis.fromInitialConditions) return startFromInitialConditions(averaged);
  const constraints = initialConstraints(averaged);
  findOperatingPoint(averaged, { levels: new Sources(averaged, edge).levels('start'), constraints });
  const start = startFromAveraged(averaged);
  if (constraints.length > 0) return start;
  const reasons: Diagnostic[] = [];
  const steady = collecting(reasons, () => steadyStateFrom(start, 'start', () => context.progress(0)));
  if (!steady) {
    const message =
      'The switched transient starts from the averaged operating point: no periodic steady state was found.';
    context.report(note(message, { parts: reasons[0].parts }));
    return start;
  }
  // A block may well rest at time zero, as at the zero of a line voltage.
  emitSteadyState(context, steady.orbit.cycle.hasStopped ? { ...steady, remarks: [] } : steady);
  return { plant: start.plant, snapshot: steady.orbit.start };
}

function drawingStep({ start, stop, maxStep }: Timing, period: number, ofSources: number): number {
  const inCycle = Math.min(Math.max((STEPS.run * period) / (stop - start), STEPS.fewestInCycle), STEPS.mostInCycle);
  return Math.min(period / 2 ** Math.round(Math.log2(inCycle)), (stop - start) / STEPS.fewest, maxStep, ofSources);
}

export function runSwitchedTransient(context: Context, analysis: AnalysisOf<'tran'>): void {
  const averaged = prepareIn(context);
  const timing = timingOf(averaged, analysis);
  const { start, stop, edge } = timing;
  const { plant, snapshot } = startOf(context, averaged, analysis, edge);
  const { prepared, period } = plant;
  const { circuit, system } = prepared;
  if (stop / period > MOST_CYCLES) {
    const message = `A switched transient of ${formatQuantity(stop, 's')} would take more than a billion cycles: shorten it, or run it averaged.`;
    throw new Refusal(error(message, { source: analysis.source }));
  }

  const excitation = movingExcitation(prepared, new Sources(prepared, edge), period);
  const simulator = new Simulator(plant, excitation, toleranceOf(circuit));
  simulator.onProgress = () => context.progress(simulator.time / stop);
  simulator.restart(snapshot);
  simulator.run(start);

  const { selection, keep } = keptSignals(circuit, analysis);
  const observer = Observer.of(system, withGates(selection));
  const step = drawingStep(timing, period, excitation.maxStep);
  const eventPoints = (POINTS_AT_EVENTS * plant.gear.blocks.length * (stop - start)) / period;
  const recorder = new Recorder(observer.signals, (stop - start) / step + eventPoints, stop);
  const log = new ValidityLog();
  simulator.tracer = {
    step,
    integrates: false,
    sample(time) {
      observer.read();
      recorder.add(time, observer.values);
      log.note(observer, time);
    },
  };
  simulator.run(stop);
  if (!simulator.snapshot().states.every((state) => Math.abs(state) < RUNAWAY)) {
    throw new Refusal(error('The switched transient grows without bound.', { source: analysis.source }));
  }

  const remarks = log.ofTransient(circuit);
  if (hasErrors(remarks)) throw new Refusal(...remarks);
  context.report(...remarks);
  const { axis, signals } = recorder.finish();
  const all = [...signals, ...cycleSignals(plant, axis, signals, selection)];
  context.emit({
    analysis: 'tran',
    switched: true,
    axis: { name: 'time', unit: 's', values: axis },
    signals: keep(
      all.filter(({ name }) => selection.includes(name)),
      axis,
    ),
  });
}
