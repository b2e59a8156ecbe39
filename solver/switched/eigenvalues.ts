import type { Complex } from '../control/complex.ts';
import { eigenvalues } from '../control/roots.ts';

/** Of a square matrix that is stored row by row, the smallest first. */
export function eigenvaluesOf(matrix: Float64Array, size: number): Complex[] {
  return eigenvalues(Array.from({ length: size }, (_, row) => [...matrix.subarray(row * size, (row + 1) * size)]));
}
