import { type Elimination, GROWTH_LIMIT, INVERT, MULTIPLY, operationsOf, type Program } from './elimination.ts';

/** Some unknowns of (G + jω·C)·x = b, for a few b that each have one entry. */
export interface PencilProblem {
  readonly G: Float64Array;
  readonly C: Float64Array;
  readonly sources: readonly (readonly [row: number, amount: number])[];
  readonly wanted: readonly number[];
  /** By source, then wanted unknown: re and im. */
  readonly answers: Float64Array;
}

export interface PencilRoutines {
  /** Works out all that does not depend on ω, after G or C has changed. */
  update(): void;
  /** Fills `answers`. False if a pivot has degraded. */
  solve(omega: number): boolean;
}

/** A number of the generated code; undefined is zero. */
type Real = Step | undefined;
type Pair = readonly [re: Real, im: Real];

interface Step {
  readonly name: string;
  /** It depends on ω. */
  readonly varies: boolean;
  readonly operands: readonly Step[];
  code(...operands: string[]): string;
}

const OMEGA: Step = { name: 'w', varies: true, operands: [], code: () => 'omega' };

/** Writes real arithmetic, without the terms that are zero or unused, and apart from ω where it can. */
class Writer {
  readonly fixedLines: string[] = [];
  readonly varyingLines: string[] = [];
  /** The fixed numbers that the varying lines read. */
  readonly kept: string[] = [];
  private readonly written = new Set<Step>();
  private count = 0;

  value(code: Step['code'], ...operands: Step[]): Step {
    return { name: `v${this.count++}`, varies: operands.some(({ varies }) => varies), operands, code };
  }

  /** Writes what it takes, and gives the code that reads it among the varying lines. */
  whileVarying(real: Real): string {
    if (!real) return '0';
    const name = this.write(real);
    if (real.varies) return name;
    if (!this.kept.includes(name)) this.kept.push(name);
    return `kept[${this.kept.indexOf(name)}]`;
  }

  private write(step: Step): string {
    const { name, varies, operands, code } = step;
    if (this.written.has(step)) return name;
    this.written.add(step);
    const names = operands.map((operand) => (varies ? this.whileVarying(operand) : this.write(operand)));
    (varies ? this.varyingLines : this.fixedLines).push(`const ${name}=${code(...names)};`);
    return name;
  }

  times = (a: Real, b: Real): Real => a && b && this.value((p, q) => `${p}*${q}`, a, b);
  plus = (a: Real, b: Real): Real => (a && b ? this.value((p, q) => `${p}+${q}`, a, b) : (a ?? b));
  minus = (a: Real, b: Real): Real => this.plus(a, b && this.value((q) => `-${q}`, b));
  size = (a: Real): Real => a && this.value((p) => `Math.abs(${p})`, a);

  product([ar, ai]: Pair, [br, bi]: Pair): Pair {
    const { times, plus, minus } = this;
    return [minus(times(ar, br), times(ai, bi)), plus(times(ar, bi), times(ai, br))];
  }

  /** Runs a program on numbers of the code. Gives 0·(1/|pivot|²) for each pivot: NaN where it has no reciprocal. */
  run(program: Program, x: Pair[], a: readonly Pair[]): Real[] {
    const { times, plus, minus } = this;
    const checks: Real[] = [];
    for (const [target, factor, source] of operationsOf(program)) {
      const [re, im] = x[target];
      if (source === INVERT) {
        const scale = this.value(
          (square) => `1/${square}`,
          plus(times(re, re), times(im, im)) ?? this.value(() => '0'),
        );
        x[target] = [times(re, scale), minus(undefined, times(im, scale))];
        checks.push(this.value((t) => `0*${t}`, scale));
      } else if (source === MULTIPLY) {
        x[target] = this.product(x[target], a[factor]);
      } else {
        const [productRe, productIm] = this.product(a[factor], x[source]);
        x[target] = [minus(re, productRe), minus(im, productIm)];
      }
    }
    return checks;
  }
}

const ZERO: Pair = [undefined, undefined];

/** The factors by slot, and how much the multipliers have grown. */
function writeFactors(write: Writer, order: Elimination, C: Float64Array): { a: Pair[]; growth: Real } {
  const { times, plus, size } = write;
  const read = (array: string, k: number): Real => write.value(() => `${array}[${k}]`);
  const a = Array.from({ length: order.slotCount }, (_, k): Pair => {
    if (k >= C.length) return ZERO;
    return [read('G', k), C[k] === 0 ? undefined : times(OMEGA, read('C', k))];
  });
  const growths = write.run(order.factor, a, a);
  order.lowerSlots.forEach((slot, l) => {
    growths.push(times(plus(size(a[slot][0]), size(a[slot][1])), read('weights', l)));
  });
  const fixedFirst = growths.sort((p, q) => Number(p?.varies ?? false) - Number(q?.varies ?? false));
  return { a, growth: fixedFirst.reduce(plus, undefined) };
}

/**
 * An elimination and its substitutions as one function of ω, for as long as the zeros of C stay zero.
 * Most of a circuit's entries are real and fixed, so it does a fraction of the complex LU's work, with the same bits.
 */
export function pencilRoutines(problem: PencilProblem, order: Elimination, weights: Float64Array): PencilRoutines {
  const write = new Writer();
  const { a, growth } = writeFactors(write, order, problem.C);
  const answers = problem.sources.flatMap(([row, amount]) => {
    const x = Array.from(order.rowOfColumn, () => ZERO);
    x[row] = [write.value(() => `${amount}`), undefined];
    write.run(order.substitute, x, a);
    return problem.wanted.flatMap((column) => x[order.rowOfColumn[column]]);
  });
  const ending = [
    ...answers.map((answer, k) => `answers[${k}]=${write.whileVarying(answer)};`),
    `return ${write.whileVarying(growth)}<${GROWTH_LIMIT};`,
  ];
  const keeping = write.kept.map((name, k) => `kept[${k}]=${name};`);
  const source = `const {G,C,answers}=problem,kept=new Float64Array(${keeping.length});
return {
update(){${[...write.fixedLines, ...keeping].join('\n')}},
solve(omega){${[...write.varyingLines, ...ending].join('\n')}},
};`;
  return new Function('problem', 'weights', source)(problem, weights);
}
