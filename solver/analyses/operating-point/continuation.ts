import type { System } from '../../compile/system.ts';
import { RATE_GAIN } from '../../numeric/dae.ts';
import { type DcSolver, ITERATIONS } from './dc-solver.ts';

/** In seconds: from below a converter's fastest time constant to where no capacitor conducts any more. */
const TIME_STEP = { first: 1e-9, last: 1e9 };
/** What a time step is multiplied by. An easy one takes no more than `EASY_ITERATIONS`. */
const GROWTH = { easy: 4, hard: 1.5, failed: 1 / 5 };
const EASY_ITERATIONS = 5;
/** Hard steps alone cross the range in about a hundred; the rest is for failures. */
const MOST_TIME_STEPS = 600;
/** So many shorten the step by nine decades. */
const MOST_FAILURES_IN_A_ROW = 13;

/**
 * Pseudo-transient continuation: follows the circuit by backward Euler, with steps that grow without bound. Those damp
 * even an unstable circuit, so x ends near a root whether that is stable or not. `stray` farads are put on every net.
 */
export function pseudoTransient(solver: DcSolver, stray = 0): void {
  const { system, newton, aids } = solver;
  const { x, states, history, clock } = system;
  const last = x.slice();
  let step = TIME_STEP.first;
  let failures = 0;
  for (let count = 0; count < MOST_TIME_STEPS && step < TIME_STEP.last && failures < MOST_FAILURES_IN_A_ROW; count++) {
    system.updateStates();
    clock[RATE_GAIN] = 1 / step;
    for (let k = 0; k < states.length; k++) history[k] = -states[k] / step;
    solver.aids = { ...aids, gmin: stray / step, anchor: last };
    if (solver.solveAided(count === 0 ? ITERATIONS.fromAfar : ITERATIONS.onAPath)) {
      last.set(x);
      step *= newton.iterations <= EASY_ITERATIONS ? GROWTH.easy : GROWTH.hard;
      failures = 0;
    } else {
      x.set(last);
      step *= GROWTH.failed;
      failures++;
    }
  }
  clock[RATE_GAIN] = 0;
  history.fill(0);
  solver.aids = aids;
}

/** Equations that are easy where the homotopy parameter λ is 0, and nearly the true ones where it is 1. */
export interface Homotopy {
  deform(lambda: number): void;
  /** In λ. A stride doubles up to this after a success, and is quartered after a failure. */
  readonly longestStride: number;
  /** The path slows down wherever a limiter saturates, which may hide a narrow range of regulation. */
  readonly isWary?: boolean;
}

/**
 * As fractions of the longest stride. A leap that `finest` does not remove is a fold of the path, and is taken.
 * A wary path has to find a range as narrow as one over a loop's gain, so it has an absolute bound.
 * Where Newton's method fails even on a stride `STUCK` times the finest, a pseudo-transient goes `detour` further.
 */
const STRIDE = { finest: 1e-3, detour: 1 / 8 };
const FINEST_WARY_STRIDE = 1e-8;
const STUCK = 1 / 30;
const MOST_DETOURS = 3;
const MOST_STRIDES = 300;
/** A net above `high` times the highest voltage that keeps less than `kept` of its own has changed branches. */
const LEAP = { high: 0.1, kept: 0.6 };

function hasLeapt({ x, netCount }: System, last: Float64Array): boolean {
  const nets = last.subarray(0, netCount);
  const highest = nets.reduce((most, volts) => Math.max(most, Math.abs(volts)), 0);
  return nets.some((volts, k) => Math.abs(volts) > LEAP.high * highest && x[k] / volts < LEAP.kept);
}

/** Whether a limiter has come to a bound at which it was not before. */
const hasSaturated = ({ guards, positions }: System, last: Float64Array): boolean =>
  guards.some(
    ({ kind }, k) => kind === 'band' && ((positions[k] > 1 && last[k] <= 1) || (positions[k] < 0 && last[k] >= 0)),
  );

/** Follows a root from λ = 0 as far as it can, and solves the true equations from there. */
export function follow(solver: DcSolver, { deform, longestStride, isWary }: Homotopy): boolean {
  const { system } = solver;
  const { x, positions } = system;
  const last = x.slice();
  const solveAt = (lambda: number, iterations: number): boolean => {
    deform(lambda);
    return solver.solveAided(iterations);
  };
  /** Where Newton's method cannot get from the last point, the circuit's own motion may. */
  const detourTo = (lambda: number): boolean => {
    x.set(last);
    deform(lambda);
    pseudoTransient(solver);
    return solveAt(lambda, ITERATIONS.fromAfar);
  };
  if (!solveAt(0, ITERATIONS.fromAfar) && !detourTo(0)) return false;
  last.set(x);
  const lastPositions = positions.slice();
  const finest = isWary ? FINEST_WARY_STRIDE : STRIDE.finest * longestStride;
  const detour = STRIDE.detour * longestStride;
  let detours = 0;
  for (let reached = 0, stride = longestStride, count = 0; reached < 1 && count < MOST_STRIDES; count++) {
    const isStuck = stride < STUCK * finest;
    const lambda = Math.min(reached + (isStuck ? detour : stride), 1);
    const converged = isStuck ? detours++ < MOST_DETOURS && detourTo(lambda) : solveAt(lambda, ITERATIONS.onAPath);
    const isSmooth = converged && !hasLeapt(system, last) && !(isWary && hasSaturated(system, lastPositions));
    if (isSmooth || (converged && stride < finest)) {
      reached = lambda;
      stride = isStuck ? detour : Math.min(2 * stride, longestStride);
      last.set(x);
      lastPositions.set(positions);
    } else {
      x.set(last);
      if (isStuck) break;
      stride /= 4;
    }
  }
  return solver.solveUnaided();
}
