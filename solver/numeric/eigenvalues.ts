import { EigenvalueDecomposition } from 'ml-matrix';
import { type Complex, magnitude } from './complex.ts';

/** Scales the states by powers of two until each row is about as large as its column. The eigenvalues stay. */
function balance(matrix: number[][]): void {
  const order = matrix.length;
  for (let pass = 0, changed = true; changed && pass < 20; pass++) {
    changed = false;
    for (let k = 0; k < order; k++) {
      let row = 0;
      let column = 0;
      for (let other = 0; other < order; other++) {
        if (other === k) continue;
        row += Math.abs(matrix[k][other]);
        column += Math.abs(matrix[other][k]);
      }
      if (row < 4 * column && column < 4 * row) continue;
      // A state that nothing drives, or that drives nothing, has its own entry as its eigenvalue.
      const isApart = row === 0 || column === 0;
      const scale = 2 ** Math.round(Math.log2(row / column) / 2);
      for (let other = 0; other < order; other++) {
        if (other === k) continue;
        matrix[k][other] = isApart ? 0 : matrix[k][other] / scale;
        matrix[other][k] = isApart ? 0 : matrix[other][k] * scale;
      }
      changed ||= row + column > 0;
    }
  }
}

export const bySize = (a: Complex, b: Complex): number => magnitude(a) - magnitude(b) || b.im - a.im;

/** The smallest first. It spoils the matrix. */
export function eigenvalues(matrix: number[][]): Complex[] {
  if (matrix.length === 0) return [];
  balance(matrix);
  const { realEigenvalues, imaginaryEigenvalues } = new EigenvalueDecomposition(matrix);
  return realEigenvalues.map((re, k) => ({ re, im: imaginaryEigenvalues[k] })).sort(bySize);
}

/** What a mode that has died leaves behind. Balancing a matrix with such entries would overflow. */
const VANISHED = 1e-100;

/** Of a square matrix that is stored row by row, the smallest first. */
export function eigenvaluesOf(matrix: Float64Array, size: number): Complex[] {
  const entries = Array.from(matrix, (entry) => (Math.abs(entry) < VANISHED ? 0 : entry));
  return eigenvalues(Array.from({ length: size }, (_, row) => entries.slice(row * size, (row + 1) * size)));
}
