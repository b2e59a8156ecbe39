import {
  type Elimination,
  GROWTH_LIMIT,
  INVERT,
  type LuArrays,
  type LuRoutines,
  MULTIPLY,
  operationsOf,
} from './elimination.ts';

/** Statements on variables that are real, or complex with the endings r and i. */
interface Syntax {
  load(variable: string, array: string | undefined, index: number): string;
  store(array: string, index: number, variable: string): string;
  invert(variable: string): string;
  multiply(variable: string, by: string): string;
  subtract(variable: string, a: string, b: string): string;
  magnitude(variable: string): string;
}

const REAL: Syntax = {
  load: (v, array, k) => `let ${v}=${array ? `${array}[${k}]` : 0};`,
  store: (array, k, v) => `${array}[${k}]=${v};`,
  // An infinite reciprocal makes the growth NaN.
  invert: (v) => `${v}=1/${v};growth+=0*${v};`,
  multiply: (v, by) => `${v}*=${by};`,
  subtract: (v, a, b) => `${v}-=${a}*${b};`,
  magnitude: (v) => `Math.abs(${v})`,
};

const COMPLEX: Syntax = {
  load: (v, array, k) => REAL.load(`${v}r`, array, 2 * k) + REAL.load(`${v}i`, array, 2 * k + 1),
  store: (array, k, v) => `${array}[${2 * k}]=${v}r;${array}[${2 * k + 1}]=${v}i;`,
  invert: (v) => `t=1/(${v}r*${v}r+${v}i*${v}i);${v}r*=t;${v}i*=-t;growth+=0*t;`,
  multiply: (v, by) => `t=${v}r*${by}r-${v}i*${by}i;${v}i=${v}r*${by}i+${v}i*${by}r;${v}r=t;`,
  subtract: (v, a, b) => `${v}r-=${a}r*${b}r-${a}i*${b}i;${v}i-=${a}r*${b}i+${a}i*${b}r;`,
  magnitude: (v) => `(Math.abs(${v}r)+Math.abs(${v}i))`,
};

const variables = (letter: string, count: number): string[] => Array.from({ length: count }, (_, k) => letter + k);

function statement(write: Syntax, x: string, [target, factor, source]: Int32Array): string {
  if (source === INVERT) return write.invert(x + target);
  if (source === MULTIPLY) return write.multiply(x + target, `a${factor}`);
  return write.subtract(x + target, `a${factor}`, x + source);
}

/** Beyond this many slots and subtractions V8 no longer optimises a function, and the loops are faster. */
const LARGEST_STRAIGHT = 700;

export const fitsStraightCode = (order: Elimination, width: 1 | 2): boolean =>
  (order.slotCount + order.factor.length / 3 - order.pivotSlots.length - order.lowerSlots.length) * width <=
  LARGEST_STRAIGHT;

/** Runs an elimination as straight-line code. It gives the same bits as the loops. */
export function generatedRoutines(order: Elimination, arrays: LuArrays, width: 1 | 2): LuRoutines {
  const write = width === 1 ? REAL : COMPLEX;
  const a = variables('a', order.slotCount);
  const b = variables('b', order.rowOfColumn.length);
  // Each multiplier is weighed as it is made, and each factor read as it is needed, which spares registers.
  let multipliers = 0;
  const weigh = (slot: number): string => `growth+=${write.magnitude(a[slot])}*weights[${multipliers++}];`;
  const factor = [
    ...a.map((v, slot) => write.load(v, width * slot < arrays.values.length ? 'values' : undefined, slot)),
    ...operationsOf(order.factor).map((op) => statement(write, 'a', op) + (op[2] === MULTIPLY ? weigh(op[0]) : '')),
    ...a.map((v, slot) => write.store('factors', slot, v)),
  ];
  const substitute = [
    ...b.map((v, row) => write.load(v, 'rhs', row)),
    ...operationsOf(order.substitute).map((op) => write.load(a[op[1]], 'factors', op[1]) + statement(write, 'b', op)),
    ...Array.from(order.rowOfColumn, (row, column) => write.store('solution', column, b[row])),
  ];
  const source = `const {values,factors,weights,rhs,solution}=arrays;
return {
factor(){let growth=0,t=0;${factor.join('\n')}return growth<${GROWTH_LIMIT};},
substitute(){let t=0;${substitute.join('\n')}},
};`;
  return new Function('arrays', source)(arrays);
}
