import type { Pattern } from './pivot-order.ts';

/** Numbers the places of a sparse matrix as they are first asked for. */
export class PatternBuilder implements Pattern {
  readonly size: number;
  readonly rows: number[] = [];
  readonly columns: number[] = [];
  private readonly entries = new Map<number, number>();

  constructor(size: number) {
    this.size = size;
  }

  /** -1 for a negative row or column, which stands for ground. */
  entry(row: number, column: number): number {
    if (row < 0 || column < 0) return -1;
    let entry = this.find(row, column);
    if (entry < 0) {
      entry = this.rows.push(row) - 1;
      this.columns.push(column);
      this.entries.set(row * this.size + column, entry);
    }
    return entry;
  }

  /** -1 if the place is not in the pattern. */
  find(row: number, column: number): number {
    return row < 0 || column < 0 ? -1 : (this.entries.get(row * this.size + column) ?? -1);
  }
}
