import { hasLimits } from '../compare/measuring.ts';
import type { Factor } from './factors.ts';
import type { Column } from './points.ts';
import type { StudyColumn, StudyResult } from './study.ts';

export interface Extreme {
  readonly value: number;
  readonly point: number;
}

export interface Spread {
  /** Of the points that have a value. */
  readonly count: number;
  readonly mean: number;
  /** The sample's standard deviation. */
  readonly deviation: number;
  readonly lowest: Extreme;
  readonly highest: Extreme;
}

/** A spread below this share of the values is the solver's rounding, not the circuit. */
const ROUNDING = 1e-10;

/** Undefined where no point has a value. Values that differ only by rounding have one extreme, and no deviation. */
export function spreadOf({ values }: Column): Spread | undefined {
  let [count, mean, squares, lowest, highest] = [0, 0, 0, -1, -1];
  for (const [point, value] of values.entries()) {
    if (Number.isNaN(value)) continue;
    // Welford's update keeps its digits where the spread is small beside the mean.
    const step = value - mean;
    mean += step / ++count;
    squares += step * (value - mean);
    if (count === 1 || value < values[lowest]) lowest = point;
    if (count === 1 || value > values[highest]) highest = point;
  }
  if (count === 0) return undefined;
  const extreme = (point: number): Extreme => ({ point, value: values[point] });
  if (values[highest] - values[lowest] <= ROUNDING * Math.abs(mean)) {
    return { count, mean, deviation: 0, lowest: extreme(lowest), highest: extreme(lowest) };
  }
  const deviation = Math.sqrt(squares / Math.max(count - 1, 1));
  return { count, mean, deviation, lowest: extreme(lowest), highest: extreme(highest) };
}

/** A value that makes less than this share of the distance between the extremes does not matter to them. */
const NEGLIGIBLE = 1e-3;

/** Of a study of corners: for each factor, whether the other end of its tolerance would change the result at a corner. */
export function mattersAt({ factors }: StudyResult, column: StudyColumn, point: number): boolean[] {
  const { values, swings } = column;
  const spread = spreadOf(column);
  const least = spread
    ? Math.max(NEGLIGIBLE * (spread.highest.value - spread.lowest.value), ROUNDING * Math.abs(spread.mean))
    : 0;
  // Bit k of a corner's number is the side of factor k. A side that has no result, NaN, does matter.
  return factors.map((_, k) => !(Math.abs(swings ? swings[k] : values[point ^ (1 << k)] - values[point]) <= least));
}

/** A point with no value is outside any limit. */
export function withinLimits(column: Column, point: number): boolean {
  const { values, min = -Infinity, max = Infinity } = column;
  return !hasLimits(column) || (values[point] >= min && values[point] <= max);
}

export interface Yield {
  readonly passed: number;
  readonly count: number;
  /** Wilson's 95 % interval for the share that passes, from 0 to 1. */
  readonly interval: readonly [number, number];
}

const Z95 = 1.959964;

/** How many points ran, and met the limits of all these columns. Undefined if none of them has limits. */
export function yieldOf(result: StudyResult, columns: readonly Column[] = result.columns): Yield | undefined {
  if (!columns.some(hasLimits)) return undefined;
  const { count } = result;
  const failed = new Set(result.remarks.filter((remark) => remark.failed).map(({ point }) => point));
  let passed = 0;
  for (let point = 0; point < count; point++) {
    if (!failed.has(point) && columns.every((column) => withinLimits(column, point))) passed++;
  }
  const centre = passed + Z95 ** 2 / 2;
  const half = Z95 * Math.sqrt((passed * (count - passed)) / count + Z95 ** 2 / 4);
  const share = (runs: number): number => Math.min(Math.max(runs / (count + Z95 ** 2), 0), 1);
  return { passed, count, interval: [share(centre - half), share(centre + half)] };
}

export interface Bin {
  readonly from: number;
  readonly to: number;
  readonly count: number;
  /** How many of those are outside the limits. */
  readonly outside: number;
  /** The first point in it. */
  readonly point?: number;
}

export function histogramOf(column: Column): Bin[] {
  const spread = spreadOf(column);
  if (!spread) return [];
  const [from, to] = [spread.lowest.value, spread.highest.value];
  // Rice's rule.
  const length = to > from ? Math.min(Math.ceil(2 * Math.cbrt(spread.count)), 60) : 1;
  const width = (to - from) / length;
  const bins = Array.from({ length }, (_, k) => ({
    from: from + k * width,
    to: from + (k + 1) * width,
    count: 0,
    outside: 0,
    point: undefined as number | undefined,
  }));
  for (const [point, value] of column.values.entries()) {
    if (Number.isNaN(value)) continue;
    const bin = bins[width > 0 ? Math.min(Math.floor((value - from) / width), length - 1) : 0];
    bin.count++;
    bin.point ??= point;
    if (!withinLimits(column, point)) bin.outside++;
  }
  return bins;
}

export interface Sensitivity {
  readonly factor: Factor;
  /** The measurement with this value alone at each end of its tolerance; NaN where that failed. */
  readonly low: Extreme;
  readonly high: Extreme;
  /** Per cent of the measurement for one per cent of the value, by a central difference; NaN at a nominal of zero. */
  readonly relative: number;
}

/** Of a sensitivity study, the value that moves the measurement most first. One that breaks it comes before all. */
export function sensitivitiesOf(
  { factors }: StudyResult,
  { values, nominal = Number.NaN }: StudyColumn,
): Sensitivity[] {
  const reach = ({ low, high }: Sensitivity): number => {
    const span = Math.max(low.value, high.value, nominal) - Math.min(low.value, high.value, nominal);
    return Number.isNaN(span) ? Number.MAX_VALUE : span;
  };
  return factors
    .map((factor, k) => {
      const [low, high] = [2 * k, 2 * k + 1].map((point) => ({ point, value: values[point] }));
      const relative = (high.value - low.value) / nominal / ((2 * (factor.tolerance?.percent ?? 0)) / 100);
      return { factor, low, high, relative: Number.isFinite(relative) ? relative : Number.NaN };
    })
    .sort((a, b) => reach(b) - reach(a));
}

/** The remarks, with those that differ only in their numbers counted as one. Failures come first. */
export function groupedRemarks({ remarks }: StudyResult) {
  const groups = new Map<string, { failed: boolean; message: string; point: number; count: number }>();
  for (const remark of remarks) {
    const key = remark.message.replace(/(?<![\p{L}\d_])-?\d[\d.e+-]*( [fpnµmkMG]?)?/gu, '');
    const group = groups.get(key) ?? { ...remark, count: 0 };
    groups.set(key, { ...group, count: group.count + 1 });
  }
  return [...groups.values()].sort((a, b) => Number(b.failed) - Number(a.failed));
}

/** The first measurement that changes by more than 0.01 %, which a regulator's output does not; else the first. */
export const firstThatMoves = <Column extends { readonly values: Float64Array }>(columns: readonly Column[]): Column =>
  columns.find(({ values }) => {
    const reference = values.find(Number.isFinite) ?? 0;
    return values.some((value) => Math.abs(value - reference) > 1e-4 * Math.abs(reference));
  }) ?? columns[0];
