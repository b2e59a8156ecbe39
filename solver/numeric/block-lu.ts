import { type Elimination, INVERT, MULTIPLY } from './elimination.ts';

// An elimination run on 3×3 blocks, each stored by rows: the three stages of a Radau step at once.
// Only an entry with a capacitance or an inductance couples the stages. The others are diagonal, and cost far less.

const [SUBTRACT, SCALE, RECIPROCAL] = [0, 4, 8];
/** Added to an operation where its first or its second block is full. */
const [FIRST_FULL, SECOND_FULL] = [1, 2];

/** An elimination, with each operation of its factoring told which of its blocks are full. */
export interface BlockOrder {
  readonly order: Elimination;
  /** Four numbers each: the operation, and the places of its target, its factor and its source. */
  readonly operations: Int32Array;
  /** By slot, once factored. */
  readonly isFull: Uint8Array;
}

/** `coupling` lists the entries of the pattern whose blocks are full. */
export function blockOrderOf(order: Elimination, coupling: Iterable<number>): BlockOrder {
  const { factor: program } = order;
  const isFull = new Uint8Array(order.slotCount);
  for (const entry of coupling) isFull[entry] = 1;
  const operations = new Int32Array((program.length / 3) * 4);
  for (let k = 0, at = 0; k < program.length; k += 3, at += 4) {
    const target = program[k];
    const factor = program[k + 1];
    const source = program[k + 2];
    const kind = source === INVERT ? RECIPROCAL : source === MULTIPLY ? SCALE : SUBTRACT;
    const first = kind === SCALE ? target : factor;
    const second = kind === SUBTRACT ? source : factor;
    operations[at] = kind + FIRST_FULL * isFull[first] + SECOND_FULL * isFull[second];
    operations[at + 1] = 9 * target;
    operations[at + 2] = 9 * first;
    operations[at + 3] = 9 * second;
    isFull[target] |= isFull[first] | isFull[second];
  }
  return { order, operations, isFull };
}

/** Block t becomes keep·t + sign·p·q. It may be block p. */
function addProduct(a: Float64Array, t: number, p: number, q: number, keep: number, sign: number): void {
  const q0 = a[q];
  const q1 = a[q + 1];
  const q2 = a[q + 2];
  const q3 = a[q + 3];
  const q4 = a[q + 4];
  const q5 = a[q + 5];
  const q6 = a[q + 6];
  const q7 = a[q + 7];
  const q8 = a[q + 8];
  for (let row = 0; row < 9; row += 3) {
    const u = sign * a[p + row];
    const v = sign * a[p + row + 1];
    const w = sign * a[p + row + 2];
    a[t + row] = keep * a[t + row] + u * q0 + v * q3 + w * q6;
    a[t + row + 1] = keep * a[t + row + 1] + u * q1 + v * q4 + w * q7;
    a[t + row + 2] = keep * a[t + row + 2] + u * q2 + v * q5 + w * q8;
  }
}

/** By cofactors. Gives NaN if the block is singular, and else 0. */
export function invertBlock(a: Float64Array, t: number): number {
  const p = a[t];
  const q = a[t + 1];
  const r = a[t + 2];
  const s = a[t + 3];
  const u = a[t + 4];
  const v = a[t + 5];
  const w = a[t + 6];
  const y = a[t + 7];
  const z = a[t + 8];
  const scale = 1 / (p * (u * z - v * y) + q * (v * w - s * z) + r * (s * y - u * w));
  a[t] = (u * z - v * y) * scale;
  a[t + 1] = (r * y - q * z) * scale;
  a[t + 2] = (q * v - r * u) * scale;
  a[t + 3] = (v * w - s * z) * scale;
  a[t + 4] = (p * z - r * w) * scale;
  a[t + 5] = (r * s - p * v) * scale;
  a[t + 6] = (s * y - u * w) * scale;
  a[t + 7] = (q * w - p * y) * scale;
  a[t + 8] = (p * u - q * s) * scale;
  return 0 * scale;
}

/** Turns the blocks into their factors. False if a pivot is singular. */
export function factorBlocks({ operations }: BlockOrder, a: Float64Array): boolean {
  let check = 0;
  for (let k = 0; k < operations.length; k += 4) {
    const operation = operations[k];
    const t = operations[k + 1];
    const p = operations[k + 2];
    const q = operations[k + 3];
    if (operation === SUBTRACT) {
      for (let at = 0; at < 9; at += 4) a[t + at] -= a[p + at] * a[q + at];
    } else if (operation === SCALE) {
      for (let at = 0; at < 9; at += 4) a[t + at] *= a[q + at];
    } else if (operation === RECIPROCAL) {
      for (let at = 0; at < 9; at += 4) a[t + at] = 1 / a[t + at];
      check += 0 * (a[t] + a[t + 4] + a[t + 8]);
    } else if (operation < SCALE) addProduct(a, t, p, q, 1, -1);
    else if (operation < RECIPROCAL) addProduct(a, t, p, q, 0, 1);
    else check += invertBlock(a, t);
  }
  return check === 0;
}

/** Both vectors hold the three stages of each row or unknown in turn. It spoils `rhs`. */
export function solveBlocks({ order, isFull }: BlockOrder, a: Float64Array, rhs: Float64Array, solution: Float64Array) {
  const { substitute: program, rowOfColumn } = order;
  for (let k = 0; k < program.length; k += 3) {
    const t = 3 * program[k];
    const p = 9 * program[k + 1];
    const isScaling = program[k + 2] === MULTIPLY;
    const source = isScaling ? t : 3 * program[k + 2];
    const u = rhs[source];
    const v = rhs[source + 1];
    const w = rhs[source + 2];
    let first = a[p] * u;
    let second = a[p + 4] * v;
    let third = a[p + 8] * w;
    if (isFull[program[k + 1]] === 1) {
      first += a[p + 1] * v + a[p + 2] * w;
      second += a[p + 3] * u + a[p + 5] * w;
      third += a[p + 6] * u + a[p + 7] * v;
    }
    rhs[t] = isScaling ? first : rhs[t] - first;
    rhs[t + 1] = isScaling ? second : rhs[t + 1] - second;
    rhs[t + 2] = isScaling ? third : rhs[t + 2] - third;
  }
  for (let column = 0; column < rowOfColumn.length; column++) {
    const row = 3 * rowOfColumn[column];
    solution[3 * column] = rhs[row];
    solution[3 * column + 1] = rhs[row + 1];
    solution[3 * column + 2] = rhs[row + 2];
  }
}
