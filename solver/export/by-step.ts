import { call, type Expr, named, num } from '../expression/expr.ts';

// A value that differs from step to step, written as one expression of the stepped parameters.

/** A value at one combination of the swept parameters. */
export interface Sample {
  readonly at: readonly number[];
  readonly value: number;
}

export const rounded = (value: number, digits: number): number => Number(value.toPrecision(digits));

/** A binary search in nested IFs, by one parameter after another. PSpice's TABLE is not in ngspice's parameters. */
function choice(parameters: readonly string[], samples: readonly Sample[], axis: number): Expr {
  if (axis === parameters.length || samples.every(({ value }) => value === samples[0].value))
    return num(samples[0].value);
  const places = [...new Set(samples.map(({ at }) => at[axis]))].sort((a, b) => a - b);
  if (places.length === 1) return choice(parameters, samples, axis + 1);
  const [below, above] = places.slice((places.length >> 1) - 1);
  const middle =
    [3, 6, 15].map((digits) => rounded((below + above) / 2, digits)).find((x) => x > below && x < above) ?? above;
  const half = (isLow: boolean): Sample[] => samples.filter(({ at }) => at[axis] < middle === isLow);
  const [low, high] = [choice(parameters, half(true), axis), choice(parameters, half(false), axis)];
  return JSON.stringify(low) === JSON.stringify(high)
    ? low
    : call('if', call('<', named(parameters[axis]), num(middle)), low, high);
}

/** Gives each sample's value at its own step, and the nearest one's in between. */
export function byStep(parameters: readonly string[], samples: readonly Sample[], digits: number): Expr {
  const shortened = samples.map(({ at, value }) => ({ at, value: rounded(value, digits) }));
  return choice(parameters, shortened, 0);
}

/**
 * A network's resistance or inductance is (a + b·x)/(1 + c·x) of any one of its parts' values x.
 * Gives that form if it meets every sample, so that the export holds between and beyond the steps as well.
 */
export function bilinearFit(parameters: readonly string[], samples: readonly Sample[]): Expr | undefined {
  if (samples.length < 4) return undefined;
  for (const [axis, parameter] of parameters.entries()) {
    const points = [...new Map(samples.map(({ at, value }) => [at[axis], value]))].sort(([a], [b]) => a - b);
    if (points.length < 4) continue;
    const [[x0, y0], [x1, y1], [x2, y2]] = [0, points.length >> 1, points.length - 1].map((k) => points[k]);
    // y = a + b·x − c·x·y at three points, less the first.
    const [p1, p2] = [x1 * y1 - x0 * y0, x2 * y2 - x0 * y0];
    const determinant = (x2 - x0) * p1 - (x1 - x0) * p2;
    const b = rounded(((y2 - y0) * p1 - (y1 - y0) * p2) / determinant, 10);
    const c = rounded(((x1 - x0) * (y2 - y0) - (x2 - x0) * (y1 - y0)) / determinant, 10);
    const offset = y0 * (1 + c * x0) - b * x0;
    const a = Math.abs(offset) < 1e-8 * Math.abs(b * x0) ? 0 : rounded(offset, 10);
    const meets = ({ at, value }: Sample): boolean =>
      Math.abs((a + b * at[axis]) / (1 + c * at[axis]) - value) <= 1e-7 * Math.abs(value);
    if (!samples.every(meets)) continue;
    const scaled = (factor: number): Expr =>
      factor === 1 ? named(parameter) : call('*', num(factor), named(parameter));
    const numerator = a === 0 ? scaled(b) : call('+', num(a), scaled(b));
    return Math.abs(c * x2) < 1e-9 ? numerator : call('/', numerator, call('+', num(1), scaled(c)));
  }
  return undefined;
}
