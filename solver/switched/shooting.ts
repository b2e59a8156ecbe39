import { allFinite } from '../analyses/recorder.ts';
import { collecting } from '../circuit/check.ts';
import { topLevelName } from '../circuit/circuit.ts';
import { error, Refusal } from '../circuit/diagnostic.ts';
import { solveDense } from '../numeric/gauss-jordan.ts';
import { type Cycle, nudged, type Passage, sizeOf } from './cycle.ts';
import type { Snapshot } from './motion.ts';

/** The Newton step, relative to each state, that is the last. */
const SETTLED = { exact: 1e-8, integrated: 1e-6 };
/** Where rounding keeps the steps from getting that small, this many times as much will do. */
const NOISE_ALLOWANCE = 100;
/** Each costs two periods in every iteration. */
const MOST_STATES = 300;
const MOST_ITERATIONS = 30;
/** Relative to each state. An amplifier that has lost its feedback asks for far more. */
const LONGEST_STEP = 2;
const SHORTEST_FRACTION = 1 / 64;
const CENTRINGS = 2;
/** The cycles that are simply run before each further attempt. */
const RUN_UPS = [1, 8, 64, 512, 4096];

/** A periodic steady state. */
export interface Orbit {
  readonly cycle: Cycle;
  readonly start: Snapshot;
  /** How the carried states at the end of a period follow those at its start, row by row. */
  readonly monodromy: Float64Array;
}

/** By central differences, which take in how the events move. */
export function monodromyAt(cycle: Cycle, point: Snapshot, coarseness = 1): Float64Array {
  const { carried } = cycle;
  const matrix = new Float64Array(carried.length ** 2);
  carried.forEach((state, column) => {
    cycle.simulator.onProgress?.();
    const by = coarseness * cycle.nudgeFor(point.states[state]);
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
  // A cycle that shrinks to nothing changes nothing either, so a short one is judged by its rate of change.
  const missOf = (start: Snapshot, { end, duration }: Passage): number =>
    lengthOf(carried.map((state) => end.states[state] - start.states[state])) *
    Math.max(cycle.simulator.plant.period / duration, 1);
  const along = (step: Float64Array, fraction: number, from = point, { end } = passage): Snapshot => {
    const states = from.states.slice();
    for (const [k, state] of carried.entries()) states[state] += fraction * step[k];
    return { states, flags: end.flags };
  };

  for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
    const settled = cycle.simulator.isExact ? SETTLED.exact : SETTLED.integrated;
    const monodromy = monodromyAt(cycle, point);
    const step = newtonStep(cycle, monodromy, point, passage);
    if (!allFinite(step) || !allFinite(monodromy)) return undefined;
    // A state that only drifts has no step, so the miss counts too.
    const miss = missOf(point, passage);
    const length = Math.max(lengthOf(step), miss);
    if (length < settled) return { cycle, start: along(step, 1), monodromy };
    const longest = Math.min(LONGEST_STEP / length, 1);
    let next: [Snapshot, Passage] | undefined;
    for (let fraction = longest; fraction >= SHORTEST_FRACTION * longest; fraction /= 2) {
      const trial = along(step, fraction);
      const onward = collecting([], () => cycle.pass(trial));
      if (!onward) continue;
      const nextStep = newtonStep(cycle, monodromy, trial, onward);
      const [nextLength, nextMiss] = [lengthOf(nextStep), missOf(trial, onward)];
      // One step has done it where the map is linear, and the monodromy then holds here too.
      if (Math.max(nextLength, nextMiss) < settled)
        return { cycle, start: along(nextStep, 1, trial, onward), monodromy };
      const shrink = 1 - fraction / 4;
      const isBetter = nextLength < shrink * lengthOf(step) || nextMiss < shrink * miss;
      if (!isBetter && length < NOISE_ALLOWANCE * settled) return { cycle, start: along(step, 0), monodromy };
      // Where no step is better a bend lies in the way, and the longest one crosses it.
      if (isBetter || !next) next = [trial, onward];
      if (isBetter) break;
    }
    if (!next) return undefined;
    [point, passage] = next;
  }
  return undefined;
}

/** A period starts at one end of the ripple. This shifts the start until the states' means are those of `means`. */
function centred(cycle: Cycle, means: Snapshot): Snapshot {
  const { prepared, scales, period } = cycle.simulator.plant;
  const { system } = prepared;
  let point = means;
  for (let round = 0; round < CENTRINGS; round++) {
    const sums = new Float64Array(scales.length);
    const sample = (_: number, weight: number): void => {
      system.updateStates();
      for (let k = 0; k < sums.length; k++) sums[k] += weight * system.states[k];
    };
    const { duration } = cycle.pass(point, { step: period, integrates: true, sample });
    const states = point.states.map((state, k) => state + means.states[k] - sums[k] / (duration * scales[k]));
    point = { states, flags: means.flags };
  }
  return cycle.conformed(point);
}

/** Finds the periodic steady state near the averaged states `means`, stable or not. Throws a Refusal. */
export function findOrbit(cycle: Cycle, means: Snapshot): Orbit {
  if (cycle.carried.length > MOST_STATES) {
    const count = `${cycle.carried.length} inductors, capacitors and other states`;
    throw new Refusal(
      error(
        `The switched circuit has ${count}, and a steady state is sought for ${MOST_STATES} at most: run a transient.`,
      ),
    );
  }
  const near = collecting([], () => shoot(cycle, centred(cycle, means)));
  if (near) return near;
  let point = means;
  for (const cycles of RUN_UPS) {
    for (let count = 0; count < cycles; count++) {
      point = cycle.pass(point).end;
      if (count % 64 === 63) cycle.simulator.onProgress?.();
      if (cycle.hasStopped) break;
    }
    const orbit = allFinite(point.states) && collecting([], () => shoot(cycle, point));
    if (orbit) return orbit;
  }
  const parts = cycle.simulator.plant.gear.blocks.map(({ instance }) => topLevelName(instance));
  const advice = 'It may skip pulses, oscillate or run away: run a switched transient to see what it does.';
  throw new Refusal(
    error(`The switched circuit does not settle to a state that repeats each period. ${advice}`, { parts }),
  );
}
