import { gaussJordan } from './gauss-jordan.ts';

/** 2⁴⁰ steps outlast a pole twelve decades slower than the others. */
const MOST_SQUARINGS = 40;
/** Powers that grow beyond this lose digits, and prove nothing. */
const LARGEST_NORM = 1e6;

/** out = matrix², and its largest row sum. */
function square(matrix: readonly number[], out: number[], n: number): number {
  let norm = 0;
  for (let row = 0; row < n; row++) {
    let rowSum = 0;
    for (let column = 0; column < n; column++) {
      let sum = 0;
      for (let k = 0; k < n; k++) sum += matrix[row * n + k] * matrix[k * n + column];
      out[row * n + column] = sum;
      rowSum += Math.abs(sum);
    }
    norm = Math.max(norm, rowSum);
  }
  return norm;
}

/**
 * True only if every solution of x' = A·x dies away; false proves nothing. It costs a fraction of the eigenvalues.
 * The trapezoidal step (ω − A)⁻¹·(ω + A) maps the left half-plane into the unit circle for any ω > 0,
 * and no eigenvalue of a matrix is larger than its norm: so a power of the step with a small norm is a proof.
 */
export function provesDecay(A: readonly (readonly number[])[]): boolean {
  const n = A.length;
  // The step is quickest for poles near ω, so that is put in the middle of the rows' sizes.
  let omega = 1;
  for (const row of A) omega *= row.reduce((sum, entry) => sum + Math.abs(entry), 0) ** (1 / n);
  const equations = new Float64Array(2 * n * n);
  for (let row = 0; row < n; row++) {
    for (let column = 0; column < n; column++) {
      const diagonal = row === column ? omega : 0;
      equations[2 * n * row + column] = diagonal - A[row][column];
      equations[2 * n * row + n + column] = diagonal + A[row][column];
    }
  }
  let power: number[] = [];
  for (const row of gaussJordan(equations, 2 * n, n)) {
    if (row < 0) return false;
    for (let column = 0; column < n; column++) power.push(equations[2 * n * row + n + column]);
  }
  let spare = [...power];
  for (let count = 0; count < MOST_SQUARINGS; count++) {
    const norm = square(power, spare, n);
    if (!(norm >= 0.5 && norm < LARGEST_NORM)) return norm < 0.5;
    [power, spare] = [spare, power];
  }
  return false;
}
