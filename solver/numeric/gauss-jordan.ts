import { DenseMatrix } from './dense-matrix.ts';

/** A few hundred roundings. A switch's RON beside its ROFF must stay above it. */
const CANCELLED = 5e-14;

/**
 * Brings the first `unknowns` columns of a dense matrix to reduced echelon form, in place, and gives the row that
 * solves for each unknown, or -1 for one that is free. The other rows are left with zeros in those columns.
 * Rank is judged by cancellation alone, so it does not depend on the units of rows or columns.
 */
export function gaussJordan(matrix: Float64Array, width: number, unknowns: number): Int32Array {
  const height = matrix.length / width;
  const dense = new DenseMatrix(matrix, CANCELLED);
  const rowSizes = new Float64Array(height);
  for (let row = 0; row < height; row++) {
    for (let column = 0; column < unknowns; column++) {
      rowSizes[row] = Math.max(rowSizes[row], Math.abs(matrix[row * width + column]));
    }
  }
  const rowOf = new Int32Array(unknowns).fill(-1);
  const isTaken = new Uint8Array(height);

  for (let unknown = 0; unknown < unknowns; unknown++) {
    let pivot = -1;
    for (let row = 0, best = 0; row < height; row++) {
      const entry = Math.abs(matrix[row * width + unknown]);
      if (isTaken[row] || !(entry > best * rowSizes[row])) continue;
      best = entry / rowSizes[row];
      pivot = row;
    }
    if (pivot < 0) continue;
    rowOf[unknown] = pivot;
    isTaken[pivot] = 1;
    const first = pivot * width;
    const divisor = matrix[first + unknown];
    const filled: number[] = [];
    for (let column = 0; column < width; column++) {
      if (matrix[first + column] === 0) continue;
      dense.divide(first + column, divisor);
      filled.push(column);
    }
    for (let row = 0; row < height; row++) {
      const factor = matrix[row * width + unknown];
      if (row !== pivot && factor !== 0) dense.subtractLine(row * width, factor, dense, first, filled);
    }
  }
  return rowOf;
}

/** Solves [A | b], which it spoils. An unknown that the equations leave free is zero. */
export function solveDense(augmented: Float64Array, size: number): Float64Array {
  const rowOf = gaussJordan(augmented, size + 1, size);
  return Float64Array.from(rowOf, (row) => (row < 0 ? 0 : augmented[row * (size + 1) + size]));
}
