import type { Linearisation } from '../compile/linearisation.ts';
import { type Complex, magnitude, reciprocal } from '../numeric/complex.ts';
import { provesDecay } from '../numeric/decay.ts';
import { DensePencil } from '../numeric/dense-pencil.ts';
import { bySize, eigenvalues } from '../numeric/eigenvalues.ts';

/** Lists the entries of G + s·C. One place may come more than once. */
export type Entries = (add: (row: number, column: number, resistive: number, reactive: number) => void) => void;

/** An eigenvalue is good to about 1e-16 of the largest, so beyond this spread the small ones are found apart. */
const WIDEST_SPREAD = 1e8;
/** With more, the eigenvalues are about as quick. */
const MOST_ROOTS_TO_PROVE = 16;
/** Beyond this, roots would cost more than an analysis that only wants them for a remark. */
export const MOST_UNKNOWNS_IN_PASSING = 400;

export function entriesOf({ G, C, lu }: Linearisation): Entries {
  const { rows, columns } = lu.pattern;
  return (add) => {
    for (let k = 0; k < rows.length; k++) add(rows[k], columns[k], G[k], C[k]);
  };
}

/** The reduced form of G + s·C, or of C + s·G if `inverted`. Undefined if it is singular at every s. */
function stateMatrixOf(pencil: DensePencil, entries: Entries, inverted = false): number[][] | undefined {
  pencil.clear();
  entries((row, column, g, c) => pencil.add(row, column, inverted ? c : g, inverted ? g : c));
  const matrix = pencil.stateMatrix();
  return matrix?.every((row) => row.every(Number.isFinite)) ? matrix : undefined;
}

/** A quick test that all roots are in the left half-plane, for a few of them. False proves nothing. */
export function isSurelyStable(pencil: DensePencil, entries: Entries): boolean {
  const matrix = stateMatrixOf(pencil, entries);
  return matrix !== undefined && matrix.length <= MOST_ROOTS_TO_PROVE && provesDecay(matrix);
}

/**
 * The finite roots of det(G + s·C) in rad/s, the slowest first.
 * Undefined if it is singular at every s, or has more roots than `mostRoots`.
 */
export function rootsOf(size: number, entries: Entries, mostRoots = Infinity): Complex[] | undefined {
  const pencil = new DensePencil(size);
  const matrix = stateMatrixOf(pencil, entries);
  if (!matrix || matrix.length > mostRoots) return undefined;
  const roots = eigenvalues(matrix);
  const fastest = roots.length > 0 ? magnitude(roots[roots.length - 1]) : 0;
  const doubtful = roots.filter((root) => magnitude(root) * WIDEST_SPREAD < fastest).length;
  const inverse = doubtful > 0 && stateMatrixOf(pencil, entries, true);
  if (!inverse) return roots;
  // In 1/s the slowest roots are the largest, and those at the origin are missing.
  const atOrigin = Array.from({ length: size - inverse.length }, () => ({ re: 0, im: 0 }));
  const slow = [...atOrigin, ...eigenvalues(inverse).reverse().slice(0, doubtful).map(reciprocal)];
  return [...slow.slice(0, doubtful), ...roots.slice(doubtful)].sort(bySize);
}
