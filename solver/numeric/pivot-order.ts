import { type Elimination, INVERT, MULTIPLY } from './elimination.ts';
import { SlotLists } from './slot-lists.ts';

/** Where a square sparse matrix may be non-zero: entry k is at (rows[k], columns[k]), each place once. */
export interface Pattern {
  readonly size: number;
  readonly rows: ArrayLike<number>;
  readonly columns: ArrayLike<number>;
}

export type PivotChoice =
  | { readonly elimination: Elimination; readonly weights: Float64Array; readonly lastColumn: number }
  | { readonly singularColumn: number };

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
  readonly rows: SlotLists;
  readonly columns: SlotLists;
  readonly rowScale: Float64Array;
  /** After `nextPivot` has failed: a column with no usable entry. */
  singularColumn = -1;
  private readonly size: number;
  /** By row·size + column. */
  private readonly slots = new Map<number, number>();
  /** Columns by their count of entries. A column is filed anew when its count changes, and old filings are skipped. */
  private readonly byCount: number[][] = [];
  private readonly done: Uint8Array;

  constructor(pattern: Pattern, values: Float64Array, width: 1 | 2) {
    const { size } = pattern;
    this.size = size;
    this.rows = new SlotLists(size);
    this.columns = new SlotLists(size);
    this.done = new Uint8Array(size);
    const largest = new Float64Array(size);
    for (let k = 0; k < pattern.rows.length; k++) {
      const row = pattern.rows[k];
      this.add(row, pattern.columns[k], values[width * k], width === 2 ? values[2 * k + 1] : 0);
      largest[row] = Math.max(largest[row], this.magnitude(k));
    }
    this.rowScale = largest.map((value) => (value > 0 ? 1 / value : 1));
    for (let column = size - 1; column >= 0; column--) this.file(column);
  }

  /** Makes the slot if there is none. */
  slotAt(row: number, column: number): number {
    return this.slots.get(row * this.size + column) ?? this.add(row, column, 0, 0);
  }

  /** The slot of Markowitz's choice among the sparsest columns, or -1. */
  nextPivot(): number {
    let best = -1;
    let bestCost = Infinity;
    let searched = 0;
    for (let count = 0; count < this.byCount.length; count++) {
      const filed = this.byCount[count];
      for (let at = (filed?.length ?? 0) - 1; at >= 0; at--) {
        const column = filed[at];
        if (this.done[column] || this.columns.lengths[column] !== count) {
          filed[at] = filed[filed.length - 1];
          filed.pop();
          continue;
        }
        const slot = this.bestIn(column);
        if (slot < 0) {
          this.singularColumn = column;
          return -1;
        }
        const cost = (this.rows.lengths[this.rows.listOf[slot]] - 1) * (count - 1);
        if (cost < bestCost) {
          best = slot;
          bestCost = cost;
        }
        if (bestCost === 0 || ++searched >= columnsSearched(this.size)) return best;
      }
    }
    return best;
  }

  /** Takes the pivot's row and column out. */
  retire(row: number, column: number): void {
    const { rows, columns } = this;
    this.done[column] = 1;
    for (let slot = columns.first[column]; slot >= 0; slot = columns.next[slot]) rows.remove(slot);
    for (let slot = rows.first[row]; slot >= 0; slot = rows.next[slot]) {
      columns.remove(slot);
      this.file(columns.listOf[slot]);
    }
  }

  /** target −= (lower/pivot)·upper */
  subtract(target: number, lower: number, pivot: number, upper: number): void {
    const { re, im } = this;
    const size = this.magnitude(pivot);
    const pr = re[pivot] / size;
    const pi = im[pivot] / size;
    const norm = (pr * pr + pi * pi) * size;
    const lr = (re[lower] * pr + im[lower] * pi) / norm;
    const li = (im[lower] * pr - re[lower] * pi) / norm;
    const before = this.magnitude(target);
    re[target] -= lr * re[upper] - li * im[upper];
    im[target] -= lr * im[upper] + li * re[upper];
    if (this.magnitude(target) < CANCELLATION * before) re[target] = im[target] = 0;
  }

  private add(row: number, column: number, re: number, im: number): number {
    this.rows.add(row);
    this.columns.add(column);
    this.slots.set(row * this.size + column, this.re.length);
    this.im.push(im);
    return this.re.push(re) - 1;
  }

  private magnitude(slot: number): number {
    return Math.abs(this.re[slot]) + Math.abs(this.im[slot]);
  }

  private file(column: number): void {
    const count = this.columns.lengths[column];
    this.byCount[count] ??= [];
    this.byCount[count].push(column);
  }

  /** Of the column's entries that are large enough, the one in the shortest row. */
  private bestIn(column: number): number {
    const { first, next } = this.columns;
    const { listOf: rowOf, lengths } = this.rows;
    let largest = 0;
    for (let slot = first[column]; slot >= 0; slot = next[slot]) {
      largest = Math.max(largest, this.magnitude(slot) * this.rowScale[rowOf[slot]]);
    }
    if (!(largest > 0 && largest < Infinity)) return -1;
    let best = -1;
    let bestLength = Infinity;
    let bestSize = 0;
    for (let slot = first[column]; slot >= 0; slot = next[slot]) {
      const length = lengths[rowOf[slot]];
      const size = this.magnitude(slot) * this.rowScale[rowOf[slot]];
      if (size < THRESHOLD * largest || length > bestLength || (length === bestLength && size <= bestSize)) continue;
      best = slot;
      bestLength = length;
      bestSize = size;
    }
    return best;
  }
}

/** Gaussian elimination in an order that is sparse, and stable for these values (re and im in turn if `width` is 2). */
export function choosePivots(pattern: Pattern, values: Float64Array, width: 1 | 2): PivotChoice {
  const matrix = new ActiveMatrix(pattern, values, width);
  const { rows, columns, rowScale } = matrix;
  const rowOfColumn = new Int32Array(pattern.size);
  const pivotSlots = new Int32Array(pattern.size);
  const [factor, substitute, lowerSlots, weights]: number[][] = [[], [], [], []];
  for (let step = 0; step < pattern.size; step++) {
    const pivot = matrix.nextPivot();
    if (pivot < 0) return { singularColumn: matrix.singularColumn };
    const row = rows.listOf[pivot];
    const column = columns.listOf[pivot];
    rowOfColumn[column] = row;
    pivotSlots[step] = pivot;
    factor.push(pivot, pivot, INVERT);
    for (let lower = columns.first[column]; lower >= 0; lower = columns.next[lower]) {
      if (lower === pivot) continue;
      const below = rows.listOf[lower];
      lowerSlots.push(lower);
      weights.push(rowScale[below] / rowScale[row]);
      factor.push(lower, pivot, MULTIPLY);
      substitute.push(below, lower, row);
      for (let upper = rows.first[row]; upper >= 0; upper = rows.next[upper]) {
        if (upper === pivot) continue;
        const target = matrix.slotAt(below, columns.listOf[upper]);
        factor.push(target, lower, upper);
        matrix.subtract(target, lower, pivot, upper);
      }
    }
    matrix.retire(row, column);
  }
  // Back substitution. What is left in a retired row's list is its row of U.
  for (const pivot of pivotSlots.toReversed()) {
    const row = rows.listOf[pivot];
    for (let upper = rows.first[row]; upper >= 0; upper = rows.next[upper]) {
      substitute.push(row, upper, rowOfColumn[columns.listOf[upper]]);
    }
    substitute.push(row, pivot, MULTIPLY);
  }
  const elimination: Elimination = {
    slotCount: matrix.re.length,
    factor: new Int32Array(factor),
    substitute: new Int32Array(substitute),
    rowOfColumn,
    pivotSlots,
    lowerSlots: new Int32Array(lowerSlots),
  };
  return { elimination, weights: new Float64Array(weights), lastColumn: columns.listOf[pivotSlots[pattern.size - 1]] };
}

/** The sign of the permutation that takes each pivot's column to its row. */
export function parityOf({ rowOfColumn }: Elimination): number {
  const rows = rowOfColumn.slice();
  let sign = 1;
  // Each swap that sorts the permutation turns the sign.
  for (let column = 0; column < rows.length; column++) {
    for (let other = rows[column]; other !== column; other = rows[column]) {
      rows[column] = rows[other];
      rows[other] = other;
      sign = -sign;
    }
  }
  return sign;
}
