import { BUILTINS } from '../expression/functions.ts';

/** What a leaf stands for. `homotopy` is 1, except while the operating point is sought by a soft start. */
export type Leaf = 'unknown' | 'parameter' | 'input' | 'rate' | 'time' | 'gain' | 'homotopy';

/** A node of a Graph. Equal subexpressions are one node. */
export interface Term {
  readonly id: number;
  /** `constant`, a Leaf, a built-in function, or one of `INTERNAL`. */
  readonly op: string;
  readonly args: readonly Term[];
  /** A constant's value, or a leaf's number. */
  readonly value: number;
  /** It changes only when a parameter does. */
  readonly isStatic: boolean;
}

/** Operations that keep a Newton step alive outside a function's domain. */
const INTERNAL: Readonly<Record<string, (x: number) => number>> = {
  nonzero: (x) => (x === 0 ? 1 : x),
  finite: (x) => (Number.isFinite(x) ? x : 0),
};

export function applyOperation(op: string, args: number[]): number {
  return BUILTINS.get(op)?.apply(...args) ?? INTERNAL[op](args[0]);
}

export const isConstant = (term: Term, value: number): boolean => term.op === 'constant' && term.value === value;

/** Builds terms, folding constants and the identities that derivatives are full of. */
export class Graph {
  private readonly terms = new Map<string, Term>();
  readonly zero = this.constant(0);
  readonly one = this.constant(1);

  constant(value: number): Term {
    return this.intern('constant', [], value, true);
  }

  leaf(kind: Leaf, index = 0): Term {
    return this.intern(kind, [], index, kind === 'parameter' || kind === 'homotopy');
  }

  add(a: Term, b: Term): Term {
    if (isConstant(a, 0) || isConstant(b, 0)) return isConstant(a, 0) ? b : a;
    return b.op === 'neg' ? this.subtract(a, b.args[0]) : this.plain('+', [a, b]);
  }

  subtract(a: Term, b: Term): Term {
    if (isConstant(b, 0)) return a;
    if (isConstant(a, 0)) return this.negate(b);
    return a === b ? this.zero : this.plain('-', [a, b]);
  }

  negate(a: Term): Term {
    return a.op === 'neg' ? a.args[0] : this.plain('neg', [a]);
  }

  multiply(a: Term, b: Term): Term {
    if (isConstant(a, 0) || isConstant(b, 0)) return this.zero;
    if (isConstant(a, 1) || isConstant(b, 1)) return isConstant(a, 1) ? b : a;
    if (isConstant(a, -1) || isConstant(b, -1)) return this.negate(isConstant(a, -1) ? b : a);
    return this.plain('*', a.id < b.id ? [a, b] : [b, a]);
  }

  /** As a product with the reciprocal, which derivatives share and which is worked out once if it is static. */
  divide(a: Term, b: Term): Term {
    return this.multiply(a, this.plain('/', [this.one, b]));
  }

  choose(when: Term, then: Term, otherwise: Term): Term {
    if (when.op === 'constant') return when.value > 0.5 ? then : otherwise;
    return then === otherwise ? then : this.plain('if', [when, then, otherwise]);
  }

  apply(op: string, ...args: Term[]): Term {
    const [a, b, c] = args;
    switch (op) {
      case '+':
        return this.add(a, b);
      case '-':
        return this.subtract(a, b);
      case '*':
        return this.multiply(a, b);
      case '/':
        return a.isStatic && b.isStatic ? this.plain(op, args) : this.divide(a, b);
      case 'neg':
        return this.negate(a);
      case 'if':
        return this.choose(a, b, c);
      // A tie goes to the first argument.
      case 'min':
        return args.reduce((least, next) => this.choose(this.plain('<=', [least, next]), least, next));
      case 'max':
        return args.reduce((most, next) => this.choose(this.plain('>=', [most, next]), most, next));
      case 'pow':
        return isConstant(b, 1) ? a : isConstant(b, 2) ? this.multiply(a, a) : this.plain(op, args);
      default:
        return this.plain(op, args);
    }
  }

  private plain(op: string, args: Term[]): Term {
    if (args.some((arg) => arg.op !== 'constant')) {
      return this.intern(
        op,
        args,
        0,
        args.every((arg) => arg.isStatic),
      );
    }
    return this.constant(
      applyOperation(
        op,
        args.map((arg) => arg.value),
      ),
    );
  }

  private intern(op: string, args: Term[], value: number, isStatic: boolean): Term {
    let key = `${op} ${value}`;
    for (const arg of args) key += ` ${arg.id}`;
    let term = this.terms.get(key);
    if (!term) {
      term = { id: this.terms.size, op, args, value, isStatic };
      this.terms.set(key, term);
    }
    return term;
  }
}

/** The leaves of one kind that a term depends on. */
export function leavesOf(term: Term, kind: Leaf): Term[] {
  const seen = new Set([term]);
  for (const next of seen) for (const arg of next.args) seen.add(arg);
  return [...seen].filter((candidate) => candidate.op === kind);
}
