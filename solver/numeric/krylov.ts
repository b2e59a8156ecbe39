import type { Complex } from './complex.ts';
import { eigenvalues } from './eigenvalues.ts';
import { dot } from './linear-flow.ts';

/** A matrix that is known only by its products. */
export type Operator = (vector: Float64Array) => Float64Array;

const norm = (vector: Float64Array): number => Math.sqrt(dot(vector, 0, vector));

/** Arnoldi's step: adds A times the last vector to the orthonormal basis, and gives its column of the Hessenberg matrix. */
function extend(basis: Float64Array[], apply: Operator): number[] {
  const next = apply(basis[basis.length - 1]);
  const column = basis.map(() => 0);
  // Twice, since once loses orthogonality where most of the vector cancels.
  for (let pass = 0; pass < 2; pass++) {
    basis.forEach((known, row) => {
      const share = dot(known, 0, next);
      column[row] += share;
      for (let k = 0; k < next.length; k++) next[k] -= share * known[k];
    });
  }
  const size = norm(next);
  basis.push(next.map((value) => value / size));
  return [...column, size];
}

/** Solves A·x = b by GMRES, until the residual is `tolerance` times b. Undefined if that takes more than `most` steps. */
export function gmres(apply: Operator, b: Float64Array, tolerance: number, most: number): Float64Array | undefined {
  const size = norm(b);
  const x = new Float64Array(b.length);
  if (size === 0) return x;
  const basis = [b.map((value) => value / size)];
  const columns: number[][] = [];
  const rotations: [cosine: number, sine: number][] = [];
  const rhs = [size];
  while (!(Math.abs(rhs[columns.length]) <= tolerance * size)) {
    const last = columns.length;
    if (last === most) return undefined;
    const column = extend(basis, apply);
    rotations.forEach(([c, s], k) => {
      [column[k], column[k + 1]] = [c * column[k] + s * column[k + 1], c * column[k + 1] - s * column[k]];
    });
    const radius = Math.hypot(column[last], column[last + 1]);
    const [c, s] = [column[last] / radius, column[last + 1] / radius];
    rotations.push([c, s]);
    column[last] = radius;
    rhs.push(-s * rhs[last]);
    rhs[last] *= c;
    columns.push(column);
  }
  for (let j = columns.length - 1; j >= 0; j--) {
    const weight = rhs[j] / columns[j][j];
    for (let row = 0; row < j; row++) rhs[row] -= weight * columns[j][row];
    for (let k = 0; k < x.length; k++) x[k] += weight * basis[j][k];
  }
  return x;
}

/** Estimates of the outermost eigenvalues from so many of Arnoldi's steps, the smallest first. */
export function ritzValues(apply: Operator, size: number, steps: number): Complex[] {
  // Any start serves that has no symmetry.
  const start = Float64Array.from({ length: size }, (_, k) => Math.sin(1 + k * k));
  const length = norm(start);
  const basis = [start.map((value) => value / length)];
  const columns: number[][] = [];
  while (columns.length < Math.min(steps, size) && (columns.at(-1)?.at(-1) ?? 1) > 1e-10)
    columns.push(extend(basis, apply));
  return eigenvalues(columns.map((_, row) => columns.map((column) => column[row] ?? 0)));
}
