import type { Expr } from '../expression/expr.ts';
import { parseExpression } from '../expression/parse.ts';

// A part's equations, stated once. In them V(pin, pin) is a voltage between its pins ("0" is ground), and a name
// is `time`, one of its parameters, or something that a statement introduces. Names differ in more than case.

export type Statement =
  /** A named intermediate value, which later statements may use. */
  | { readonly kind: 'define'; readonly name: string; readonly value: Expr }
  /** A current that enters the part at `from` and leaves at `to`. */
  | { readonly kind: 'flow'; readonly from: string; readonly to: string; readonly value: Expr }
  /** V(from, to) = value, with the unknown current `name` entering at `from`. */
  | {
      readonly kind: 'branch';
      readonly name: string;
      readonly from: string;
      readonly to: string;
      readonly value: Expr;
    }
  /** An inner unknown, and the equation left = right that comes with it. */
  | {
      readonly kind: 'unknown';
      readonly name: string;
      readonly unit: string;
      readonly left: Expr;
      readonly right: Expr;
    }
  /** An inner unknown with d(name)/dt = rate. */
  | { readonly kind: 'state'; readonly name: string; readonly unit: string; readonly rate: Expr }
  /** A value that the solver sets from outside: a source's `drive`, or a twin's switch position. */
  | { readonly kind: 'input'; readonly name: string }
  /** A signal `name(part)`. A two-terminal part's `i` is the current into its first pin. */
  | {
      readonly kind: 'readout';
      readonly name: string;
      readonly unit: string;
      readonly value: Expr;
      readonly help: string;
      /** It is one of the losses that add up to the power that the part absorbs. */
      readonly isLoss?: boolean;
    }
  /** The model is outside its validity, or `saturated`, while `when` holds. The message follows the part's name. */
  | { readonly kind: 'check'; readonly when: Expr; readonly message: string; readonly concern: Concern };

/** `invalid` is warned of; `saturated` also makes a root the worse choice; `impossible` rules it out. */
export type Concern = 'invalid' | 'saturated' | 'impossible';

export type Model = readonly Statement[];

type Term = string | Expr;

/** A statement whose terms are parsed when first read, so that starting up costs nothing for unused parts. */
function statement(fields: object, terms: Readonly<Record<string, Term>>): Statement {
  for (const [key, term] of Object.entries(terms)) {
    let tree: Expr | undefined;
    const get = (): Expr => {
      tree ??= typeof term === 'string' ? parseExpression(term) : term;
      return tree;
    };
    Object.defineProperty(fields, key, { get, enumerable: true });
  }
  return fields as Statement;
}

export const define = (name: string, value: Term): Statement => statement({ kind: 'define', name }, { value });
export const input = (name: string): Statement => ({ kind: 'input', name });

export function flow(from: string, to: string, value: Term): Statement {
  return statement({ kind: 'flow', from, to }, { value });
}

export function branch(name: string, from: string, to: string, value: Term): Statement {
  return statement({ kind: 'branch', name, from, to }, { value });
}

export function unknown(name: string, unit: string, equation: string): Statement {
  const [left, right] = equation.split(' = ');
  return statement({ kind: 'unknown', name, unit }, { left, right });
}

export function state(name: string, unit: string, rate: Term): Statement {
  return statement({ kind: 'state', name, unit }, { rate });
}

export function readout(name: string, unit: string, value: Term, help: string): Statement {
  return statement({ kind: 'readout', name, unit, help }, { value });
}

export function loss(name: string, value: Term, help: string): Statement {
  return statement({ kind: 'readout', name, unit: 'W', help, isLoss: true }, { value });
}

export function check(when: Term, message: string, concern: Concern = 'invalid'): Statement {
  return statement({ kind: 'check', message, concern }, { when });
}
