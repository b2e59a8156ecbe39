import { type Expr, visit } from '../expression/expr.ts';
import { type Graph, leavesOf, type Term } from './graph.ts';

/** `level` is 1 while `term` is above zero. `count` is floor(term). */
export interface Held {
  readonly kind: 'level' | 'count';
  readonly term: Term;
}

const COMPARISONS = new Set(['<', '<=', '>', '>=']);
const CONNECTIVES = new Set(['and', 'or', 'xor', 'not']);
const JUMPS = new Set([...COMPARISONS, ...CONNECTIVES, 'if', 'stp', 'sgn', 'floor', 'ceil', 'round']);
/** In volts or amperes: a softened comparison rises from 0 to 1 over this much. */
const SOFT_EDGE = 1e-4;

export function hasJumps(formula: Expr): boolean {
  const isMoving = (expr: Expr): boolean =>
    expr.kind === 'call'
      ? expr.args.some(isMoving)
      : expr.kind === 'name'
        ? /^time$/i.test(expr.name)
        : expr.kind !== 'number';
  let found = false;
  visit(formula, (node) => {
    found ||= node.kind === 'call' && JUMPS.has(node.fn) && isMoving(node.fn === 'if' ? node.args[0] : node);
  });
  return found;
}

const dependsOnCircuit = (term: Term): boolean => leavesOf(term, 'unknown').length > 0;
const moves = (term: Term): boolean => dependsOnCircuit(term) || leavesOf(term, 'time').length > 0;

/**
 * Makes a formula smooth between events: each comparison, step or floor( ) becomes an input that only an event changes.
 * One that would chatter is softened instead, to a steep ramp on which the circuit can rest.
 */
export class Jumps {
  private readonly graph: Graph;
  private readonly hold: (held: Held) => Term;
  private readonly ramp: ((position: Term) => Term) | undefined;
  /** By the formula's own nodes, so that every reading of it has the same inputs. */
  private readonly known = new Map<Expr, Term[]>();

  /** `hold` gives an input for a term. `ramp`, if the formula is softened, limits a term to 0…1. */
  constructor(graph: Graph, hold: (held: Held) => Term, ramp?: (position: Term) => Term) {
    this.graph = graph;
    this.hold = hold;
    this.ramp = ramp;
  }

  /** Undefined for a call that makes no jump. */
  lower(node: Extract<Expr, { kind: 'call' }>, args: Term[]): Term | undefined {
    const { fn } = node;
    if (!JUMPS.has(fn) || !(fn === 'if' ? args.slice(0, 1) : args).some(moves)) return undefined;
    const g = this.graph;
    const inputs = this.known.get(node) ?? [];
    this.known.set(node, inputs);
    let used = 0;
    const held = (kind: Held['kind'], term: Term): Term => {
      const softens = this.ramp && kind === 'level' && dependsOnCircuit(term);
      inputs[used] ??= softens ? this.ramp(g.divide(term, g.constant(SOFT_EDGE))) : this.hold({ kind, term });
      return inputs[used++];
    };
    const above = (term: Term): Term => held('level', term);
    const truth = (k: number): Term => {
      const operand = node.args[k];
      const isLogic = operand.kind === 'call' && [COMPARISONS, CONNECTIVES].some((kinds) => kinds.has(operand.fn));
      if (isLogic) return args[k];
      const isEquality = operand.kind === 'call' && (operand.fn === '==' || operand.fn === '!=');
      if (isEquality) return args[k];
      return moves(args[k]) ? above(g.subtract(args[k], g.constant(0.5))) : g.apply('>', args[k], g.constant(0.5));
    };
    const [a, b, c] = args;
    switch (fn) {
      case '>':
        return above(g.subtract(a, b));
      case '<':
        return above(g.subtract(b, a));
      case '>=':
        return g.subtract(g.one, above(g.subtract(b, a)));
      case '<=':
        return g.subtract(g.one, above(g.subtract(a, b)));
      case 'stp':
        return above(a);
      case 'sgn':
        return g.subtract(above(a), above(g.negate(a)));
      case 'floor':
        return held('count', a);
      case 'ceil':
        return g.negate(held('count', g.negate(a)));
      case 'round':
        return held('count', g.add(a, g.constant(0.5)));
      case 'if':
        return this.ramp ? g.add(c, g.multiply(truth(0), g.subtract(b, c))) : g.choose(truth(0), b, c);
      case 'not':
        return g.subtract(g.one, truth(0));
      case 'xor':
        return g.apply('abs', g.subtract(truth(0), truth(1)));
      default:
        return g.apply(fn === 'and' ? 'min' : 'max', truth(0), truth(1));
    }
  }
}
