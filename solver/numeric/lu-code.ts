import { GROWTH_LIMIT, type LuArrays, type LuRoutines } from './lu-loops.ts';
import type { Elimination } from './pivot-order.ts';

/** Writes arithmetic on variables that are real, or complex with the endings r and i. */
interface Arithmetic {
  load(variable: string, array: string | undefined, index: number): string;
  store(array: string, index: number, variable: string): string;
  invert(variable: string): string;
  multiply(variable: string, by: string): string;
  subtractProduct(variable: string, a: string, b: string): string;
  magnitude(variable: string): string;
}

const REAL: Arithmetic = {
  load: (v, array, k) => `let ${v}=${array ? `${array}[${k}]` : 0};`,
  store: (array, k, v) => `${array}[${k}]=${v};`,
  invert: (v) => `${v}=1/${v};growth+=0*${v};`,
  multiply: (v, by) => `${v}*=${by};`,
  subtractProduct: (v, a, b) => `${v}-=${a}*${b};`,
  magnitude: (v) => `Math.abs(${v})`,
};

const COMPLEX: Arithmetic = {
  load: (v, array, k) => REAL.load(`${v}r`, array, 2 * k) + REAL.load(`${v}i`, array, 2 * k + 1),
  store: (array, k, v) => `${array}[${2 * k}]=${v}r;${array}[${2 * k + 1}]=${v}i;`,
  invert: (v) => `t=1/(${v}r*${v}r+${v}i*${v}i);${v}r*=t;${v}i*=-t;growth+=0*t;`,
  multiply: (v, by) => `t=${v}r*${by}r-${v}i*${by}i;${v}i=${v}r*${by}i+${v}i*${by}r;${v}r=t;`,
  subtractProduct: (v, a, b) => `${v}r-=${a}r*${b}r-${a}i*${b}i;${v}i-=${a}r*${b}i+${a}i*${b}r;`,
  magnitude: (v) => `(Math.abs(${v}r)+Math.abs(${v}i))`,
};

function factorCode(order: Elimination, entryCount: number, write: Arithmetic): string {
  const { slotCount, pivotSlot, lowerStart, lowerSlot, upperStart, upperSlot, targets } = order;
  const lines = ['let growth=0,t=0;'];
  for (let slot = 0; slot < slotCount; slot++) {
    lines.push(write.load(`a${slot}`, slot < entryCount ? 'values' : undefined, slot));
  }
  for (let step = 0, next = 0; step < pivotSlot.length; step++) {
    lines.push(write.invert(`a${pivotSlot[step]}`));
    for (let l = lowerStart[step]; l < lowerStart[step + 1]; l++) {
      const lower = `a${lowerSlot[l]}`;
      lines.push(write.multiply(lower, `a${pivotSlot[step]}`), `growth+=${write.magnitude(lower)}*weights[${l}];`);
      for (let u = upperStart[step]; u < upperStart[step + 1]; u++) {
        lines.push(write.subtractProduct(`a${targets[next++]}`, lower, `a${upperSlot[u]}`));
      }
    }
  }
  for (let slot = 0; slot < slotCount; slot++) lines.push(write.store('factors', slot, `a${slot}`));
  return `${lines.join('\n')}\nreturn growth<${GROWTH_LIMIT};`;
}

/** The variable of a pivot's row becomes the solution of its column. */
function substituteCode(order: Elimination, write: Arithmetic): string {
  const { pivotRow, pivotColumn, pivotSlot, lowerStart, lowerSlot, lowerRow, upperStart, upperSlot, upperColumn } =
    order;
  const lines = ['let t=0;'];
  const factor = (slot: number): string => {
    lines.push(write.load(`a${slot}`, 'factors', slot));
    return `a${slot}`;
  };
  const rowOfColumn = new Map(Array.from(pivotColumn, (column, step) => [column, pivotRow[step]]));
  for (const row of pivotRow) lines.push(write.load(`b${row}`, 'rhs', row));
  for (let step = 0; step < pivotRow.length; step++) {
    for (let l = lowerStart[step]; l < lowerStart[step + 1]; l++) {
      lines.push(write.subtractProduct(`b${lowerRow[l]}`, factor(lowerSlot[l]), `b${pivotRow[step]}`));
    }
  }
  for (let step = pivotRow.length - 1; step >= 0; step--) {
    const unknown = `b${pivotRow[step]}`;
    for (let u = upperStart[step]; u < upperStart[step + 1]; u++) {
      lines.push(write.subtractProduct(unknown, factor(upperSlot[u]), `b${rowOfColumn.get(upperColumn[u])}`));
    }
    lines.push(write.multiply(unknown, factor(pivotSlot[step])), write.store('solution', pivotColumn[step], unknown));
  }
  return lines.join('\n');
}

/** Beyond this many operations V8 no longer optimises a function, and the loops are faster. */
const LARGEST_STRAIGHT = 700;

export const fitsStraightCode = (order: Elimination, width: 1 | 2): boolean =>
  (order.slotCount + order.targets.length) * width <= LARGEST_STRAIGHT;

/** Runs an elimination as straight-line code. It gives the same bits as the loops. */
export function generatedRoutines(order: Elimination, arrays: LuArrays, width: 1 | 2): LuRoutines {
  const write = width === 1 ? REAL : COMPLEX;
  const source = `const {values,factors,weights,rhs,solution}=arrays;
return {
factor(){${factorCode(order, arrays.values.length / width, write)}},
substitute(){${substituteCode(order, write)}},
};`;
  return new Function('arrays', source)(arrays);
}
