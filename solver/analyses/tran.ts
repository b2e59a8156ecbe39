import type { AnalysisOf } from '../circuit/analysis.ts';
import type { Circuit } from '../circuit/circuit.ts';
import { error, hasErrors, Refusal, warning } from '../circuit/diagnostic.ts';
import { Observer, type Selection, signalsNamed, TOP_LEVEL_SIGNALS, withProbes } from '../compile/observer.ts';
import type { Prepared } from '../compile/prepare.ts';
import type { Expr } from '../expression/expr.ts';
import { formatQuantity } from '../expression/format.ts';
import { Bdf, type BdfOptions } from '../numeric/bdf.ts';
import type { Context } from './context.ts';
import { describeUnknown } from './culprits.ts';
import { initialConstraints, initialStates, settleOn, stateFloors } from './initial-conditions.ts';
import { prepareIn, runOperatingPoint } from './op.ts';
import { POWER_SIGNALS, powerSignals, withPowers } from './power.ts';
import { Recorder } from './recorder.ts';
import type { Signal } from './result.ts';
import { Sources } from './sources.ts';
import { ValidityLog } from './validity.ts';

const DEFAULT_TOLERANCE = 3e-7;
const VOLTAGES_AND_CURRENTS: Selection = { key: 'v and i', includes: (name) => /^[vi]\(/.test(name) };
const FEWEST_POINTS = 500;
const MAX_STEPS = 2e9;
const STEPS_BETWEEN_REPORTS = 4096;

/** SPICE's RELTOL is far looser than the error that it gives, so a deck can only tighten the tolerance. */
export const toleranceOf = ({ tolerance = 1 }: Circuit): number =>
  Math.max(Math.min(tolerance, DEFAULT_TOLERANCE), 1e-10);

/** A transient's times, in seconds. */
export interface Timing {
  readonly start: number;
  readonly stop: number;
  readonly maxStep: number;
  /** The length of a source's edge that the user left at zero. */
  readonly edge: number;
}

export function timingOf({ values }: Prepared, analysis: AnalysisOf<'tran'>): Timing {
  const at = { source: analysis.source };
  const time = (expr: Expr | undefined, what: string): number => (expr ? values.number(expr, what, at) : 0);
  const refuse = (message: string) => new Refusal(error(message, at));
  const [start, stop] = [time(analysis.start, 'The start time'), time(analysis.stop, 'The stop time')];
  if (!(stop > 0)) throw refuse('The transient’s stop time must be above zero.');
  if (start < 0 || start >= stop) throw refuse('The transient’s start time must lie between zero and its stop time.');
  const maxStep = time(analysis.maxStep, 'The longest step');
  if (maxStep < 0) throw refuse('The transient’s longest step cannot be negative.');
  if (maxStep > 0 && stop / maxStep > MAX_STEPS) {
    throw refuse(
      `The transient’s longest step is too short: it would take more than ${MAX_STEPS / 1e9} billion steps.`,
    );
  }
  const edge = Math.max(time(analysis.printStep, 'The print step'), 0) || stop * 1e-6;
  return { start, stop, maxStep: maxStep || Infinity, edge };
}

/** What a transient must record to give the signals that are kept, and how it gets them from that. */
export function keptSignals(
  circuit: Circuit,
  analysis: AnalysisOf<'tran'>,
): { selection: Selection; keep(recorded: Signal[], time: Float64Array): Signal[] } {
  const saved = analysis.saved ?? circuit.saved;
  const withPower = (recorded: Signal[], time: Float64Array) => [...recorded, ...powerSignals(circuit, recorded, time)];
  if (!saved)
    return { selection: withPowers(circuit, withProbes(TOP_LEVEL_SIGNALS, analysis.probes)), keep: withPower };
  const wanted = signalsNamed([...saved, ...(analysis.probes ?? [])]);
  if (!POWER_SIGNALS.some((name) => wanted.includes(name))) return { selection: wanted, keep: (recorded) => recorded };
  return {
    selection: withPowers(circuit, wanted),
    keep: (recorded, time) => withPower(recorded, time).filter(({ name }) => wanted.includes(name)),
  };
}

/** Steps a system from its present solution at time zero to the stop time, and records it. */
class Transient {
  readonly recorder: Recorder;
  readonly log = new ValidityLog();
  private readonly prepared: Prepared;
  private readonly sources: Sources;
  private readonly timing: Timing;
  private readonly observer: Observer;
  private readonly options: BdfOptions & { maxStep: number };
  private readonly bdf: Bdf;
  /** The next time that a step must land on. */
  private corner = 0;

  constructor(prepared: Prepared, sources: Sources, timing: Timing, selection: Selection) {
    const { circuit, system } = prepared;
    const { start, stop, maxStep } = timing;
    this.prepared = prepared;
    this.sources = sources;
    this.timing = timing;
    this.options = {
      tolerance: toleranceOf(circuit),
      maxStep: Math.min(maxStep, sources.maxStep, stop / FEWEST_POINTS),
      minStep: stop * 1e-14,
      floors: stateFloors(system),
      drive: sources.drive,
    };
    this.bdf = new Bdf(system, this.options);
    this.bdf.start(0);
    this.observer = Observer.of(system, selection);
    const expectedRows = Math.max((stop - start) / this.options.maxStep, FEWEST_POINTS);
    this.recorder = new Recorder(this.observer.signals, expectedRows, stop);
  }

  run(progress: (fraction: number) => void): void {
    const { bdf, timing } = this;
    this.record();
    while (bdf.time < timing.stop) {
      const before = bdf.time;
      let steps = 0;
      for (; steps < STEPS_BETWEEN_REPORTS && bdf.time < timing.stop; steps++) this.step();
      const stepsToGo = ((timing.stop - bdf.time) / (bdf.time - before)) * steps;
      if (stepsToGo > 100 * MAX_STEPS) throw this.failure('changes too fast to follow');
      progress(bdf.time / timing.stop);
    }
  }

  private step(): void {
    if (this.bdf.time >= this.corner) this.turnCorner();
    if (!this.bdf.advance(this.corner)) throw this.failure('does not settle');
    this.record();
  }

  private turnCorner(): void {
    const { bdf, options } = this;
    const { start, stop } = this.timing;
    const corner = this.sources.nextCorner(bdf.time + 4 * options.minStep);
    this.corner = Math.min(corner, bdf.time < start ? start : stop);
    if (bdf.time >= start) options.maxStep = Math.min(options.maxStep, (stop - start) / FEWEST_POINTS);
    bdf.restart();
  }

  private record(): void {
    const { bdf, observer } = this;
    if (bdf.time < this.timing.start) return;
    observer.read();
    this.recorder.add(bdf.time, observer.values);
    this.log.note(observer, bdf.time);
  }

  private failure(symptom: string): Refusal {
    const { culprit } = this.bdf.newton;
    const { what, at } = describeUnknown(this.prepared, culprit);
    const complaint = Math.abs(this.bdf.accepted(culprit)) > 1e11 ? 'grows without bound' : symptom;
    return new Refusal(
      error(`The transient stops at ${formatQuantity(this.bdf.time, 's')}: ${what} ${complaint}.`, at),
    );
  }
}

/** Leaves the system at its operating point. False where hysteresis explains why there is none; else throws a Refusal. */
function standAtStart(context: Context, prepared: Prepared, levels: Float64Array): boolean {
  const constraints = initialConstraints(prepared);
  try {
    runOperatingPoint(context, prepared, { levels, constraints });
    return true;
  } catch (thrown) {
    const mayOscillate = prepared.faultsAtDc.length === 0 && prepared.parts.some(({ numbers }) => numbers.HYSTERESIS);
    if (!(thrown instanceof Refusal && mayOscillate)) throw thrown;
    const message =
      'No operating point was found, as is usual where a switch with hysteresis oscillates. The transient starts from its initial conditions.';
    context.report(warning(message));
    return false;
  }
}

export function runTransient(context: Context, analysis: AnalysisOf<'tran'>): void {
  const prepared = prepareIn(context);
  const { circuit, system } = prepared;
  const timing = timingOf(prepared, analysis);
  const sources = new Sources(prepared, timing.edge);
  const levels = sources.levels('start');
  // A run that keeps few signals has no use for the readouts and powers of its starting point.
  const wanted = (analysis.saved ?? circuit.saved) ? VOLTAGES_AND_CURRENTS : context.wanted;
  if (analysis.fromInitialConditions || !standAtStart({ ...context, wanted }, prepared, levels)) {
    system.inputs.set(levels);
    system.clock.fill(0);
    settleOn(prepared, initialStates(prepared), 0, Math.min(timing.stop * 1e-9, 1e-10));
  }
  const { selection, keep } = keptSignals(circuit, analysis);
  const transient = new Transient(prepared, sources, timing, selection);
  transient.run(context.progress);

  const remarks = transient.log.ofTransient(circuit);
  if (hasErrors(remarks)) throw new Refusal(...remarks);
  context.report(...remarks);
  const { axis, signals } = transient.recorder.finish();
  context.emit({ analysis: 'tran', axis: { name: 'time', unit: 's', values: axis }, signals: keep(signals, axis) });
}
