import { FULLY_OPEN, type System } from '../compile/system.ts';
import { RATE_GAIN, tieNets } from '../numeric/dae.ts';
import { Newton, type NewtonFailure } from '../numeric/newton.ts';
import type { Amplifier } from './amplifiers.ts';

/** Keeps x[plus] − x[minus] at a value; -1 is ground. */
export interface Hold {
  readonly plus: number;
  readonly minus: number;
  readonly value: number;
  /** In siemens; by default enough to hold anything. */
  readonly stiffness?: number;
}

/** The conductance, or for a current the resistance, that holds an initial condition. */
const STIFFNESS = 1e10;
const ITERATIONS = 60;
const ITERATIONS_ON_A_PATH = 25;
const MOST_DRIFTS = 3;

/** Slow at first, since a control may need only a little of its range. */
const openingAt = (along: number): number => 1e-4 + (1 - 1e-4) * along ** 3;

/**
 * Ways to a root of the DC equations. Each starts from the system's x and, if it succeeds, leaves x at a root of the
 * true equations, with every aid removed.
 */
export class RootFinder {
  readonly newton: Newton;
  /** Why the last Newton iteration on the true equations failed, and at which unknown. */
  failure: { readonly reason: NewtonFailure; readonly unknown: number } | undefined;
  private readonly system: System;
  private readonly levels: Float64Array;
  /** The holds that belong to the equations, and those with the aids'. */
  private readonly given: readonly Hold[];
  private holds: readonly Hold[] = [];
  /** A conductance from each net to `anchor`. */
  private leak = 0;
  private anchor: Float64Array | undefined;
  /** Amplifiers whose gain is divided by 1 + `by`. */
  private weakened: readonly (Amplifier & { readonly by: number })[] = [];

  /** `levels` are the sources' values. */
  constructor(system: System, levels: Float64Array, holds: readonly Hold[]) {
    this.system = system;
    this.levels = levels;
    this.given = holds;
    this.newton = system.extra('dc newton', () => new Newton(system));
    this.newton.aid = () => this.addAids();
    this.removeAids();
  }

  direct(): boolean {
    this.removeAids();
    const reason = this.newton.solve(ITERATIONS, true);
    if (reason) this.failure = { reason, unknown: this.newton.culprit };
    return reason === undefined;
  }

  /** Holds some voltages at guesses, and then lets go. */
  fromHints(hints: readonly Hold[]): boolean {
    this.removeAids();
    this.holds = [...this.given, ...hints];
    return this.newton.solve(ITERATIONS, false) === undefined && this.direct();
  }

  /**
   * Opens the limiters by degrees, as a converter's soft start does. A regulator then meets its set point
   * from below, before its duty can pass the peak of the gain and latch up there.
   */
  softStart(alsoInBlocks: boolean): boolean {
    return this.follow((along) => {
      const opening = openingAt(along);
      this.system.setOpenings([opening, alsoInBlocks ? opening : 1, opening]);
    }, 0.05);
  }

  /** A soft start with the loads all but off, and then the loads: one of constant power can hold a start-up down. */
  loadStepping(): boolean {
    return this.follow((along) => {
      this.system.setOpenings([
        openingAt(Math.min(2 * along, 1)),
        1,
        Math.max(2 * along - 1, openingAt(Math.min(2 * along, 1)) / 30),
      ]);
    }, 0.025);
  }

  /** The soft start of a loop without limiters: its amplifiers' gains rise from 0.01 to their own. */
  gainStepping(amplifiers: readonly Amplifier[], fromRest: boolean): boolean {
    const weaken = (along: number): void => {
      this.weakened = amplifiers.map((amplifier) => ({ ...amplifier, by: (100 * amplifier.gain) ** (1 - along) - 1 }));
    };
    // Even so weak a loop has false roots, and a start from rest meets other ones than Newton's method does.
    if (fromRest) {
      this.removeAids();
      weaken(0);
      this.relax(false);
    }
    return this.follow(weaken, 0.025);
  }

  /** Holds a voltage, and lets it go by degrees, so that it comes to rest at the nearest root. */
  release(hold: Hold): boolean {
    return this.follow(
      (along) => {
        this.holds = [...this.given, { ...hold, stiffness: 10 ** (4 - 15 * along) }];
      },
      0.03,
      true,
    );
  }

  sourceStepping(): boolean {
    const { system, levels } = this;
    return this.follow((along) => system.inputs.set(levels.map((level) => level * (0.001 + 0.999 * along))), 0.25);
  }

  /** From 1 S on every net down to 1 pS. */
  leakStepping(): boolean {
    return this.follow((along) => {
      this.leak = 10 ** (-12 * along);
    }, 0.1);
  }

  /**
   * Switches the circuit on and follows it by backward Euler, with steps that grow without bound.
   * Those damp even an unstable circuit, so this ends at a root whether it is stable or not.
   */
  pseudoTransient(leaky: boolean): boolean {
    this.removeAids();
    this.relax(leaky);
    return this.direct();
  }

  private relax(leaky: boolean): void {
    const { system } = this;
    const { x, states, history, clock } = system;
    const last = x.slice();
    this.anchor = last;
    let [step, failures] = [1e-9, 0];
    for (let count = 0; count < 600 && step < 1e9; count++) {
      system.updateStates();
      clock[RATE_GAIN] = 1 / step;
      for (let k = 0; k < states.length; k++) history[k] = -states[k] / step;
      // A nanofarad on every net gives an algebraic loop somewhere to go.
      this.leak = leaky ? 1e-9 / step : 0;
      if (this.newton.solve(count === 0 ? ITERATIONS : ITERATIONS_ON_A_PATH, false) === undefined) {
        last.set(x);
        step *= this.newton.iterations <= 5 ? 4 : 1.5;
        failures = 0;
      } else {
        x.set(last);
        step /= 5;
        if (++failures > 12) break;
      }
    }
    clock[RATE_GAIN] = 0;
    history.fill(0);
    this.anchor = undefined;
  }

  /**
   * Follows a root while `deform` takes the equations from an easy form at 0 to nearly the true one at 1.
   * A `wary` path also slows down wherever a limiter saturates, which may hide a narrow range of regulation.
   */
  private follow(deform: (along: number) => void, longest: number, wary = false): boolean {
    this.removeAids();
    const { x, positions } = this.system;
    const last = x.slice();
    const solveAt = (along: number, iterations: number): boolean => {
      deform(along);
      return this.newton.solve(iterations, false) === undefined;
    };
    /** Where Newton's method cannot get from the last point, the circuit's own motion may. */
    const driftTo = (along: number): boolean => {
      x.set(last);
      deform(along);
      this.relax(false);
      return solveAt(along, ITERATIONS);
    };
    if (!solveAt(0, ITERATIONS) && !driftTo(0)) {
      this.removeAids();
      return false;
    }
    last.set(x);
    const lastPositions = positions.slice();
    // A leap that strides this short do not remove is a fold of the path, and is taken.
    const finest = wary ? 1e-8 : longest / 1000;
    let drifts = 0;
    for (let reached = 0, stride = longest, count = 0; reached < 1 && count < 300; count++) {
      const isStuck = stride < finest / 30;
      const along = Math.min(reached + (isStuck ? longest / 8 : stride), 1);
      const converged = isStuck ? drifts++ < MOST_DRIFTS && driftTo(along) : solveAt(along, ITERATIONS_ON_A_PATH);
      const isSmooth = converged && !this.hasLeapt(last) && !(wary && this.hasSaturated(lastPositions));
      if (isSmooth || (converged && stride < finest)) {
        [reached, stride] = [along, isStuck ? longest / 8 : Math.min(2 * stride, longest)];
        last.set(x);
        lastPositions.set(positions);
      } else {
        x.set(last);
        if (isStuck) break;
        stride /= 4;
      }
    }
    return this.direct();
  }

  /** Whether a net that was among the highest has lost much of its voltage: Newton may have changed branches. */
  private hasLeapt(last: Float64Array): boolean {
    const { x, layout } = this.system;
    const nets = last.subarray(0, layout.netCount);
    const highest = nets.reduce((most, volts) => Math.max(most, Math.abs(volts)), 0);
    return nets.some((volts, k) => Math.abs(volts) > 0.1 * highest && x[k] / volts < 0.6);
  }

  /** Whether a limiter has come to a bound at which it was not before. */
  private hasSaturated(last: Float64Array): boolean {
    const { guards, positions } = this.system;
    return guards.some(
      ({ kind }, k) => kind === 'band' && ((positions[k] > 1 && last[k] <= 1) || (positions[k] < 0 && last[k] >= 0)),
    );
  }

  private removeAids(): void {
    const { system } = this;
    system.clock.fill(0);
    system.history.fill(0);
    system.inputs.set(this.levels);
    system.setOpenings(FULLY_OPEN);
    this.holds = this.given;
    this.weakened = [];
    this.leak = 0;
    this.anchor = undefined;
  }

  private addAids(): void {
    const { x, lu, pattern } = this.system;
    if (this.leak > 0) tieNets(this.system, this.leak, this.anchor);
    for (const { plus, minus, row, by } of this.weakened) {
      lu.rhs[row] += by * ((x[plus] ?? 0) - (x[minus] ?? 0));
      if (plus >= 0) lu.values[pattern.find(row, plus)] += by;
      if (minus >= 0) lu.values[pattern.find(row, minus)] -= by;
    }
    for (const { plus, minus, value, stiffness = STIFFNESS } of this.holds) {
      const miss = (x[plus] ?? 0) - (x[minus] ?? 0) - value;
      for (const [row, other, sign] of [
        [plus, minus, 1],
        [minus, plus, -1],
      ]) {
        if (row < 0) continue;
        lu.rhs[row] += sign * stiffness * miss;
        lu.values[pattern.find(row, row)] += stiffness;
        if (other >= 0) lu.values[pattern.find(row, other)] -= stiffness;
      }
    }
  }
}
