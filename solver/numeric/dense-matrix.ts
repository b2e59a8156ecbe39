/** `size` is that of the largest term behind `term`. */
function accumulate(
  values: Float64Array,
  sizes: Float64Array,
  cancelled: number,
  at: number,
  term: number,
  size: number,
) {
  const sum = values[at] + term;
  if (size > sizes[at]) sizes[at] = size;
  values[at] = Math.abs(sum) > cancelled * sizes[at] ? sum : 0;
}

/** A dense matrix, by rows, that remembers the size of the terms behind each entry, so as to know a true zero. */
export class DenseMatrix {
  readonly values: Float64Array;
  private readonly sizes: Float64Array;
  private readonly cancelled: number;

  /** A sum below `cancelled` times its largest term is rounding, and is taken as zero. It works in `values` itself. */
  constructor(values: Float64Array, cancelled: number) {
    this.values = values;
    this.sizes = new Float64Array(values.length);
    this.cancelled = cancelled;
    for (let at = 0; at < values.length; at++) this.sizes[at] = Math.abs(values[at]);
  }

  clear(): void {
    this.values.fill(0);
    this.sizes.fill(0);
  }

  add(at: number, term: number): void {
    accumulate(this.values, this.sizes, this.cancelled, at, term, Math.abs(term));
  }

  divide(at: number, divisor: number): void {
    this.values[at] /= divisor;
    this.sizes[at] /= Math.abs(divisor);
  }

  /** The row or column that starts at `to` loses `factor` times the one that starts at `from` in `source`. */
  subtractLine(to: number, factor: number, source: DenseMatrix, from: number, places: readonly number[], stride = 1) {
    const { values, sizes, cancelled } = this;
    const { values: terms, sizes: termSizes } = source;
    for (let k = 0; k < places.length; k++) {
      const offset = stride * places[k];
      const term = -factor * terms[from + offset];
      if (term !== 0)
        accumulate(values, sizes, cancelled, to + offset, term, Math.abs(factor) * termSizes[from + offset]);
    }
  }
}
