import { type Dae, RATE_GAIN, TIME } from './dae.ts';
import { Newton } from './newton.ts';

export interface BdfOptions {
  /** Error per step, relative to the size of each state. */
  readonly tolerance: number;
  readonly maxStep: number;
  /** A step this short is accepted whatever its error: it has found a jump. */
  readonly minStep: number;
  /** For each state, the size below which its relative error no longer matters. */
  readonly floors: Float64Array;
  /** Sets the sources for `dae.clock[TIME]`. */
  readonly drive: () => void;
}

/** A state near zero is judged against this share of the largest value that it has had. */
const PEAK_SHARE = 0.02;
const NEWTON_ITERATIONS = 12;
/** Newton's tolerance over the integrator's. What remains after a step that small is of second order. */
const NEWTON_SLACK = 20;
/** BDF2 is stable while each step is under 1 + √2 times the last. */
const MAX_GROWTH = 2;

/** Gear's second-order formula with variable steps and error control on the states. It is L-stable. */
export class Bdf {
  time = 0;
  /** ds/dt at `time`. */
  readonly rates: Float64Array;
  readonly newton: Newton;
  private readonly dae: Dae;
  private readonly options: BdfOptions;
  /** The last three accepted points, newest first, and the two steps between them. */
  private x0: Float64Array;
  private x1: Float64Array;
  private x2: Float64Array;
  private s0: Float64Array;
  private s1: Float64Array;
  private s2: Float64Array;
  private h1 = 1;
  private h2 = 1;
  /** How many of those points lie after the last corner. */
  private points = 1;
  private proposed: number;
  private readonly predicted: Float64Array;
  private readonly peaks: Float64Array;
  private error = 0;

  constructor(dae: Dae, options: BdfOptions) {
    this.dae = dae;
    this.options = options;
    const unknowns = () => new Float64Array(dae.x.length);
    const states = () => new Float64Array(dae.states.length);
    this.x0 = unknowns();
    this.x1 = unknowns();
    this.x2 = unknowns();
    this.s0 = states();
    this.s1 = states();
    this.s2 = states();
    this.rates = states();
    this.predicted = states();
    this.peaks = states();
    this.proposed = options.maxStep;
    this.newton = new Newton(dae);
    this.newton.relative = NEWTON_SLACK * options.tolerance;
    this.newton.absolute.fill(1e-9);
  }

  /** Starts at `time` from the Dae's present solution, with the rates that its clock and history give. */
  start(time: number): void {
    this.time = time;
    this.dae.updateStates();
    this.keepPoint();
    this.restart();
  }

  /** Forgets the past, which says nothing about what follows a corner. */
  restart(): void {
    this.points = 1;
    this.proposed = Math.min(this.proposed, this.options.maxStep) / 4;
  }

  /** Takes one step, to `limit` at most, and leaves the Dae at its end. False if no step converges. */
  advance(limit: number): boolean {
    const { minStep, maxStep } = this.options;
    for (;;) {
      const room = limit - this.time;
      let h = Math.min(this.proposed, maxStep);
      const lands = room <= h * (1 + 1e-9) + minStep;
      // Two even steps are better than a long one and a sliver.
      h = lands ? room : Math.min(h, room / 2);
      const isShortest = Math.min(h, this.proposed) <= minStep;
      const end = lands ? limit : this.time + h;
      if (!this.attempt(end, isShortest)) {
        if (isShortest) return false;
        this.proposed = Math.max(h / 8, minStep);
        continue;
      }
      const { error } = this;
      if (error > 1 && !isShortest) {
        this.proposed = Math.max(h * Math.max(0.1, 0.8 / Math.sqrt(error)), minStep);
        continue;
      }
      this.proposed = h * (error < 0.06 ? MAX_GROWTH : 0.8 / Math.cbrt(error));
      if (error > 1 || this.proposed < minStep) this.proposed = minStep;
      this.h2 = this.h1;
      this.h1 = end - this.time;
      this.time = end;
      this.points = error > 1 ? 1 : Math.min(this.points + 1, 3);
      this.keepPoint();
      return true;
    }
  }

  /** Solves the step to `end`, and sets `error`, its local error over what is allowed. */
  private attempt(end: number, isLastResort: boolean): boolean {
    const { dae, x0, x1, x2, s0, s1, s2, h1, h2, points, predicted, rates, peaks } = this;
    const { x, states, history, clock } = dae;
    const h = end - this.time;
    // The polynomial through the known points, at the step's end, is y0 + w1·(y1 − y0) + w2·(y2 − y0).
    const w2 = points === 3 ? (h * (h + h1)) / (h2 * (h1 + h2)) : 0;
    const w1 = points === 1 ? 0 : -(h + w2 * (h1 + h2)) / h1;
    // ds/dt = gain·(s − s0) + back·(s1 − s0); the first step is backward Euler.
    const back = points === 1 ? 0 : h / (h1 * (h + h1));
    const gain = points === 1 ? 1 / h : 1 / h + 1 / (h + h1);
    const slope = points === 1 ? h : 0;
    for (let k = 0; k < x.length; k++) x[k] = x0[k] + w1 * (x1[k] - x0[k]) + w2 * (x2[k] - x0[k]);
    for (let k = 0; k < states.length; k++) {
      predicted[k] = s0[k] + w1 * (s1[k] - s0[k]) + w2 * (s2[k] - s0[k]) + slope * rates[k];
      history[k] = back * (s1[k] - s0[k]) - gain * s0[k];
    }
    clock[TIME] = end;
    clock[RATE_GAIN] = gain;
    this.options.drive();
    if (isLastResort) x.set(x0);
    if (this.newton.solve(isLastResort ? 200 : NEWTON_ITERATIONS, false) !== undefined) return false;

    dae.updateStates();
    const { floors, tolerance } = this.options;
    let worst = 0;
    for (let k = 0; k < states.length; k++) {
      const size = Math.abs(states[k]) + PEAK_SHARE * peaks[k] + floors[k];
      const miss = Math.abs(states[k] - predicted[k]);
      if (miss > worst * size) worst = miss / size;
    }
    const errorConstant = points === 3 ? 1 / (gain * (h + h1 + h2)) : 0.5;
    this.error = (worst * errorConstant) / tolerance;
    return true;
  }

  private keepPoint(): void {
    const { x, states, history, clock } = this.dae;
    const { x2: newX, s2: newS, rates, peaks } = this;
    this.x2 = this.x1;
    this.x1 = this.x0;
    this.x0 = newX;
    this.s2 = this.s1;
    this.s1 = this.s0;
    this.s0 = newS;
    for (let k = 0; k < x.length; k++) newX[k] = x[k];
    for (let k = 0; k < states.length; k++) {
      newS[k] = states[k];
      rates[k] = clock[RATE_GAIN] * states[k] + history[k];
      if (Math.abs(states[k]) > peaks[k]) peaks[k] = Math.abs(states[k]);
    }
  }
}
