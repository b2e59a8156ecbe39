import type { Complex } from '../numeric/complex.ts';
import { eigenvaluesOf } from '../numeric/eigenvalues.ts';
import { solveDense } from '../numeric/gauss-jordan.ts';
import { gmres, ritzValues } from '../numeric/krylov.ts';
import { dot } from '../numeric/linear-flow.ts';
import type { Tape } from './tape.ts';
import { Variation } from './variation.ts';

/** Up to so many states the matrix is worked out and solved directly. With more, its few slow modes are quicker. */
const MOST_DIRECT = 40;
const MOST_KRYLOV_STEPS = 600;

/** How the states at the end of a period follow those at its start, in volts and amperes. */
export class Monodromy {
  readonly variation: Variation;
  readonly size: number;
  private readonly scales: Float64Array;
  private readonly onProgress: () => void;
  /** By rows. */
  private matrix: Float64Array | undefined;

  constructor(tape: Tape, onProgress: () => void) {
    this.variation = new Variation(tape);
    this.scales = tape.plant.scales;
    this.size = this.scales.length;
    this.onProgress = onProgress;
    if (this.size <= MOST_DIRECT) this.tabulate();
  }

  get isTabulated(): boolean {
    return this.matrix !== undefined;
  }

  /** Works the matrix out, which takes one sweep for each state, and makes products cheap. */
  tabulate(): void {
    const { size } = this;
    if (this.matrix) return;
    const matrix = new Float64Array(size * size);
    const unit = new Float64Array(size);
    for (let column = 0; column < size; column++) {
      unit.fill(0)[column] = 1;
      const image = this.times(unit);
      for (let row = 0; row < size; row++) matrix[row * size + column] = image[row];
    }
    this.matrix = matrix;
  }

  readonly times = (vector: Float64Array): Float64Array => {
    const { matrix, scales, size } = this;
    if (matrix) return vector.map((_, row) => dot(matrix, row * size, vector));
    if (size > MOST_DIRECT) this.onProgress();
    const states = vector.map((value, k) => value * scales[k]);
    this.variation.sweep(states);
    for (let k = 0; k < size; k++) states[k] /= scales[k];
    return states;
  };

  /** Solves (shift − M)·x = b. A complex b, and so x, is its real half and then its imaginary one. NaN if it fails. */
  solve({ re, im }: Complex, b: Float64Array, tolerance: number): Float64Array {
    const { size, matrix } = this;
    const count = b.length;
    const other = (k: number): number => (k + size) % count;
    const cross = (k: number): number => (count === size ? 0 : k < size ? -im : im);
    if (!matrix || size > MOST_DIRECT) {
      const shifted = (x: Float64Array): Float64Array => {
        const halves = [x.subarray(0, size), x.subarray(size)].map((half) =>
          half.length > 0 ? this.times(half) : half,
        );
        return x.map((value, k) => re * value + cross(k) * x[other(k)] - halves[k < size ? 0 : 1][k % size]);
      };
      return gmres(shifted, b, tolerance, Math.min(count, MOST_KRYLOV_STEPS)) ?? b.map(() => Number.NaN);
    }
    if (matrix.some(Number.isNaN)) return b.map(() => Number.NaN);
    const equations = new Float64Array(count * (count + 1));
    for (let k = 0; k < count; k++) {
      const [first, row] = [k * (count + 1), k % size];
      for (let column = 0; column < size; column++) equations[first + k - row + column] = -matrix[row * size + column];
      equations[first + k] += re;
      equations[first + other(k)] += cross(k);
      equations[first + count] = b[k];
    }
    return solveDense(equations, count);
  }

  /** The eigenvalue of greatest size; of a large matrix, as so many of Arnoldi's steps find it. */
  largestMultiplier(steps: number): Complex {
    const { matrix, size } = this;
    const all = matrix && size <= steps ? eigenvaluesOf(matrix, size) : ritzValues(this.times, size, steps);
    return all.at(-1) ?? { re: 0, im: 0 };
  }
}
