import { gaussJordan } from '../numeric/gauss-jordan.ts';
import { product } from '../numeric/linear-flow.ts';
import type { Columns } from './affine.ts';

/** A linear circuit in terms of z. Matrices are stored row by row, and each has a column for each entry of z. */
export interface StateSpace {
  /** dz/dt = dynamics·z */
  readonly dynamics: Float64Array;
  /** The unknowns, then the states' rates. */
  readonly solution: Float64Array;
  /** Where the states are tied to each other or to sources: what must be added to each state to meet the ties. */
  readonly jump?: Float64Array;
}

/**
 * Solves `equations`·(x, rates, z) = 0 for x and the rates. Undefined if they have no one solution.
 *
 * An inductor in series with an open switch, or a loop of capacitors, makes the equations singular: some rows become
 * ties K·z = 0 among the states, and as many unknowns α are left free. The ties must go on holding, and K·dz/dt = 0
 * sets α. An impulse of α is also what moves states that break a tie.
 *
 * `driven` holds the rows of dynamics that belong to the drives, and zeros elsewhere.
 */
export function reduce(equations: Float64Array, columns: Columns, driven: Float64Array): StateSpace | undefined {
  const { firstRate, firstZ, stateCount, size } = columns;
  const width = firstZ + size;
  const rowOf = gaussJordan(equations, width, firstZ);
  const solution = new Float64Array(firstZ * size);
  const free: number[] = [];
  rowOf.forEach((row, unknown) => {
    if (row < 0) free.push(unknown);
    else for (let k = 0; k < size; k++) solution[unknown * size + k] = -equations[row * width + firstZ + k];
  });
  const dynamicsOf = (): Float64Array => {
    const dynamics = driven.slice();
    dynamics.set(solution.subarray(firstRate * size));
    return dynamics;
  };
  if (free.length === 0) return { dynamics: dynamicsOf(), solution };

  /** How an unknown changes with the j-th of α. */
  const response = (unknown: number, j: number): number =>
    rowOf[unknown] < 0 ? Number(unknown === free[j]) : -equations[rowOf[unknown] * width + free[j]];
  const count = free.length;
  const ties = new Float64Array(count * size);
  for (let row = 0, tie = 0; row < firstZ; row++) {
    if (!rowOf.includes(row)) ties.set(equations.subarray(row * width + firstZ, (row + 1) * width), size * tie++);
  }

  // Each row is [K·∂rates/∂α | K·dz/dt at α = 0 | K].
  const span = count + 2 * size;
  const held = new Float64Array(count * span);
  const drift = product(ties, dynamicsOf(), size);
  for (let tie = 0; tie < count; tie++) {
    for (let j = 0; j < count; j++) {
      for (let k = 0; k < stateCount; k++) held[tie * span + j] += ties[tie * size + k] * response(firstRate + k, j);
    }
    held.set(drift.subarray(tie * size, (tie + 1) * size), tie * span + count);
    held.set(ties.subarray(tie * size, (tie + 1) * size), tie * span + count + size);
  }
  const heldRowOf = gaussJordan(held, span, count);
  if (heldRowOf.includes(-1)) return undefined;

  const jump = new Float64Array(stateCount * size);
  heldRowOf.forEach((row, j) => {
    for (let unknown = 0; unknown < firstZ; unknown++) {
      const weight = response(unknown, j);
      if (weight === 0) continue;
      for (let k = 0; k < size; k++) {
        solution[unknown * size + k] -= weight * held[row * span + count + k];
        if (unknown >= firstRate)
          jump[(unknown - firstRate) * size + k] -= weight * held[row * span + count + size + k];
      }
    }
  });
  return { dynamics: dynamicsOf(), solution, jump };
}
