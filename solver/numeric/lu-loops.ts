import {
  type Elimination,
  GROWTH_LIMIT,
  type LuArrays,
  type LuRoutines,
  MULTIPLY,
  type Program,
} from './elimination.ts';

/** Gives NaN if a pivot has no reciprocal, and else 0. */
function runReal(program: Program, x: Float64Array, a: Float64Array): number {
  let check = 0;
  for (let k = 0; k < program.length; k += 3) {
    const target = program[k];
    const factor = a[program[k + 1]];
    const source = program[k + 2];
    if (source >= 0) x[target] -= factor * x[source];
    else if (source === MULTIPLY) x[target] *= factor;
    else {
      x[target] = 1 / factor;
      check += 0 * x[target];
    }
  }
  return check;
}

function runComplex(program: Program, x: Float64Array, a: Float64Array): number {
  let check = 0;
  for (let k = 0; k < program.length; k += 3) {
    const target = 2 * program[k];
    const re = a[2 * program[k + 1]];
    const im = a[2 * program[k + 1] + 1];
    const source = program[k + 2];
    if (source >= 0) {
      x[target] -= re * x[2 * source] - im * x[2 * source + 1];
      x[target + 1] -= re * x[2 * source + 1] + im * x[2 * source];
    } else if (source === MULTIPLY) {
      const product = x[target] * re - x[target + 1] * im;
      x[target + 1] = x[target] * im + x[target + 1] * re;
      x[target] = product;
    } else {
      const scale = 1 / (re * re + im * im);
      x[target] = re * scale;
      x[target + 1] = -im * scale;
      check += 0 * scale;
    }
  }
  return check;
}

function factor(order: Elimination, { values, factors, weights }: LuArrays, width: 1 | 2): boolean {
  const { lowerSlots } = order;
  factors.set(values);
  factors.fill(0, values.length);
  let growth = (width === 1 ? runReal : runComplex)(order.factor, factors, factors);
  for (let l = 0; l < lowerSlots.length; l++) {
    const at = width * lowerSlots[l];
    growth += (Math.abs(factors[at]) + (width === 1 ? 0 : Math.abs(factors[at + 1]))) * weights[l];
  }
  return growth < GROWTH_LIMIT;
}

function substitute(order: Elimination, { factors, rhs, solution }: LuArrays, width: 1 | 2): void {
  const { rowOfColumn } = order;
  (width === 1 ? runReal : runComplex)(order.substitute, rhs, factors);
  for (let column = 0; column < rowOfColumn.length; column++) {
    solution[width * column] = rhs[width * rowOfColumn[column]];
    if (width === 2) solution[2 * column + 1] = rhs[2 * rowOfColumn[column] + 1];
  }
}

/** Runs an elimination by looping over its programs: for any size, and at no cost to set up. */
export const loopRoutines = (order: Elimination, arrays: LuArrays, width: 1 | 2): LuRoutines => ({
  factor: () => factor(order, arrays, width),
  substitute: () => substitute(order, arrays, width),
});
