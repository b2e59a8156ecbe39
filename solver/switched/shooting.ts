import { allFinite } from '../analyses/recorder.ts';
import { collecting } from '../circuit/check.ts';
import { error, Refusal } from '../circuit/diagnostic.ts';
import { solveDense } from '../numeric/gauss-jordan.ts';
import { type Cycle, nudged, type Passage, sizeOf } from './cycle.ts';
import type { Snapshot } from './motion.ts';

/** The Newton step, relative to each state, that is the last. */
const SETTLED = { exact: 1e-8, integrated: 1e-6 };
/** Where rounding keeps the steps from getting that small, this many times as much will do. */
const NOISE_ALLOWANCE = 100;
const MOST_ITERATIONS = 30;
const SHORTEST_FRACTION = 1 / 64;
/** The cycles that are simply run before each attempt. */
const RUN_UPS = [1, 8, 64, 512, 4096];

/** A periodic steady state. */
export interface Orbit {
  readonly cycle: Cycle;
  readonly start: Snapshot;
  /** How the carried states at the end of a period follow those at its start, row by row. */
  readonly monodromy: Float64Array;
}

/** By central differences, which take in how the events move. */
function monodromyAt(cycle: Cycle, point: Snapshot): Float64Array {
  const { carried } = cycle;
  const matrix = new Float64Array(carried.length ** 2);
  carried.forEach((state, column) => {
    const by = cycle.nudgeFor(point.states[state]);
    const above = cycle.pass(nudged(point, state, by)).end.states;
    const below = cycle.pass(nudged(point, state, -by)).end.states;
    carried.forEach((other, row) => {
      matrix[row * carried.length + column] = (above[other] - below[other]) / (2 * by);
    });
  });
  return matrix;
}

/** Solves (1 − monodromy)·step = end − start. */
function newtonStep({ carried }: Cycle, monodromy: Float64Array, start: Snapshot, { end }: Passage): Float64Array {
  const count = carried.length;
  const equations = new Float64Array(count * (count + 1));
  carried.forEach((state, row) => {
    for (let k = 0; k < count; k++) equations[row * (count + 1) + k] = Number(k === row) - monodromy[row * count + k];
    equations[row * (count + 1) + count] = end.states[state] - start.states[state];
  });
  return solveDense(equations, count);
}

/** Newton's method on the states at the start of a period, damped so that each step shortens the next. */
function shoot(cycle: Cycle, guess: Snapshot): Orbit | undefined {
  const { carried } = cycle;
  let point = guess;
  let passage = cycle.pass(point);
  const lengthOf = (step: ArrayLike<number>): number =>
    carried.reduce((most, state, k) => Math.max(most, Math.abs(step[k]) / sizeOf(point.states[state])), 0);
  const missOf = (start: Snapshot, { end }: Passage): number =>
    lengthOf(carried.map((state) => end.states[state] - start.states[state]));
  const along = (step: Float64Array, fraction: number): Snapshot => {
    const states = point.states.slice();
    for (const [k, state] of carried.entries()) states[state] += fraction * step[k];
    return { states, flags: passage.end.flags };
  };

  for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
    cycle.simulator.onProgress?.();
    const settled = cycle.simulator.isExact ? SETTLED.exact : SETTLED.integrated;
    const monodromy = monodromyAt(cycle, point);
    const step = newtonStep(cycle, monodromy, point, passage);
    if (!allFinite(step)) return undefined;
    // A state that only drifts has no step, so the miss counts too.
    const miss = missOf(point, passage);
    const length = Math.max(lengthOf(step), miss);
    if (length < settled) return { cycle, start: along(step, 1), monodromy };
    for (let fraction = 1; ; fraction /= 2) {
      const trial = along(step, fraction);
      const onward = collecting([], () => cycle.pass(trial));
      const shrink = 1 - fraction / 4;
      const isBetter =
        onward &&
        (lengthOf(newtonStep(cycle, monodromy, trial, onward)) < shrink * lengthOf(step) ||
          missOf(trial, onward) < shrink * miss);
      if (isBetter) {
        [point, passage] = [trial, onward];
        break;
      }
      if (length < NOISE_ALLOWANCE * settled) return { cycle, start: along(step, 0), monodromy };
      if (fraction <= SHORTEST_FRACTION) return undefined;
    }
  }
  return undefined;
}

/** Finds the periodic steady state that lies near `guess`, stable or not. Throws a Refusal. */
export function findOrbit(cycle: Cycle, guess: Snapshot): Orbit {
  let point = guess;
  for (const cycles of RUN_UPS) {
    for (let count = 0; count < cycles; count++) {
      point = cycle.pass(point).end;
      if (count % 64 === 63) cycle.simulator.onProgress?.();
      if (cycle.hasStopped) break;
    }
    const orbit = allFinite(point.states) && collecting([], () => shoot(cycle, point));
    if (orbit) return orbit;
  }
  const parts = cycle.simulator.plant.gear.blocks.map(({ instance }) => instance.owner ?? instance.name);
  const advice = 'It may skip pulses, oscillate or run away: run a switched transient to see what it does.';
  throw new Refusal(
    error(`The switched circuit does not settle to a state that repeats each period. ${advice}`, { parts }),
  );
}
