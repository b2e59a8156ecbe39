import { cubicWeights, NODES, RADAU_RATES, TYPICAL_GAIN } from './collocation.ts';
import { type Dae, RATE_GAIN } from './dae.ts';
import { StageJacobian } from './stage-jacobian.ts';

const MOST_ITERATIONS = 12;
/** In tolerances. A Newton step below this changes the Jacobian too little for new factors to pay. */
const SMALL_STEP = 300;
/** Where in a step its defect is taken: near the greatest error of the cubic between its first two nodes. */
export const TEST_POINT = 0.39;
/** In volts. Limiting keeps a wild cubic from overflowing a junction, but a slight shift would only pass for error. */
const SLIGHT_LIMITING = 0.03;
const ROUNDING = 4e-15;

/** Sets the Dae's time and sources. */
export interface Driver {
  drive(time: number): void;
}

/** Steps a Dae by collocation, with Newton's method on all three stages at once: see collocation.ts. */
export class Radau {
  /** The solution and the states where the step starts. The caller sets them. */
  readonly x0: Float64Array;
  readonly s0: Float64Array;
  /** By unknown, the size of a Newton step that counts as none. The caller sets it. */
  readonly settled: Float64Array;
  /** After `estimateErrors`: those of the cubic's unknowns, and the part of the states' that outlasts the step. */
  readonly xErrors: Float64Array;
  readonly stateErrors: Float64Array;
  /** The step last attempted. */
  start = 0.5;
  length = 0.5;
  /** After a failure, the unknown that was furthest from settling. */
  culprit = 0;
  private readonly dae: Dae;
  private readonly driver: Driver;
  readonly jacobian: StageJacobian;
  /** By stage. */
  private readonly xs: Float64Array[];
  private readonly states: Float64Array[];
  /** The last accepted cubic: its start, then its stages. */
  private readonly past: Float64Array[];
  private pastLength = 0.5;
  private readonly weights = new Float64Array(6);
  private readonly scratch: Float64Array;

  constructor(dae: Dae, driver: Driver) {
    this.dae = dae;
    this.driver = driver;
    this.jacobian = new StageJacobian(dae);
    const unknowns = () => new Float64Array(dae.x.length);
    const states = () => new Float64Array(dae.states.length);
    [this.x0, this.settled, this.xErrors, this.scratch] = [0, 1, 2, 3].map(unknowns);
    [this.s0, this.stateErrors] = [0, 1].map(states);
    this.xs = [0, 1, 2].map(unknowns);
    this.past = [0, 1, 2, 3].map(unknowns);
    this.states = [0, 1, 2].map(states);
  }

  /** Solves one step. If it `continues` the last accepted one smoothly, that is its first guess. False if it fails. */
  attempt(start: number, length: number, continues: boolean): boolean {
    const { jacobian } = this;
    this.start = start;
    this.length = length;
    this.dae.clock[RATE_GAIN] = 0;
    this.predict(continues && length < 4 * this.pastLength);
    let last = Infinity;
    for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      const refactors = last > SMALL_STEP || iteration > 2;
      this.updateStates();
      this.loadStages(refactors);
      if (iteration > 2 && this.isAllRounding()) return true;
      if (refactors && (iteration !== 1 || jacobian.hasMoved)) {
        const needsPivots = iteration > 1 || (iteration === 0 && !continues);
        if ((needsPivots || !jacobian.factor(RADAU_RATES, length)) && !this.factorAfresh()) return false;
      }
      jacobian.solve();
      const size = this.correct();
      if (!(size < Infinity)) return false;
      // What remains after a step is about its size times the rate of convergence.
      if (size < 1 || (iteration > 0 && size < SMALL_STEP && size * size < 0.2 * last)) {
        this.updateStates();
        return true;
      }
      last = size;
    }
    return false;
  }

  /** Puts the Dae at a share of the step, with its rates as its history. */
  exposeAt(theta: number): void {
    const { x0, s0, xs, states, dae } = this;
    const w = cubicWeights(theta, this.weights);
    if (theta === 1) dae.x.set(xs[2]);
    else combine(dae.x, 1, x0, xs[0], xs[1], xs[2], w[0], w[1], w[2]);
    const perStep = 1 / this.length;
    combine(dae.history, 0, s0, states[0], states[1], states[2], w[3] * perStep, w[4] * perStep, w[5] * perStep);
    dae.clock[RATE_GAIN] = 0;
    this.driver.drive(this.start + theta * this.length);
  }

  /**
   * One Newton step from the cubic at TEST_POINT gives the error of each unknown there. A second implicit solve takes
   * from that what is algebraic or dies within the step, and leaves what adds up from step to step.
   */
  estimateErrors(): boolean {
    const { dae, xErrors, stateErrors, s0, states, scratch } = this;
    const { x, lu, history, clock, reactive } = dae;
    const gain = TYPICAL_GAIN / this.length;
    this.exposeAt(TEST_POINT);
    scratch.set(x);
    dae.limitParts(this.xs[1]);
    for (let k = 0; k < x.length; k++) if (Math.abs(x[k] - scratch[k]) < SLIGHT_LIMITING) x[k] = scratch[k];
    const w = this.weights;
    combine(stateErrors, 1, s0, states[0], states[1], states[2], w[0], w[1], w[2]);
    for (let k = 0; k < s0.length; k++) history[k] -= gain * stateErrors[k];
    clock[RATE_GAIN] = gain;
    dae.load();
    this.jacobian.strays.load(this.x0, this.xs, w, 3, this.length);
    if (!lu.factor()) return false;
    lu.substitute();
    xErrors.set(lu.solution);
    const { rows, columns } = lu.pattern;
    const { entries, values } = reactive;
    lu.rhs.fill(0);
    for (let k = 0; k < entries.length; k++)
      lu.rhs[rows[entries[k]]] += gain * values[k] * xErrors[columns[entries[k]]];
    lu.substitute();
    dae.updateStates();
    stateErrors.set(dae.states);
    scratch.set(x);
    for (let k = 0; k < x.length; k++) x[k] -= lu.solution[k];
    dae.updateStates();
    for (let k = 0; k < s0.length; k++) stateErrors[k] -= dae.states[k];
    x.set(scratch);
    clock[RATE_GAIN] = 0;
    return true;
  }

  /** Moves the start on to a share of the step, and leaves the Dae there. */
  accept(theta: number): void {
    const { x0, s0, xs, states, past, weights: w } = this;
    this.exposeAt(theta);
    combine(s0, 1, s0, states[0], states[1], states[2], w[0], w[1], w[2]);
    past[0].set(x0);
    x0.set(this.dae.x);
    for (let stage = 0; stage < 3; stage++) past[stage + 1].set(xs[stage]);
    this.pastLength = this.length;
  }

  private predict(extrapolates: boolean): void {
    const { x0, xs, past, dae } = this;
    for (let stage = 0; stage < 3; stage++) {
      if (extrapolates) {
        const w = cubicWeights(1 + (NODES[stage] * this.length) / this.pastLength, this.weights);
        combine(dae.x, 1, past[0], past[1], past[2], past[3], w[0], w[1], w[2]);
        dae.limitParts(x0);
      }
      xs[stage].set(extrapolates ? dae.x : x0);
    }
  }

  private updateStates(): void {
    const { dae } = this;
    for (let stage = 0; stage < 3; stage++) {
      dae.x.set(this.xs[stage]);
      if (dae.hasDrivenStates) this.driver.drive(this.start + NODES[stage] * this.length);
      dae.updateStates();
      this.states[stage].set(dae.states);
    }
  }

  private loadStages(withJacobian: boolean): void {
    const { dae, states, s0 } = this;
    const { rhs } = this.jacobian;
    const residuals = dae.lu.rhs;
    const perStep = 1 / this.length;
    for (let stage = 0, at = 0; stage < 3; stage++, at += 3) {
      const first = RADAU_RATES[at] * perStep;
      const second = RADAU_RATES[at + 1] * perStep;
      combine(dae.history, 0, s0, states[0], states[1], states[2], first, second, RADAU_RATES[at + 2] * perStep);
      dae.x.set(this.xs[stage]);
      this.driver.drive(this.start + NODES[stage] * this.length);
      dae.load();
      this.jacobian.strays.load(this.x0, this.xs, RADAU_RATES, at, this.length);
      for (let row = 0; row < residuals.length; row++) rhs[3 * row + stage] = residuals[row];
      if (withJacobian) this.jacobian.takeStage(stage);
    }
  }

  private factorAfresh(): boolean {
    if (this.jacobian.choosePivots(this.length)) return this.jacobian.factor(RADAU_RATES, this.length);
    this.culprit = this.dae.lu.singularColumn;
    return false;
  }

  /** Takes Newton's step, limited, and gives its size in tolerances. */
  private correct(): number {
    const { dae, xs, settled } = this;
    const correction = this.jacobian.solution;
    const { x } = dae;
    let size = 0;
    for (let stage = 0; stage < 3; stage++) {
      const last = xs[stage];
      let worst = 0;
      for (let k = 0; k < x.length; k++) {
        const change = correction[3 * k + stage];
        x[k] = last[k] - change;
        if (Math.abs(change) <= worst * settled[k]) continue;
        if (!(Math.abs(change) < Infinity)) return Infinity;
        worst = Math.abs(change) / settled[k];
        this.culprit = k;
      }
      if (worst > SMALL_STEP) dae.limitStep(last, false);
      else dae.limitParts(last);
      last.set(x);
      if (worst > size) size = worst;
    }
    return size;
  }

  /** In a short step the rounding of a large charge can keep Newton's steps from ever getting small. */
  private isAllRounding(): boolean {
    const { lu, reactive } = this.dae;
    const { rows, columns } = lu.pattern;
    const sizes = this.scratch.fill(0);
    const [x, G, C] = [this.xs[2], this.jacobian.resistive[2], this.jacobian.reactive[2]];
    const gain = (4 * TYPICAL_GAIN) / this.length;
    for (let k = 0; k < G.length; k++) sizes[rows[k]] += Math.abs(G[k] * x[columns[k]]);
    const { entries } = reactive;
    for (let k = 0; k < entries.length; k++) sizes[rows[entries[k]]] += Math.abs(gain * C[k] * x[columns[entries[k]]]);
    const { rhs } = this.jacobian;
    for (let at = 0; at < rhs.length; at++) {
      if (!(Math.abs(rhs[at]) <= ROUNDING * sizes[Math.floor(at / 3)] + 1e-18)) return false;
    }
    return true;
  }
}

/** out = keep·y0 + u·(a − y0) + v·(b − y0) + w·(c − y0) */
function combine(
  out: Float64Array,
  keep: number,
  y0: Float64Array,
  a: Float64Array,
  b: Float64Array,
  c: Float64Array,
  u: number,
  v: number,
  w: number,
): void {
  for (let k = 0; k < out.length; k++) {
    const base = y0[k];
    out[k] = keep * base + u * (a[k] - base) + v * (b[k] - base) + w * (c[k] - base);
  }
}
