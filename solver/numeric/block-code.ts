import { invertBlock } from './block-lu.ts';
import { type Elimination, INVERT, MULTIPLY, operationsOf } from './elimination.ts';

// The work of block-lu.ts as straight-line code, which leaves out every product with a structural zero.

/** V8 optimises no longer function; and beyond the second figure, in blocks, compiling takes longer than it saves. */
const CHARACTERS_IN_FUNCTION = 24_000;
const MOST_OPERATIONS = 1500;
const STAGES = [0, 1, 2];

export interface BlockArrays {
  /** By stage, then by entry of the pattern. */
  readonly resistive: readonly Float64Array[];
  /** By stage, then by `coupling` entry. */
  readonly reactive: readonly Float64Array[];
  /** The rule for the stages' rates, over the step's length. */
  readonly gains: Float64Array;
  readonly blocks: Float64Array;
  readonly rhs: Float64Array;
  readonly solution: Float64Array;
}

export interface BlockRoutines {
  /** Assembles the blocks, and turns them into their factors. False if a pivot is singular. */
  factor(): boolean;
  /** rhs → solution; rhs is spoilt. */
  solve(): void;
}

export const fitsBlockCode = ({ factor }: Elimination): boolean => factor.length / 3 <= MOST_OPERATIONS;

/** Writes statements on the blocks `a`, and keeps track of which of their numbers may be other than zero. */
class BlockWriter {
  readonly lines: string[] = [];
  private readonly filled = new Set<number>();

  /** The sum of a block's row times three values, of which some may be zero; '' if it is zero. */
  product(block: number, row: number, values: readonly string[]): string {
    const first = 9 * block + 3 * row;
    return STAGES.flatMap((k) => (values[k] && this.filled.has(first + k) ? `a[${first + k}]*${values[k]}` : [])).join(
      '+',
    );
  }

  add(at: number, sign: '+' | '-', sum: string): void {
    if (!sum) return;
    this.lines.push(`a[${at}]${this.filled.has(at) ? `${sign}=` : `=${sign}`}(${sum});`);
    this.filled.add(at);
  }

  subtract(target: number, factor: number, source: number): void {
    for (const row of STAGES) {
      for (const k of STAGES)
        this.add(9 * target + 3 * row + k, '-', this.product(factor, row, this.column(source, k)));
    }
  }

  multiply(target: number, factor: number): void {
    for (const row of STAGES) {
      const sums = STAGES.map((k) => this.product(target, row, this.column(factor, k)));
      this.lines.push(assignAtOnce('a', 9 * target + 3 * row, sums));
      for (const k of STAGES) if (sums[k]) this.filled.add(9 * target + 3 * row + k);
    }
  }

  invert(target: number): void {
    const places = Array.from({ length: 9 }, (_, k) => 9 * target + k);
    const isFull = places.some((at, k) => k % 4 !== 0 && this.filled.has(at));
    for (const at of places.filter((_, k) => isFull || k % 4 === 0)) {
      if (!this.filled.has(at)) this.lines.push(`a[${at}]=0;`);
      if (!isFull) this.lines.push(`check+=0*(a[${at}]=1/a[${at}]);`);
      this.filled.add(at);
    }
    if (isFull) this.lines.push(`check+=invert(a,${9 * target});`);
  }

  private column(block: number, k: number): string[] {
    return STAGES.map((row) => (this.filled.has(9 * block + 3 * row + k) ? `a[${9 * block + 3 * row + k}]` : ''));
  }
}

/** Three numbers in a row, whose new values may depend on their old ones. */
const assignAtOnce = (array: string, first: number, sums: readonly string[]): string =>
  sums.map((sum, k) => (sum ? `t${k}=${sum};` : '')).join('') +
  sums.map((sum, k) => (sum ? `${array}[${first + k}]=t${k};` : '')).join('');

/** An expression that runs the lines, and gives the sum of their checks. */
function inFunctions(name: string, lines: readonly string[]): { declarations: string; call: string } {
  const bodies = [''];
  for (const line of lines) {
    if (bodies[bodies.length - 1].length > CHARACTERS_IN_FUNCTION) bodies.push('');
    bodies[bodies.length - 1] += line;
  }
  const declare = (body: string, k: number): string =>
    `const ${name}${k}=()=>{let check=0,t0=0,t1=0,t2=0;${body}return check;};`;
  return { declarations: bodies.map(declare).join('\n'), call: bodies.map((_, k) => `${name}${k}()`).join('+') };
}

export function generatedBlockRoutines(order: Elimination, coupling: Int32Array, arrays: BlockArrays): BlockRoutines {
  const writer = new BlockWriter();
  for (const stage of STAGES) {
    for (const entry of arrays.resistive[0].keys()) writer.add(9 * entry + 4 * stage, '+', `g${stage}[${entry}]`);
    coupling.forEach((entry, k) => {
      for (const row of STAGES)
        writer.add(9 * entry + 3 * row + stage, '+', `gains[${3 * row + stage}]*c${stage}[${k}]`);
    });
  }
  for (const [target, factor, source] of operationsOf(order.factor)) {
    if (source === INVERT) writer.invert(target);
    else if (source === MULTIPLY) writer.multiply(target, factor);
    else writer.subtract(target, factor, source);
  }
  const substitution = operationsOf(order.substitute).map(([target, factor, source]) => {
    const values = STAGES.map((k) => `b[${3 * (source === MULTIPLY ? target : source) + k}]`);
    const sums = STAGES.map((row) => writer.product(factor, row, values));
    if (source === MULTIPLY) return assignAtOnce('b', 3 * target, sums);
    return sums.map((sum, row) => (sum ? `b[${3 * target + row}]-=${sum};` : '')).join('');
  });
  const stores = [...order.rowOfColumn].flatMap((row, column) =>
    STAGES.map((k) => `x[${3 * column + k}]=b[${3 * row + k}];`),
  );
  const [factor, solve] = [inFunctions('factor', writer.lines), inFunctions('solve', [...substitution, ...stores])];
  const source = `const {resistive:[g0,g1,g2],reactive:[c0,c1,c2],gains,blocks:a,rhs:b,solution:x}=arrays;
${factor.declarations}
${solve.declarations}
return {factor:()=>${factor.call}===0,solve(){${solve.call};}};`;
  arrays.blocks.fill(0);
  return new Function('arrays', 'invert', source)(arrays, invertBlock);
}
