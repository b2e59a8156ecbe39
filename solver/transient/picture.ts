import { Recorder } from '../analyses/recorder.ts';
import { ValidityLog } from '../analyses/validity.ts';
import type { Observer } from '../compile/observer.ts';
import type { Panel, Tracer } from './stepper.ts';

/** How far a straight line between two points may lie off a signal: as a share of its swing, and at the least. */
const CHORD = { ofSwing: 1e-3, ofSize: 1e-6, ofWidestSwing: 1e-5, absolute: 1e-9 };
/** A run that heads for more values than this is drawn less finely, by up to so many times. */
const BUDGET = { values: 4e6, fewestPoints: 20_000, mostPoints: 200_000, loosest: 10 };
/** One that heads for the limit on stored values gives up the panels' middles too, and every other point that it can. */
const SCARCE = { values: 15e6, loosest: 40 };
const POINTS_BETWEEN_REVIEWS = 2048;
const MOST_PIECES = 32;
/** A panel that bends by this share of the tolerance gets its middle, from which measurements know its curvature. */
const BENDS = 0.02;

/** The times that are drawn, the longest gap between points, and the time over which a signal's swing is judged. */
export interface Frame {
  readonly start: number;
  readonly stop: number;
  readonly spacing: number;
  readonly period: number;
}

/** Stores the points that straight lines need to show each signal, and both sides of every event. */
export class Picture implements Tracer {
  readonly longest: number;
  readonly defect: number = 1e-2;
  readonly resolves = true;
  readonly recorder: Recorder;
  readonly log = new ValidityLog();
  private readonly observer: Observer;
  private readonly frame: Frame;
  private readonly budget: number;
  private looseness = 1;
  private points = 0;
  /** The time of the last panel's end, if that is not stored yet. */
  private withheld: number | undefined;
  /** By signal: its value at the panel's start, middle and end; its recent mean and swing, and its widest swing. */
  private readonly first: Float64Array;
  private readonly middle: Float64Array;
  private readonly last: Float64Array;
  private readonly means: Float64Array;
  private readonly swings: Float64Array;
  private readonly widest: Float64Array;
  private readonly checksAtEnd: Float64Array;

  constructor(observer: Observer, frame: Frame) {
    const { start, stop, spacing, period } = frame;
    const count = observer.signals.length;
    this.observer = observer;
    this.frame = frame;
    this.budget = Math.min(Math.max(BUDGET.values / (count + 1), BUDGET.fewestPoints), BUDGET.mostPoints);
    this.longest = Math.max(period, MOST_PIECES * spacing);
    this.recorder = new Recorder(observer.signals, (stop - start) / spacing, stop);
    [this.first, this.middle, this.last, this.means, this.swings, this.widest] = [0, 1, 2, 3, 4, 5].map(
      () => new Float64Array(count),
    );
    this.checksAtEnd = observer.flags.slice();
  }

  panel(panel: Panel): void {
    const { observer, first, middle, last } = this;
    const { start, end, length } = panel;
    if (panel.isFirst || panel.isInstant || this.points === 0) {
      this.storeWithheld();
      this.read(panel, 0, first);
      if (this.points === 0) this.means.set(first);
      // Between instants in a row, each holds its value as backward Euler has it.
      this.add(start, first, observer.flags);
    }
    if (panel.isInstant) {
      this.add(end, first, observer.flags);
      return;
    }
    this.read(panel, 1, last);
    this.checksAtEnd.set(observer.flags);
    this.read(panel, 0.5, middle);
    const miss = this.chordError(length);
    const isScarce = this.looseness > BUDGET.loosest;
    // Over two panels the chord misses by four times as much.
    const isSpare = isScarce && 4 * miss < 1 && 2 * length < this.frame.spacing;
    const withholds = isSpare && this.withheld === undefined && end < this.frame.stop - length;
    if (!isSpare) this.storeWithheld();
    this.withheld = withholds ? end : undefined;
    let pieces = miss > BENDS && !isScarce ? 2 : 1;
    while (pieces < MOST_PIECES && pieces * pieces < miss) pieces *= 2;
    if (pieces * this.frame.spacing < length * (1 - 1e-9)) pieces = Math.ceil(length / this.frame.spacing - 1e-9);
    for (let piece = 1; piece < pieces; piece++) {
      if (pieces > 2) this.read(panel, piece / pieces, middle);
      this.add(Math.min(start + (piece * length) / pieces, end), middle, observer.flags);
    }
    if (!withholds) this.add(end, last, this.checksAtEnd);
    first.set(last);
  }

  private storeWithheld(): void {
    if (this.withheld !== undefined) this.add(this.withheld, this.first, this.checksAtEnd);
    this.withheld = undefined;
  }

  private read(panel: Panel, theta: number, values: Float64Array): void {
    const { observer } = this;
    panel.exposeAt(theta);
    observer.read();
    for (let k = 0; k < values.length; k++) values[k] = observer.values[k];
  }

  private add(time: number, values: Float64Array, checks: Float64Array): void {
    this.recorder.add(time, values);
    this.log.note(this.observer.checks, checks, time);
    if (++this.points % POINTS_BETWEEN_REVIEWS !== 0) return;
    const { start, stop } = this.frame;
    const expected = (this.points * (stop - start)) / (time - start);
    const loosest = expected * values.length > SCARCE.values ? SCARCE.loosest : BUDGET.loosest;
    this.looseness = Math.min(Math.max(this.looseness * Math.min(expected / this.budget, 2), 1), loosest);
  }

  /** How far the panel's middle lies off its chord, over what is allowed. It also moves the recent means and swings on. */
  private chordError(length: number): number {
    const { first, middle, last, means, swings, widest, looseness } = this;
    // Weighted by time, so that a spike does not coarsen what follows it.
    const weight = length / (length + this.frame.period);
    let worst = 0;
    for (let k = 0; k < middle.length; k++) {
      const value = middle[k];
      const away = Math.max(Math.abs(first[k] - means[k]), Math.abs(value - means[k]), Math.abs(last[k] - means[k]));
      const floor = CHORD.ofSize * Math.abs(value) + CHORD.ofWidestSwing * widest[k] + CHORD.absolute;
      const allowed = looseness * (CHORD.ofSwing * (away + swings[k]) + floor);
      const miss = Math.abs(value - (first[k] + last[k]) / 2);
      if (miss > worst * allowed) worst = miss / allowed;
      swings[k] += weight * (Math.abs(value - means[k]) - swings[k]);
      means[k] += weight * (value - means[k]);
      if (swings[k] > widest[k]) widest[k] = swings[k];
    }
    return worst;
  }
}
