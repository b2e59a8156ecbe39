import type { Circuit } from '../circuit/circuit.ts';
import { refusal } from '../circuit/diagnostic.ts';
import { pointsOf } from '../circuit/ranges.ts';
import { Values } from '../circuit/values.ts';
import type { DesignSweep, Study, Tolerance } from '../schematic/design.ts';
import { readRange } from '../schematic/fields.ts';
import {
  deviated,
  type Factor,
  factorOf,
  likelyTargets,
  refuseRepeats,
  type TolerancedFactor,
  tolerancedFactor,
} from './factors.ts';
import type { Column } from './points.ts';
import { deviations } from './random.ts';

// Which points each kind of study visits. All of these throw a Refusal where the study is not well set up.

export interface SweepAxis {
  readonly values: Float64Array;
  readonly logarithmic: boolean;
}

export interface Plan {
  readonly factors: readonly Factor[];
  readonly count: number;
  /** A value for each factor. */
  valuesAt(point: number): readonly number[];
  /** A sweep's values; the last axis runs fastest. */
  readonly axes?: readonly SweepAxis[];
  /** The sensitivities that chose the corners: for each measurement's name, how far each factor alone moves it. */
  readonly swings?: ReadonlyMap<string, Float64Array>;
}

export const MOST_POINTS = 1_000_000;
/** 4,096 corners. */
export const MOST_FOR_ALL_CORNERS = 12;

export function sweepPlan(circuit: Circuit, sweeps: readonly DesignSweep[]): Plan {
  const factors = sweeps.map(({ target }) => factorOf(circuit, target));
  refuseRepeats(circuit, factors);
  const axes = sweeps.map(({ target, range }) => {
    const what = `The sweep of ${target.trim()}`;
    return {
      values: pointsOf(readRange(range, what), new Values(circuit), what),
      logarithmic: range.scale === 'decade',
    };
  });
  const count = axes.reduce((product, { values }) => product * values.length, 1);
  if (count > MOST_POINTS) throw refusal(`A study can have ${MOST_POINTS.toLocaleString('en')} points at most.`);
  const [{ values: outer }, inner] = axes;
  const across = inner?.values.length ?? 1;
  const valuesAt = (point: number): number[] =>
    inner ? [outer[Math.floor(point / across)], inner.values[point % across]] : [outer[point]];
  return { factors, count, valuesAt, axes };
}

/** Without tolerances, a sensitivity study moves every value of the circuit by one per cent. */
export function tolerancedFactors(circuit: Circuit, given: readonly Tolerance[], study: Study): TolerancedFactor[] {
  const onePercent = (target: string): Tolerance => ({ target, percent: 1, distribution: 'uniform' });
  const tolerances =
    given.length === 0 && study.kind === 'sensitivity' ? likelyTargets(circuit).map(onePercent) : given;
  const factors = tolerances
    .filter(({ percent }) => percent > 0)
    .map((tolerance) => tolerancedFactor(circuit, tolerance));
  if (factors.length === 0) throw refusal('No value has a tolerance, so there is nothing to vary.');
  refuseRepeats(circuit, factors);
  return factors;
}

export function monteCarloPlan(
  circuit: Circuit,
  factors: readonly TolerancedFactor[],
  count: number,
  seed: number,
): Plan {
  const draws = factors.map(({ tolerance }) => deviations(seed, tolerance));
  return {
    factors,
    count,
    valuesAt: (run) =>
      deviated(
        circuit,
        factors,
        draws.map((draw) => draw(run)),
      ),
  };
}

/** `side` is −1 or 1 for a factor at an end of its tolerance, and 0 for one at its nominal value. */
export function planBySides(
  circuit: Circuit,
  factors: readonly TolerancedFactor[],
  count: number,
  side: (point: number, factor: number) => number,
): Plan {
  const fractionsAt = (point: number): number[] =>
    factors.map(({ tolerance }, k) => (side(point, k) * tolerance.percent) / 100);
  return { factors, count, valuesAt: (point) => deviated(circuit, factors, fractionsAt(point)) };
}

/** Factor k alone is low at point 2k, and high at point 2k + 1. */
export const oneAtATime = (circuit: Circuit, factors: readonly TolerancedFactor[]): Plan =>
  planBySides(circuit, factors, 2 * factors.length, (point, k) => (point >> 1 === k ? 2 * (point & 1) - 1 : 0));

export const allCorners = (circuit: Circuit, factors: readonly TolerancedFactor[]): Plan =>
  planBySides(circuit, factors, 2 ** factors.length, (point, k) => 2 * ((point >> k) & 1) - 1);

/**
 * For each measurement, the two corners that its slopes, measured `oneAtATime`, point to. These are its extremes
 * as long as it is monotonic in each value.
 */
export function directedCorners(
  circuit: Circuit,
  factors: readonly TolerancedFactor[],
  slopes: readonly Column[],
): Plan {
  const swings = slopes.map(({ values }) => Float64Array.from(factors, (_, k) => values[2 * k + 1] - values[2 * k]));
  const side = (point: number, k: number): number => (2 * (point & 1) - 1) * (swings[point >> 1][k] < 0 ? -1 : 1);
  return {
    ...planBySides(circuit, factors, 2 * slopes.length, side),
    swings: new Map(slopes.map(({ name }, index) => [name, swings[index]])),
  };
}
