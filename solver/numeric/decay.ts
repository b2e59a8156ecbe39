const MOST_SQUARINGS = 40;
/** Powers that grow beyond this lose digits, and prove nothing. */
const LARGEST_NORM = 1e6;

/** Solves left·X = right in place of `right`, both n × n by rows, with partial pivoting. */
function solveInPlace(left: number[], right: number[], n: number): void {
  for (let k = 0; k < n; k++) {
    let best = k;
    for (let row = k + 1; row < n; row++) if (Math.abs(left[row * n + k]) > Math.abs(left[best * n + k])) best = row;
    const scale = 1 / left[best * n + k];
    for (let column = 0; column < n; column++) {
      const ofLeft = left[best * n + column];
      const ofRight = right[best * n + column];
      left[best * n + column] = left[k * n + column];
      right[best * n + column] = right[k * n + column];
      left[k * n + column] = ofLeft * scale;
      right[k * n + column] = ofRight * scale;
    }
    for (let row = 0; row < n; row++) {
      const factor = left[row * n + k];
      if (row === k || factor === 0) continue;
      for (let column = 0; column < n; column++) {
        left[row * n + column] -= factor * left[k * n + column];
        right[row * n + column] -= factor * right[k * n + column];
      }
    }
  }
}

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
  let spare: number[] = [];
  let power: number[] = [];
  for (let row = 0; row < n; row++) {
    for (let column = 0; column < n; column++) {
      const diagonal = row === column ? omega : 0;
      spare.push(diagonal - A[row][column]);
      power.push(diagonal + A[row][column]);
    }
  }
  solveInPlace(spare, power, n);
  for (let count = 0; count < MOST_SQUARINGS; count++) {
    const norm = square(power, spare, n);
    if (!(norm >= 0.5 && norm < LARGEST_NORM)) return norm < 0.5;
    [power, spare] = [spare, power];
  }
  return false;
}
