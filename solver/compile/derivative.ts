import { type Graph, isConstant, type Term } from './graph.ts';

type Slope = (graph: Graph, x: Term, result: Term) => Term;

const oneMinusSquare = (g: Graph, x: Term): Term => g.subtract(g.one, g.multiply(x, x));
const arcsineSlope: Slope = (g, x) => g.apply('finite', g.divide(g.one, g.apply('sqrt', oneMinusSquare(g, x))));

/** d(result)/dx for functions of one argument. What is not listed here or below is piecewise constant. */
const SLOPES: Readonly<Record<string, Slope>> = {
  neg: (g) => g.constant(-1),
  abs: (g, x) => g.choose(g.apply('<', x, g.zero), g.constant(-1), g.one),
  sqrt: (g, _, y) => g.apply('finite', g.divide(g.constant(0.5), y)),
  exp: (_g, _x, y) => y,
  ln: (g, x) => g.divide(g.one, x),
  log10: (g, x) => g.divide(g.constant(Math.LOG10E), x),
  sin: (g, x) => g.apply('cos', x),
  cos: (g, x) => g.negate(g.apply('sin', x)),
  tan: (g, _, y) => g.add(g.one, g.multiply(y, y)),
  asin: arcsineSlope,
  acos: (g, x, y) => g.negate(arcsineSlope(g, x, y)),
  atan: (g, x) => g.divide(g.one, g.add(g.one, g.multiply(x, x))),
  sinh: (g, x) => g.apply('cosh', x),
  cosh: (g, x) => g.apply('sinh', x),
  tanh: (g, _, y) => oneMinusSquare(g, y),
};

/** Symbolic partial derivatives, remembered so that shared subexpressions stay shared. */
export class Differentiator {
  private readonly graph: Graph;
  private readonly known = new Map<Term, Map<Term, Term>>();

  constructor(graph: Graph) {
    this.graph = graph;
  }

  /** ∂term/∂leaf */
  of(term: Term, leaf: Term): Term {
    if (term === leaf) return this.graph.one;
    if (term.isStatic || term.args.length === 0) return this.graph.zero;
    const known = this.known.get(leaf) ?? new Map<Term, Term>();
    this.known.set(leaf, known);
    const derivative = known.get(term) ?? this.derive(term, leaf);
    known.set(term, derivative);
    return derivative;
  }

  private derive(term: Term, leaf: Term): Term {
    const g = this.graph;
    const [a, b] = term.args;
    if (term.op === 'if') return g.choose(a, this.of(b, leaf), this.of(term.args[2], leaf));
    const da = this.of(a, leaf);
    const db = b ? this.of(b, leaf) : g.zero;
    if (isConstant(da, 0) && isConstant(db, 0)) return g.zero;
    switch (term.op) {
      case '+':
        return g.add(da, db);
      case '-':
        return g.subtract(da, db);
      case '*':
        return g.add(g.multiply(da, b), g.multiply(a, db));
      case '/':
        return g.divide(g.subtract(da, g.multiply(term, db)), b);
      case 'pow': {
        const byBase = g.apply('finite', g.multiply(b, g.apply('pow', a, g.subtract(b, g.one))));
        const byExponent = g.apply('finite', g.multiply(term, g.apply('ln', a)));
        return g.add(g.multiply(byBase, da), g.multiply(byExponent, db));
      }
      case 'atan2': {
        const radiusSquared = g.apply('nonzero', g.add(g.multiply(a, a), g.multiply(b, b)));
        return g.divide(g.subtract(g.multiply(b, da), g.multiply(a, db)), radiusSquared);
      }
      case 'nonzero':
        return g.choose(g.apply('==', a, g.zero), g.zero, da);
      case 'finite':
        return g.apply('finite', da);
      default:
        return g.multiply(SLOPES[term.op]?.(g, a, term) ?? g.zero, da);
    }
  }
}
