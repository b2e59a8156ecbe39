import { DenseMatrix } from './dense-matrix.ts';

/** What is left of a cancelled capacitance must count as zero, or it becomes a false root. */
const CANCELLED = 1e-13;

/** The last item takes its place. */
function remove(items: number[], item: number): void {
  items[items.indexOf(item)] = items[items.length - 1];
  items.pop();
}

/**
 * G + s·C, reduced to ordinary differential equations by elimination. A circuit's C is singular, which an eigenvalue
 * routine would turn into huge false roots; here each root at infinity leaves with its algebraic equation.
 */
export class DensePencil {
  readonly size: number;
  private readonly G: DenseMatrix;
  private readonly C: DenseMatrix;
  /** Those that are not yet eliminated. */
  private readonly rows: number[] = [];
  private readonly columns: number[] = [];

  constructor(size: number) {
    this.size = size;
    this.G = new DenseMatrix(new Float64Array(size * size), CANCELLED);
    this.C = new DenseMatrix(new Float64Array(size * size), CANCELLED);
    this.clear();
  }

  /** Back to zero, for another use. */
  clear(): void {
    this.G.clear();
    this.C.clear();
    for (let k = 0; k < this.size; k++) {
      this.rows[k] = k;
      this.columns[k] = k;
    }
  }

  add(row: number, column: number, resistive: number, reactive: number): void {
    if (resistive !== 0) this.G.add(row * this.size + column, resistive);
    if (reactive !== 0) this.C.add(row * this.size + column, reactive);
  }

  /**
   * The matrix A of x' = A·x, whose eigenvalues are the finite roots of det(G + s·C).
   * Undefined if the determinant is zero for every s. It spoils the pencil.
   */
  stateMatrix(): number[][] | undefined {
    const { size, G, C } = this;
    for (;;) {
      const stateOfRow = this.separateStates();
      const states = [...stateOfRow.values()];
      const constraints: number[] = [];
      for (const row of this.rows.filter((each) => !stateOfRow.has(each))) {
        const column = this.largestIn(G, row, states);
        if (column < 0) constraints.push(row);
        else this.eliminate(row, column);
      }
      if (constraints.length === 0) {
        return [...stateOfRow].map(([row, own]) =>
          states.map((column) => -G.values[row * size + column] / C.values[row * size + own]),
        );
      }
      // An equation among states alone, as for a capacitor across a source, removes one of them.
      const column = this.largestIn(G, constraints[0], []);
      if (column < 0) return undefined;
      this.eliminate(constraints[0], column);
    }
  }

  /** Combines rows and columns until C has at most one entry in each. Gives that entry's column, by row. */
  private separateStates(): Map<number, number> {
    const { size, G, C, rows, columns } = this;
    const stateOfRow = new Map<number, number>();
    for (const row of rows) {
      const column = this.largestIn(C, row, []);
      if (column < 0) continue;
      stateOfRow.set(row, column);
      const pivot = C.values[row * size + column];
      for (const other of rows) {
        const factor = C.values[other * size + column] / pivot;
        if (other === row || factor === 0) continue;
        G.subtractLine(other * size, factor, G, row * size, columns);
        C.subtractLine(other * size, factor, C, row * size, columns);
      }
      for (const other of columns) {
        const factor = C.values[row * size + other] / pivot;
        if (other === column || factor === 0) continue;
        G.subtractLine(other, factor, G, column, rows, size);
        C.values[row * size + other] = 0;
      }
    }
    return stateOfRow;
  }

  /** Solves an algebraic row for one unknown, and puts that into the other rows. */
  private eliminate(row: number, column: number): void {
    const { size, G, C, rows, columns } = this;
    const pivot = G.values[row * size + column];
    remove(rows, row);
    remove(columns, column);
    for (const other of rows) {
      const resistive = G.values[other * size + column];
      const reactive = C.values[other * size + column];
      if (resistive !== 0) G.subtractLine(other * size, resistive / pivot, G, row * size, columns);
      if (reactive !== 0) C.subtractLine(other * size, reactive / pivot, G, row * size, columns);
    }
  }

  /** The column of a row's largest entry, or -1 if all are zero. */
  private largestIn({ values }: DenseMatrix, row: number, except: readonly number[]): number {
    let best = -1;
    let largest = 0;
    for (const column of this.columns) {
      const magnitude = Math.abs(values[row * this.size + column]);
      if (magnitude > largest && !except.includes(column)) {
        best = column;
        largest = magnitude;
      }
    }
    return best;
  }
}
