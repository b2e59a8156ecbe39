import type { Elimination } from './pivot-order.ts';

/** The arrays that one elimination works on. Complex ones hold re and im in turn. */
export interface LuArrays {
  readonly values: Float64Array;
  /** By slot. A pivot's slot holds its reciprocal. */
  readonly factors: Float64Array;
  /** By lower entry: what turns a multiplier into that of the row-scaled matrix. */
  readonly weights: Float64Array;
  readonly rhs: Float64Array;
  readonly solution: Float64Array;
}

export interface LuRoutines {
  /** values → factors. False if a pivot has degraded. */
  factor(): boolean;
  /** rhs → solution; rhs is spoilt. */
  substitute(): void;
}

/** Scaled multipliers may add up to this before the pivots are chosen afresh. */
export const GROWTH_LIMIT = 1e6;

function factorReal(order: Elimination, { values, factors: a, weights }: LuArrays): boolean {
  const { pivotSlot, lowerStart, lowerSlot, upperStart, upperSlot, targets } = order;
  a.set(values);
  a.fill(0, values.length);
  let growth = 0;
  for (let step = 0, next = 0; step < pivotSlot.length; step++) {
    const inverse = 1 / a[pivotSlot[step]];
    a[pivotSlot[step]] = inverse;
    // An infinite reciprocal makes the growth NaN.
    growth += 0 * inverse;
    for (let l = lowerStart[step]; l < lowerStart[step + 1]; l++) {
      const multiplier = a[lowerSlot[l]] * inverse;
      a[lowerSlot[l]] = multiplier;
      growth += Math.abs(multiplier) * weights[l];
      for (let u = upperStart[step]; u < upperStart[step + 1]; u++) a[targets[next++]] -= multiplier * a[upperSlot[u]];
    }
  }
  return growth < GROWTH_LIMIT;
}

function substituteReal(order: Elimination, { factors: a, rhs, solution }: LuArrays): void {
  const { pivotRow, pivotColumn, pivotSlot, lowerStart, lowerSlot, lowerRow, upperStart, upperSlot, upperColumn } =
    order;
  for (let step = 0; step < pivotRow.length; step++) {
    const known = rhs[pivotRow[step]];
    if (known === 0) continue;
    for (let l = lowerStart[step]; l < lowerStart[step + 1]; l++) rhs[lowerRow[l]] -= a[lowerSlot[l]] * known;
  }
  for (let step = pivotRow.length - 1; step >= 0; step--) {
    let rest = rhs[pivotRow[step]];
    for (let u = upperStart[step]; u < upperStart[step + 1]; u++) rest -= a[upperSlot[u]] * solution[upperColumn[u]];
    solution[pivotColumn[step]] = rest * a[pivotSlot[step]];
  }
}

/** out[at] −= a[i]·b[j], in complex numbers. */
function subtractProduct(out: Float64Array, at: number, a: Float64Array, i: number, b: Float64Array, j: number): void {
  out[2 * at] -= a[2 * i] * b[2 * j] - a[2 * i + 1] * b[2 * j + 1];
  out[2 * at + 1] -= a[2 * i] * b[2 * j + 1] + a[2 * i + 1] * b[2 * j];
}

/** out[at] = a[i]·b[j], in complex numbers. */
function setProduct(out: Float64Array, at: number, a: Float64Array, i: number, b: Float64Array, j: number): void {
  const re = a[2 * i] * b[2 * j] - a[2 * i + 1] * b[2 * j + 1];
  out[2 * at + 1] = a[2 * i] * b[2 * j + 1] + a[2 * i + 1] * b[2 * j];
  out[2 * at] = re;
}

function factorComplex(order: Elimination, { values, factors: a, weights }: LuArrays): boolean {
  const { pivotSlot, lowerStart, lowerSlot, upperStart, upperSlot, targets } = order;
  a.set(values);
  a.fill(0, values.length);
  let growth = 0;
  for (let step = 0, next = 0; step < pivotSlot.length; step++) {
    const pivot = pivotSlot[step];
    const scale = 1 / (a[2 * pivot] * a[2 * pivot] + a[2 * pivot + 1] * a[2 * pivot + 1]);
    a[2 * pivot] *= scale;
    a[2 * pivot + 1] *= -scale;
    growth += 0 * scale;
    for (let l = lowerStart[step]; l < lowerStart[step + 1]; l++) {
      const lower = lowerSlot[l];
      setProduct(a, lower, a, lower, a, pivot);
      growth += (Math.abs(a[2 * lower]) + Math.abs(a[2 * lower + 1])) * weights[l];
      for (let u = upperStart[step]; u < upperStart[step + 1]; u++) {
        subtractProduct(a, targets[next++], a, lower, a, upperSlot[u]);
      }
    }
  }
  return growth < GROWTH_LIMIT;
}

function substituteComplex(order: Elimination, { factors: a, rhs, solution }: LuArrays): void {
  const { pivotRow, pivotColumn, pivotSlot, lowerStart, lowerSlot, lowerRow, upperStart, upperSlot, upperColumn } =
    order;
  for (let step = 0; step < pivotRow.length; step++) {
    for (let l = lowerStart[step]; l < lowerStart[step + 1]; l++) {
      subtractProduct(rhs, lowerRow[l], a, lowerSlot[l], rhs, pivotRow[step]);
    }
  }
  for (let step = pivotRow.length - 1; step >= 0; step--) {
    for (let u = upperStart[step]; u < upperStart[step + 1]; u++) {
      subtractProduct(rhs, pivotRow[step], a, upperSlot[u], solution, upperColumn[u]);
    }
    setProduct(solution, pivotColumn[step], rhs, pivotRow[step], a, pivotSlot[step]);
  }
}

/** Runs an elimination by looping over its lists: for any size, and at no cost to set up. */
export function loopRoutines(order: Elimination, arrays: LuArrays, width: 1 | 2): LuRoutines {
  return width === 1
    ? { factor: () => factorReal(order, arrays), substitute: () => substituteReal(order, arrays) }
    : { factor: () => factorComplex(order, arrays), substitute: () => substituteComplex(order, arrays) };
}
