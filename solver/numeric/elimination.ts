/**
 * Operations on an array x, with the factors a. Each is three numbers, and means x[target] −= a[factor]·x[source].
 * With MULTIPLY for a source it means x[target] ·= a[factor], and with INVERT x[target] = 1/a[factor].
 */
export type Program = Int32Array;
export const MULTIPLY = -1;
export const INVERT = -2;

export const operationsOf = (program: Program): Int32Array[] =>
  Array.from({ length: program.length / 3 }, (_, k) => program.subarray(3 * k, 3 * k + 3));

/**
 * Gaussian elimination for one order of pivots, as programs. The loops, the generated code and the pencil only run them.
 * The factors are held in slots: the pattern's entries are the first, and fill-in the rest.
 */
export interface Elimination {
  readonly slotCount: number;
  /** Turns the matrix into its factors, with x = a. A pivot's slot then holds its reciprocal. */
  readonly factor: Program;
  /** Turns a right-hand side into the solution, with each unknown in the row of its column's pivot. */
  readonly substitute: Program;
  readonly rowOfColumn: Int32Array;
  readonly pivotSlots: Int32Array;
  /** The multipliers, whose size tells whether the order is still stable. */
  readonly lowerSlots: Int32Array;
}

/** The arrays that one elimination works on. Complex ones hold re and im in turn. */
export interface LuArrays {
  readonly values: Float64Array;
  readonly factors: Float64Array;
  /** By multiplier: what turns it into that of the row-scaled matrix. */
  readonly weights: Float64Array;
  readonly rhs: Float64Array;
  readonly solution: Float64Array;
}

export interface LuRoutines {
  /** values → factors. False if a pivot has degraded. */
  factor(): boolean;
  /** rhs → solution; rhs is spoilt. */
  substitute(): void;
}

/** Scaled multipliers may add up to this before the pivots are chosen afresh. */
export const GROWTH_LIMIT = 1e6;
