import { memoised } from '../circuit/memoised.ts';
import { leavesOf, type Term } from '../compile/graph.ts';
import type { Template } from '../compile/template.ts';

// Where a part's equations bend or repeat, read from its terms.

const hasLeaf = (term: Term, kind: 'unknown' | 'time'): boolean => leavesOf(term, kind).length > 0;
const isOfTimeAlone = (term: Term): boolean => hasLeaf(term, 'time') && !hasLeaf(term, 'unknown');

/** Every term of its equations and conditions that can change in a run. */
const movingTerms = memoised((template: Template): Term[] => {
  const conditions = template.rules.flatMap(({ when }) => when ?? []);
  const terms = new Set([...template.residuals.values(), ...template.states, ...conditions]);
  for (const term of terms) if (!term.isStatic) for (const arg of term.args) terms.add(arg);
  return [...terms].filter((term) => !term.isStatic);
});

/** The term whose sign decides a comparison, an abs( ) or the like. */
function decidingTerm({ graph }: Template, { op, args: [a, b] }: Term): Term | undefined {
  if (op === '>' || op === '<=') return graph.subtract(a, b);
  if (op === '<' || op === '>=') return graph.subtract(b, a);
  return op === 'abs' || op === 'sgn' || op === 'stp' ? a : undefined;
}

/** Each comparison in the equations, with the term that decides it. */
export const cornersOf = memoised((template: Template): ReadonlyMap<Term, Term> => {
  const decided = movingTerms(template).map((term) => [term, decidingTerm(template, term)] as const);
  return new Map(
    decided.flatMap(([term, by]) => (by && (hasLeaf(by, 'unknown') || hasLeaf(by, 'time')) ? [[term, by]] : [])),
  );
});

/**
 * The zero crossings that the integrator lands on. A formula may hide a narrow notch between two corners, or a smooth
 * pulse about the zero of a square or a tanh( ) of time. The corners of built-in models are left to its error control.
 */
export const landmarksOf = memoised((template: Template): Term[] => {
  if (!template.hasFormula) return template.corners;
  const centres = movingTerms(template).flatMap(({ op, args: [a, b] }) => {
    const isEven = op === 'pow' || op === 'cosh' || (op === '*' && a === b);
    return (isEven || op === 'tanh' || op === 'atan') && isOfTimeAlone(a) ? a : [];
  });
  return [...new Set([...cornersOf(template).values(), ...centres])];
});

/** The frequencies at which a formula repeats through sin(a·time + b), floor(a·time + b) and the like. */
export const frequenciesOf = memoised((template: Template): Term[] => {
  if (!template.usesTime || !template.hasFormula) return [];
  const { graph, derivatives } = template;
  const perTurn = (angle: Term, turn: number): Term[] => {
    const rate = derivatives.of(angle, graph.leaf('time'));
    return isOfTimeAlone(angle) && rate.isStatic ? [graph.apply('abs', graph.divide(rate, graph.constant(turn)))] : [];
  };
  return [
    ...movingTerms(template).flatMap(({ op, args }) =>
      ['sin', 'cos', 'tan'].includes(op) ? perTurn(args[0], 2 * Math.PI) : [],
    ),
    ...template.rules.flatMap(({ counts, when }) => (counts?.sign === 1 && when ? perTurn(when, 1) : [])),
  ];
});

const LINEAR_OPERATIONS = new Set(
  '+ - * / neg if abs sgn stp < <= > >= == != and or not xor pow nonzero finite'.split(' '),
);

/** False for a part that is nonlinear wherever its switches and corners stand. */
export const mayBeLinear = memoised(
  (template: Template): boolean =>
    !template.definition.commutation &&
    template.rules.every(({ counts }) => !counts) &&
    movingTerms(template).every(({ op, args }) => args.length === 0 || LINEAR_OPERATIONS.has(op)),
);
