import { applyOperation, type Term } from './graph.ts';

/** Terms that depend only on parameters, as a list of steps: a study works them out at each of its points. */
export class StaticTerms {
  /** Each with the steps that give its arguments. */
  private readonly steps: { readonly term: Term; readonly from: readonly number[] }[] = [];
  private readonly results: readonly number[];
  private readonly values: Float64Array;

  constructor(terms: readonly Term[]) {
    const numbers = new Map<Term, number>();
    const stepOf = (term: Term): number => {
      if (!numbers.has(term)) numbers.set(term, this.steps.push({ term, from: term.args.map(stepOf) }) - 1);
      return numbers.get(term) as number;
    };
    this.results = terms.map(stepOf);
    this.values = new Float64Array(this.steps.length);
  }

  /** Writes them to `out` from `at` on, for the part whose parameters start at `first`. */
  workOut(parameters: Float64Array, first: number, homotopy: readonly number[], out: Float64Array, at: number): void {
    const { steps, results, values } = this;
    for (let k = 0; k < steps.length; k++) {
      const { term, from } = steps[k];
      if (term.op === 'parameter') values[k] = parameters[first + term.value];
      else if (term.op === 'homotopy') values[k] = homotopy[term.value];
      else if (term.op === 'constant') values[k] = term.value;
      // The commonest operations are spared a list of arguments.
      else if (term.op === '*') values[k] = values[from[0]] * values[from[1]];
      else if (term.op === '/') values[k] = values[from[0]] / values[from[1]];
      else if (term.op === '+') values[k] = values[from[0]] + values[from[1]];
      else if (term.op === '-') values[k] = values[from[0]] - values[from[1]];
      else if (term.op === 'neg') values[k] = -values[from[0]];
      else values[k] = applyOperation(term.op, this.valuesOf(from));
    }
    for (let k = 0; k < results.length; k++) out[at + k] = values[results[k]];
  }

  private valuesOf(steps: readonly number[]): number[] {
    return steps.map((step) => this.values[step]);
  }
}
