import { creep } from './creep.ts';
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
const NEWTON_SLACK = 50;
/** Each order is stable while a step is at most this many times the last. */
const MAX_GROWTH = [0, 2, 2, 1.5];
/**
 * The third order is taken only where it allows steps this many times longer. That is so for motion that is well
 * resolved, and not for ringing that is not, which it would amplify and the second order damps.
 */
const THIRD_ORDER_GAIN = 1.8;
const SAFETY = 0.8;
/** A step this share of the longest is at a kink, where a small Newton step does not prove a solution. */
const KINK_STEP = 1e-3;
/** The lengths, over the shortest step's, that are tried when that one does not converge. */
const LEAPS = [1e2, 1e3, 1e4, 1e5, 1e6];
/** A step this many times `minStep` shows that whatever held the integration up is over. */
const FREE_STEP = 1e5;
/** Until then, the shortest step doubles each time that so many steps have failed. */
const STUMBLES_TO_DOUBLE = 32;
const MOST_STUMBLES = 50_000;
/** After this many hard steps in a row at a kink, so many are of first order. */
const [RATTLE, DAMPING] = [256, 32];

/**
 * Gear's backward differentiation formulas with variable steps and error control on the states: of second order,
 * which is L-stable, and of third where the solution is smooth.
 */
export class Bdf {
  time = 0;
  /** ds/dt at `time`. */
  readonly rates: Float64Array;
  readonly newton: Newton;
  private readonly dae: Dae;
  private readonly options: BdfOptions;
  /** Four numbers for each unknown and each state: its last value, and its first three divided differences. */
  private readonly pastX: Float64Array;
  private readonly pastStates: Float64Array;
  /** How long before `time` the three earlier points lie. */
  private back1 = 0;
  private back2 = 0;
  private back3 = 0;
  /** How many steps have been taken since the last corner, up to three. */
  private taken = 0;
  private order = 1;
  private proposed: number;
  /**
   * The shortest step. Rounding in the rates grows as a step shrinks, and can pass for error that asks for a shorter
   * one still, so this grows for as long as the integration is held up.
   */
  private shortest: number;
  private stumbles = 0;
  private hardSteps = 0;
  private readonly peaks: Float64Array;
  /** By order: the last attempt's local error over what is allowed. */
  private readonly errors = new Float64Array(4);
  /** The end of the step being attempted. It is a field because V8 would box it as an argument. */
  private end = 0.5;

  constructor(dae: Dae, options: BdfOptions) {
    this.dae = dae;
    this.options = options;
    this.pastX = new Float64Array(4 * dae.x.length);
    this.pastStates = new Float64Array(4 * dae.states.length);
    this.rates = new Float64Array(dae.states.length);
    this.peaks = new Float64Array(dae.states.length);
    this.proposed = options.maxStep;
    this.shortest = options.minStep;
    this.newton = new Newton(dae);
    this.newton.relative = NEWTON_SLACK * options.tolerance;
    this.newton.absolute.fill(1e-9);
  }

  /** Starts at `time` from the Dae's present solution, with the rates that its clock and history give. */
  start(time: number): void {
    const { x, states } = this.dae;
    this.time = time;
    this.dae.updateStates();
    for (let k = 0; k < x.length; k++) this.pastX[4 * k] = x[k];
    for (let k = 0; k < states.length; k++) this.pastStates[4 * k] = states[k];
    this.keepRates();
    this.restart();
  }

  /** Forgets the past, which says nothing about what follows a corner. The rates stand in for one earlier point. */
  restart(): void {
    const { pastX, pastStates, rates } = this;
    for (let k = 0; k < pastX.length; k += 4) pastX[k + 1] = pastX[k + 2] = pastX[k + 3] = 0;
    for (let k = 0; k < rates.length; k++) {
      pastStates[4 * k + 1] = rates[k];
      pastStates[4 * k + 2] = pastStates[4 * k + 3] = 0;
    }
    this.back1 = this.back2 = this.back3 = this.taken = 0;
    this.order = 1;
    this.proposed = Math.max(Math.min(this.proposed, this.options.maxStep) / 4, this.shortest);
  }

  /** Takes one step, to `limit` at most, and leaves the Dae at its end. False if no step converges. */
  advance(limit: number): boolean {
    const { minStep, maxStep } = this.options;
    for (;;) {
      const { shortest } = this;
      if (this.stumbles > MOST_STUMBLES) return false;
      const room = limit - this.time;
      let h = Math.min(this.proposed, maxStep);
      const lands = room <= h * (1 + 1e-9) + minStep;
      // Two even steps are better than a long one and a sliver.
      if (room < 2 * h) h = lands ? room : room / 2;
      const isShortest = h <= shortest || this.proposed <= shortest;
      this.end = lands ? limit : this.time + h;
      if (!this.attempt(isShortest)) {
        this.stumble();
        if (isShortest) return this.leap(limit);
        this.proposed = Math.max(h / 8, shortest);
        continue;
      }
      const error = this.errors[this.order];
      if (error > 1 && !isShortest) {
        this.proposed = Math.max(
          h * Math.max(0.1, SAFETY / (this.order === 1 || error > 8 ? Math.sqrt(error) : Math.cbrt(error))),
          shortest,
        );
        continue;
      }
      if (error > 1) this.stumble();
      else if (h > FREE_STEP * minStep) {
        this.shortest = minStep;
        this.stumbles = 0;
      }
      this.proposed = Math.max(h * this.chooseOrder(), this.shortest);
      this.accept();
      if (error > 1) this.restart();
      else this.dampRattle(h);
      return true;
    }
  }

  /** An unknown at `time`, which the Dae no longer holds after a failed step. */
  accepted(unknown: number): number {
    return this.pastX[4 * unknown];
  }

  /** The second order overshoots a fast decay, and can so close a diode again without end. The first cannot overshoot. */
  private dampRattle(h: number): void {
    const isHard = h < KINK_STEP * this.options.maxStep && this.newton.iterations > 2;
    if (this.hardSteps < RATTLE) {
      this.hardSteps = isHard ? this.hardSteps + 1 : 0;
      return;
    }
    const { proposed } = this;
    this.restart();
    this.proposed = proposed;
    if (++this.hardSteps > RATTLE + DAMPING) this.hardSteps = 0;
  }

  private stumble(): void {
    if (++this.stumbles % STUMBLES_TO_DOUBLE === 0 && 4 * this.shortest < FREE_STEP * this.options.minStep)
      this.shortest *= 2;
  }

  /**
   * Steps over a jump that the shortest step cannot solve. A voltage that only inductors set has the rounding error of
   * their flux over the step, so a longer step settles where a shorter one cannot.
   */
  private leap(limit: number): boolean {
    this.restart();
    for (const times of LEAPS) {
      this.proposed = times * this.options.minStep;
      this.end = Math.min(this.time + this.proposed, limit);
      if (!this.attempt(true) && !this.creepOver()) continue;
      this.accept();
      this.restart();
      return true;
    }
    return false;
  }

  /** Solves the step that was just attempted in vain, from the last point. */
  private creepOver(): boolean {
    const { dae } = this;
    for (let k = 0; k < dae.x.length; k++) dae.x[k] = this.accepted(k);
    if (!creep(dae, this.newton)) return false;
    dae.updateStates();
    return true;
  }

  /** Sets the next step's order, and gives its length over this one's. */
  private chooseOrder(): number {
    const { errors, taken } = this;
    this.order = 2;
    if (taken === 0) return Math.min(MAX_GROWTH[1], SAFETY / Math.sqrt(errors[1]));
    if (errors[2] < 0.06) return MAX_GROWTH[2];
    const second = SAFETY / Math.cbrt(errors[2]);
    const third = taken < 3 ? 0 : SAFETY / Math.sqrt(Math.sqrt(errors[3]));
    if (third < THIRD_ORDER_GAIN * second) return second;
    this.order = 3;
    return Math.min(third, MAX_GROWTH[3]);
  }

  /** Solves the step to `end`, and sets `errors`. */
  private attempt(isLastResort: boolean): boolean {
    const { dae, pastX, pastStates, order, taken } = this;
    const { x, states, history, clock } = dae;
    // With the distances a, b, c to the last points, their polynomial at the step's end is y + a·y1 + ab·y2 + abc·y3.
    const a = this.end - this.time;
    const b = a + this.back1;
    const c = a + this.back2;
    const w1 = isLastResort ? 0 : a;
    const w2 = taken >= 2 ? w1 * b : 0;
    const w3 = order === 3 ? w2 * c : 0;
    for (let k = 0; k < x.length; k++) {
      x[k] = pastX[4 * k] + w1 * pastX[4 * k + 1] + w2 * pastX[4 * k + 2] + w3 * pastX[4 * k + 3];
    }
    // ds/dt = P' + gain·(s − P), where P is the polynomial through as many points as the order.
    const gain = order === 1 ? 1 / a : order === 2 ? 1 / a + 1 / b : 1 / a + 1 / b + 1 / c;
    const h1 = order === 1 ? 0 : 1 - gain * a;
    const h2 = order === 3 ? a + b - gain * a * b : 0;
    for (let k = 0; k < states.length; k++) {
      history[k] = h1 * pastStates[4 * k + 1] + h2 * pastStates[4 * k + 2] - gain * pastStates[4 * k];
    }
    clock[TIME] = this.end;
    clock[RATE_GAIN] = gain;
    this.options.drive();
    const isAtKink = a < KINK_STEP * this.options.maxStep;
    if (this.newton.solve(isLastResort ? 200 : NEWTON_ITERATIONS, isAtKink) !== undefined) return false;
    dae.updateStates();
    this.estimateErrors();
    return true;
  }

  /** The local error of order k is the miss of the polynomial through k + 1 points, over gain times their span. */
  private estimateErrors(): void {
    const { pastStates: past, peaks, errors, order } = this;
    const { states } = this.dae;
    const { floors, tolerance } = this.options;
    const a = this.end - this.time;
    const b = a + this.back1;
    const c = a + this.back2;
    let worst2 = 0;
    let worst3 = 0;
    for (let k = 0; k < states.length; k++) {
      const size = Math.abs(states[k]) + PEAK_SHARE * peaks[k] + floors[k];
      const miss2 = states[k] - past[4 * k] - a * (past[4 * k + 1] + b * past[4 * k + 2]);
      const miss3 = miss2 - a * b * c * past[4 * k + 3];
      if (Math.abs(miss2) > worst2 * size) worst2 = Math.abs(miss2) / size;
      if (Math.abs(miss3) > worst3 * size) worst3 = Math.abs(miss3) / size;
    }
    // After a corner the second difference is zero, and Euler's two formulas miss by twice the error.
    if (order === 1) errors[1] = worst2 / (2 * tolerance);
    errors[2] = (worst2 * a * b) / ((a + b) * c * tolerance);
    errors[3] = (worst3 * a * b * c) / ((a * b + b * c + a * c) * (a + this.back3) * tolerance);
  }

  private accept(): void {
    const a = this.end - this.time;
    const b = a + this.back1;
    const c = a + this.back2;
    const { x, states } = this.dae;
    const { pastX, pastStates } = this;
    const overA = 1 / a;
    const overB = 1 / b;
    const overC = 1 / c;
    for (let part = 0; part < 2; part++) {
      const now = part === 0 ? x : states;
      const past = part === 0 ? pastX : pastStates;
      for (let k = 0; k < now.length; k++) {
        const first = (now[k] - past[4 * k]) * overA;
        const second = (first - past[4 * k + 1]) * overB;
        past[4 * k + 3] = (second - past[4 * k + 2]) * overC;
        past[4 * k + 2] = second;
        past[4 * k + 1] = first;
        past[4 * k] = now[k];
      }
    }
    this.back3 = c;
    this.back2 = b;
    this.back1 = a;
    this.time = this.end;
    if (this.taken < 3) this.taken++;
    this.keepRates();
  }

  private keepRates(): void {
    const { states, history, clock } = this.dae;
    const { rates, peaks } = this;
    for (let k = 0; k < states.length; k++) {
      rates[k] = clock[RATE_GAIN] * states[k] + history[k];
      if (Math.abs(states[k]) > peaks[k]) peaks[k] = Math.abs(states[k]);
    }
  }
}
