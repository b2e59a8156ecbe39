/** Where a square sparse matrix may be non-zero: entry k is at (rows[k], columns[k]), each place once. */
export interface Pattern {
  readonly size: number;
  readonly rows: ArrayLike<number>;
  readonly columns: ArrayLike<number>;
}

/**
 * Gaussian elimination as a list of operations on slots. The pattern's entries are the first slots, fill-in the rest.
 * Step k divides its `lower` slots by the pivot, then takes lower·upper from one target for each such pair.
 */
export interface Elimination {
  readonly slotCount: number;
  readonly pivotRow: Int32Array;
  readonly pivotColumn: Int32Array;
  readonly pivotSlot: Int32Array;
  readonly lowerStart: Int32Array;
  readonly lowerSlot: Int32Array;
  readonly lowerRow: Int32Array;
  readonly upperStart: Int32Array;
  readonly upperSlot: Int32Array;
  readonly upperColumn: Int32Array;
  readonly targets: Int32Array;
}

export type PivotChoice =
  { readonly elimination: Elimination; readonly rowScale: Float64Array } | { readonly singularColumn: number };

/** A pivot must be at least this fraction of the largest scaled entry in its column. */
const THRESHOLD = 0.02;
/** A difference this small beside its terms is rounding noise, and counts as zero. */
const CANCELLATION = 4e-16;
/** A large matrix is searched less well, since there the search costs more than the fill-in that it saves. */
const columnsSearched = (size: number): number => (size > 200 ? 2 : 12);

/** The part of the matrix that is still to be eliminated. */
class ActiveMatrix {
  readonly re: number[] = [];
  readonly im: number[] = [];
  /** column → slot, for each row. */
  readonly rows: Map<number, number>[];
  readonly columns: Set<number>[];
  readonly rowScale: Float64Array;
  /** Columns by their count of entries. A column is filed anew when its count changes, and old filings are skipped. */
  private readonly byCount: number[][] = [];
  private readonly done: Uint8Array;

  constructor(pattern: Pattern, values: Float64Array, width: 1 | 2) {
    const { size } = pattern;
    this.rows = Array.from({ length: size }, () => new Map());
    this.columns = Array.from({ length: size }, () => new Set());
    this.done = new Uint8Array(size);
    const largest = new Float64Array(size);
    for (let k = 0; k < pattern.rows.length; k++) {
      const row = pattern.rows[k];
      this.slotAt(row, pattern.columns[k]);
      this.re[k] = values[width * k];
      this.im[k] = width === 2 ? values[2 * k + 1] : 0;
      largest[row] = Math.max(largest[row], this.magnitude(k));
    }
    this.rowScale = largest.map((value) => (value > 0 ? 1 / value : 1));
    for (let column = size - 1; column >= 0; column--) this.file(column);
  }

  magnitude(slot: number): number {
    return Math.abs(this.re[slot]) + Math.abs(this.im[slot]);
  }

  slotAt(row: number, column: number): number {
    let slot = this.rows[row].get(column);
    if (slot === undefined) {
      slot = this.re.push(0) - 1;
      this.im.push(0);
      this.rows[row].set(column, slot);
      this.columns[column].add(row);
    }
    return slot;
  }

  file(column: number): void {
    const count = this.columns[column].size;
    this.byCount[count] ??= [];
    this.byCount[count].push(column);
  }

  /** Markowitz's choice among the sparsest columns. The row is -1 if the column has no usable entry. */
  nextPivot(): [row: number, column: number] {
    let best: [number, number] = [-1, -1];
    let [bestCost, searched] = [Infinity, 0];
    for (let count = 0; count < this.byCount.length; count++) {
      const filed = this.byCount[count] ?? [];
      for (let at = filed.length - 1; at >= 0; at--) {
        const column = filed[at];
        if (this.done[column] || this.columns[column].size !== count) {
          filed[at] = filed[filed.length - 1];
          filed.pop();
          continue;
        }
        const row = this.bestRowIn(column);
        if (row < 0) return [-1, column];
        const cost = (this.rows[row].size - 1) * (count - 1);
        if (cost < bestCost) [best, bestCost] = [[row, column], cost];
        if (bestCost === 0 || ++searched >= columnsSearched(this.rows.length)) return best;
      }
    }
    return best;
  }

  /** Takes the pivot's row and column out. */
  retire(row: number, column: number): void {
    this.done[column] = 1;
    for (const other of this.columns[column]) if (other !== row) this.rows[other].delete(column);
    for (const other of this.rows[row].keys()) {
      this.columns[other].delete(row);
      if (other !== column) this.file(other);
    }
  }

  /** target −= (lower/pivot)·upper */
  subtract(target: number, lower: number, pivot: number, upper: number): void {
    const { re, im } = this;
    const size = this.magnitude(pivot);
    const [pr, pi] = [re[pivot] / size, im[pivot] / size];
    const norm = (pr * pr + pi * pi) * size;
    const [lr, li] = [(re[lower] * pr + im[lower] * pi) / norm, (im[lower] * pr - re[lower] * pi) / norm];
    const before = this.magnitude(target);
    re[target] -= lr * re[upper] - li * im[upper];
    im[target] -= lr * im[upper] + li * re[upper];
    if (this.magnitude(target) < CANCELLATION * before) re[target] = im[target] = 0;
  }

  private bestRowIn(column: number): number {
    const scaled = (row: number): number => this.magnitude(this.slotAt(row, column)) * this.rowScale[row];
    let largest = 0;
    for (const row of this.columns[column]) largest = Math.max(largest, scaled(row));
    if (!(largest > 0 && largest < Infinity)) return -1;
    let [best, bestLength, bestSize] = [-1, Infinity, 0];
    for (const row of this.columns[column]) {
      const [length, size] = [this.rows[row].size, scaled(row)];
      const isBetter = length < bestLength || (length === bestLength && size > bestSize);
      if (isBetter && size >= THRESHOLD * largest) [best, bestLength, bestSize] = [row, length, size];
    }
    return best;
  }
}

/** An order of elimination that is sparse, and stable for these values (interleaved re, im if `width` is 2). */
export function choosePivots(pattern: Pattern, values: Float64Array, width: 1 | 2): PivotChoice {
  const matrix = new ActiveMatrix(pattern, values, width);
  const [pivotRow, pivotColumn, pivotSlot] = [0, 1, 2].map(() => new Int32Array(pattern.size));
  const [lowerStart, upperStart] = [0, 1].map(() => new Int32Array(pattern.size + 1));
  const [lowerSlot, lowerRow, upperSlot, upperColumn, targets]: number[][] = [[], [], [], [], []];
  for (let step = 0; step < pattern.size; step++) {
    const [row, column] = matrix.nextPivot();
    if (row < 0) return { singularColumn: column };
    const pivot = matrix.slotAt(row, column);
    [pivotRow[step], pivotColumn[step], pivotSlot[step]] = [row, column, pivot];
    for (const [other, slot] of matrix.rows[row]) {
      if (other === column) continue;
      upperColumn.push(other);
      upperSlot.push(slot);
    }
    upperStart[step + 1] = upperSlot.length;
    for (const other of matrix.columns[column]) {
      if (other === row) continue;
      const lower = matrix.slotAt(other, column);
      lowerRow.push(other);
      lowerSlot.push(lower);
      for (let u = upperStart[step]; u < upperSlot.length; u++) {
        const target = matrix.slotAt(other, upperColumn[u]);
        targets.push(target);
        matrix.subtract(target, lower, pivot, upperSlot[u]);
      }
    }
    lowerStart[step + 1] = lowerSlot.length;
    matrix.retire(row, column);
  }
  const elimination: Elimination = {
    slotCount: matrix.re.length,
    pivotRow,
    pivotColumn,
    pivotSlot,
    lowerStart,
    upperStart,
    lowerSlot: new Int32Array(lowerSlot),
    lowerRow: new Int32Array(lowerRow),
    upperSlot: new Int32Array(upperSlot),
    upperColumn: new Int32Array(upperColumn),
    targets: new Int32Array(targets),
  };
  return { elimination, rowScale: matrix.rowScale };
}

/** The sign of the permutation that takes each pivot's row to its column. */
export function parityOf({ pivotRow, pivotColumn }: Elimination): number {
  const columnOfRow = new Int32Array(pivotRow.length);
  pivotRow.forEach((row, step) => {
    columnOfRow[row] = pivotColumn[step];
  });
  let sign = 1;
  // Each swap that sorts the permutation turns the sign.
  for (let row = 0; row < columnOfRow.length; row++) {
    for (let other = columnOfRow[row]; other !== row; other = columnOfRow[row]) {
      columnOfRow[row] = columnOfRow[other];
      columnOfRow[other] = other;
      sign = -sign;
    }
  }
  return sign;
}
