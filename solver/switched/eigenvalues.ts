import type { Complex } from '../control/complex.ts';
import { eigenvalues } from '../control/roots.ts';

/** What a mode that has died leaves behind. Balancing a matrix with such entries would overflow. */
const VANISHED = 1e-100;

/** Of a square matrix that is stored row by row, the smallest first. */
export function eigenvaluesOf(matrix: Float64Array, size: number): Complex[] {
  const entries = Array.from(matrix, (entry) => (Math.abs(entry) < VANISHED ? 0 : entry));
  return eigenvalues(Array.from({ length: size }, (_, row) => entries.slice(row * size, (row + 1) * size)));
}
