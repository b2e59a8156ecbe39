import { applyOperation, type Term } from './graph.ts';

const [PARAMETER, HOMOTOPY, CONSTANT, PRODUCT, QUOTIENT, NEGATIVE, OTHER] = [0, 1, 2, 3, 4, 5, 6];
const KINDS: Readonly<Record<string, number>> = {
  parameter: PARAMETER,
  homotopy: HOMOTOPY,
  constant: CONSTANT,
  '*': PRODUCT,
  '/': QUOTIENT,
  neg: NEGATIVE,
};

interface Step {
  readonly kind: number;
  readonly term: Term;
  /** The steps that give its arguments. */
  readonly from: readonly number[];
}

/** Terms that depend only on parameters, as a list of steps: a study works them out at each of its points. */
export class StaticTerms {
  private readonly steps: Step[] = [];
  private readonly results: readonly number[];
  private readonly values: Float64Array;

  constructor(terms: readonly Term[]) {
    const numbers = new Map<Term, number>();
    const stepOf = (term: Term): number => {
      if (!numbers.has(term)) {
        const from = term.args.map(stepOf);
        numbers.set(term, this.steps.push({ kind: KINDS[term.op] ?? OTHER, term, from }) - 1);
      }
      return numbers.get(term) as number;
    };
    this.results = terms.map(stepOf);
    this.values = new Float64Array(this.steps.length);
  }

  /** Writes them to `out` from `at` on, for the part whose parameters start at `first`. */
  workOut(parameters: Float64Array, first: number, homotopy: readonly number[], out: Float64Array, at: number): void {
    const { steps, results, values } = this;
    for (let k = 0; k < steps.length; k++) {
      const { kind, term, from } = steps[k];
      if (kind === PARAMETER) values[k] = parameters[first + term.value];
      else if (kind === HOMOTOPY) values[k] = homotopy[term.value];
      else if (kind === CONSTANT) values[k] = term.value;
      else if (kind === PRODUCT) values[k] = values[from[0]] * values[from[1]];
      else if (kind === QUOTIENT) values[k] = values[from[0]] / values[from[1]];
      else if (kind === NEGATIVE) values[k] = -values[from[0]];
      else values[k] = applyOperation(term.op, this.valuesOf(from));
    }
    for (let k = 0; k < results.length; k++) out[at + k] = values[results[k]];
  }

  private valuesOf(steps: readonly number[]): number[] {
    return steps.map((step) => this.values[step]);
  }
}
