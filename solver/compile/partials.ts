import { isConstant, leavesOf, type Term } from './graph.ts';
import type { Template } from './template.ts';

/** In small signals a term changes by (resistive + s·reactive) times the change of one unknown or input. */
export interface Partial {
  readonly leaf: Term;
  readonly resistive: Term;
  readonly reactive: Term;
}

const known = new WeakMap<Term, Partial[]>();

/** The term's partials that are not always zero. The reactive one is Σ ∂term/∂rate·∂state/∂leaf. */
export function partialsOf(template: Template, term: Term): readonly Partial[] {
  const { graph, derivatives, states } = template;
  let partials = known.get(term);
  if (partials) return partials;
  const rates = leavesOf(term, 'rate');
  const sources = [term, ...rates.map((rate) => states[rate.value])];
  const leaves = new Set(sources.flatMap((source) => [...leavesOf(source, 'unknown'), ...leavesOf(source, 'input')]));
  partials = [...leaves]
    .map((leaf) => ({
      leaf,
      resistive: derivatives.of(term, leaf),
      reactive: rates
        .map((rate) => graph.multiply(derivatives.of(term, rate), derivatives.of(states[rate.value], leaf)))
        .reduce((total, next) => graph.add(total, next), graph.zero),
    }))
    .filter(({ resistive, reactive }) => !isConstant(resistive, 0) || !isConstant(reactive, 0));
  known.set(term, partials);
  return partials;
}
