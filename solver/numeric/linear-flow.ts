/** ‖A‖·h below which the Taylor series of exp(A·h) is used. */
const TAYLOR_REACH = 1 / 16;
const NEGLIGIBLE = 1e-17;
const LENGTHS_KEPT = 8;

/** The product of the row that starts at `first` in `rows` with `vector`. */
export function dot(rows: Float64Array, first: number, vector: Float64Array): number {
  let sum = 0;
  for (let k = 0; k < vector.length; k++) sum += rows[first + k] * vector[k];
  return sum;
}

/** left·right, with the square `right` of that size. Matrices are stored row by row. */
export function product(left: Float64Array, right: Float64Array, size: number): Float64Array {
  const out = new Float64Array(left.length);
  for (let first = 0; first < left.length; first += size) {
    for (let k = 0; k < size; k++) {
      const factor = left[first + k];
      if (factor === 0) continue;
      for (let column = 0; column < size; column++) out[first + column] += factor * right[k * size + column];
    }
  }
  return out;
}

interface KnownStep {
  length: number;
  uses: number;
  change: Float64Array | undefined;
}

/**
 * The solution exp(A·h)·z of dz/dt = A·z, for any h. The last entry of z is a constant, which carries the forcing.
 * It keeps a ladder of exponentials, for `longest` and its halves, and bridges what is left by a Taylor series.
 * Each is stored less the identity, so that squaring does not round away a slow mode beside a fast one.
 */
export class LinearFlow {
  /** The largest row sum of A, without the forcing: no mode is faster. */
  readonly norm: number;
  /** Steps up to this long, forwards or backwards, need no exponential. */
  readonly finest: number;
  /** Lengths that differ by no more than this are the same: the rounding of the times that they come from. */
  resolution = 0;
  private readonly matrix: Float64Array;
  private readonly size: number;
  private readonly longest: number;
  private rungs: Float64Array[] | undefined;
  private readonly known: KnownStep[] = [];
  private oldest = 0;
  private readonly term: Float64Array;
  private readonly nextTerm: Float64Array;

  constructor(matrix: Float64Array, size: number, longest: number) {
    this.matrix = matrix;
    this.size = size;
    this.longest = longest;
    this.norm = 0;
    for (let row = 0; row < size; row++) {
      let sum = 0;
      for (let column = 0; column < size - 1; column++) sum += Math.abs(matrix[row * size + column]);
      this.norm = Math.max(this.norm, sum);
    }
    this.finest = longest / 2 ** Math.max(Math.ceil(Math.log2((this.norm * longest) / TAYLOR_REACH)), 0);
    this.term = new Float64Array(size);
    this.nextTerm = new Float64Array(size);
  }

  /** The longest of `longest` and its halves that is at most h: a step that takes a single product. */
  rungBelow(h: number): number {
    let length = this.longest;
    while (length > h) length /= 2;
    return length;
  }

  /** to = exp(A·h)·from, for h ≥ 0, where steps of this length are likely to come again. */
  repeat(from: Float64Array, h: number, to: Float64Array): void {
    const { known, size } = this;
    for (let k = 0; k < known.length; k++) {
      const step = known[k];
      if (Math.abs(step.length - h) > this.resolution) continue;
      if (step.change === undefined) {
        // A matrix costs as much as one step for each of its columns.
        if (++step.uses < size) break;
        step.change = this.changeOver(h);
      }
      const { change } = step;
      for (let row = 0; row < size - 1; row++) to[row] = from[row] + dot(change, row * size, from);
      to[size - 1] = from[size - 1];
      return;
    }
    this.remember(h);
    this.advance(from, h, to);
  }

  /** to = exp(A·h)·from, for h ≥ −finest. The two may be one array. */
  advance(from: Float64Array, h: number, to: Float64Array): void {
    const { size, term } = this;
    for (let k = 0; k < size; k++) to[k] = from[k];
    let left = h;
    if (left > this.finest) {
      const rungs = this.ladder();
      for (let level = 0, length = this.longest; level < rungs.length; level++, length /= 2) {
        for (; left >= length; left -= length) {
          for (let k = 0; k < size; k++) term[k] = to[k];
          for (let row = 0; row < size - 1; row++) to[row] += dot(rungs[level], row * size, term);
        }
      }
    }
    this.addSeries(to, left, to);
  }

  /** sum += (exp(A·h) − 1)·vector, for |h| ≤ finest. */
  private addSeries(vector: Float64Array, h: number, sum: Float64Array): void {
    const { matrix, size, term, nextTerm } = this;
    const reach = Math.abs(h) * this.norm;
    for (let k = 0; k < size; k++) term[k] = vector[k];
    // `bound` is the size of the next term beside the first.
    for (let order = 1, bound = h === 0 ? 0 : 1; bound > NEGLIGIBLE; order++, bound *= reach / order) {
      const factor = h / order;
      for (let row = 0; row < size - 1; row++) nextTerm[row] = factor * dot(matrix, row * size, term);
      for (let k = 0; k < size; k++) {
        term[k] = nextTerm[k];
        sum[k] += nextTerm[k];
      }
    }
  }

  private remember(length: number): void {
    const { known } = this;
    for (let k = 0; k < known.length; k++) if (Math.abs(known[k].length - length) <= this.resolution) return;
    if (known.length < LENGTHS_KEPT) {
      known.push({ length, uses: 1, change: undefined });
      return;
    }
    const step = known[this.oldest];
    this.oldest = (this.oldest + 1) % LENGTHS_KEPT;
    step.length = length;
    step.uses = 1;
    step.change = undefined;
  }

  /** exp(A·h) − 1 */
  private changeOver(h: number): Float64Array {
    const { size } = this;
    const change = new Float64Array(size * size);
    const unit = new Float64Array(size);
    const moved = new Float64Array(size);
    for (let column = 0; column < size; column++) {
      unit.fill(0)[column] = 1;
      if (h <= this.finest) this.addSeries(unit, h, moved.fill(0));
      else {
        this.advance(unit, h, moved);
        moved[column] -= 1;
      }
      for (let row = 0; row < size; row++) change[row * size + column] = moved[row];
    }
    return change;
  }

  /** The longest step first. With E = exp(A·h) − 1, twice the step has 2·E + E². */
  private ladder(): Float64Array[] {
    if (this.rungs) return this.rungs;
    this.rungs = [this.changeOver(this.finest)];
    for (let length = this.finest; length < this.longest; length *= 2) {
      const half = this.rungs[0];
      const whole = product(half, half, this.size);
      for (let k = 0; k < whole.length; k++) whole[k] += 2 * half[k];
      this.rungs.unshift(whole);
    }
    return this.rungs;
  }
}
