import type { Term } from './graph.ts';

// Generated code holds operations from these tables, indices and numbers: never a user's text.

const MATH = 'abs floor ceil round sqrt exp log10 sin cos tan asin acos atan atan2 sinh cosh tanh pow'.split(' ');
const COMPARISONS: Readonly<Record<string, string>> = {
  '<': '<',
  '<=': '<=',
  '>': '>',
  '>=': '>=',
  '==': '===',
  '!=': '!==',
};
const CONNECTIVES: Readonly<Record<string, string>> = { and: '&&', or: '||', xor: '!==' };
const OPERATIONS: Readonly<Record<string, (a: string, b?: string) => string>> = {
  ...Object.fromEntries(MATH.map((name) => [name, (...args: string[]) => `Math.${name}(${args})`])),
  ...Object.fromEntries([...'+-*/'].map((op) => [op, (a: string, b?: string) => `${a}${op}${b}`])),
  neg: (a) => `-${a}`,
  ln: (a) => `Math.log(${a})`,
  sgn: (a) => `Math.sign(${a})`,
  stp: (a) => `${a}>0?1:0`,
  nonzero: (a) => `${a}===0?1:${a}`,
  finite: (a) => `${a}-${a}===0?${a}:0`,
};

/** Where one part's leaves are found. */
export interface Places {
  /** Code for an unknown, an input, or a static term that is worked out beforehand. */
  read(term: Term): string;
  /** Code for the history of the part's k-th state. */
  history(k: number): string;
}

/** Writes one part's terms as statements, each shared term once. */
export class Emitter {
  private readonly names = new Map<Term, string>();
  private readonly lines: string[];
  private readonly places: Places;
  private readonly states: readonly Term[];

  /** `lines` is the function's body, which other parts' emitters add to as well. */
  constructor(lines: string[], places: Places, states: readonly Term[]) {
    this.lines = lines;
    this.places = places;
    this.states = states;
  }

  value(term: Term): string {
    if (term.op === 'constant') return `(${term.value})`;
    if (term.op === 'time' || term.op === 'gain') return term.op;
    let name = this.names.get(term);
    if (name === undefined) {
      const code = this.code(term);
      name = `v${this.lines.length}`;
      this.lines.push(`const ${name}=${code};`);
      this.names.set(term, name);
    }
    return name;
  }

  private code(term: Term): string {
    const { op, args } = term;
    if (op === 'rate') return `gain*${this.value(this.states[term.value])}+${this.places.history(term.value)}`;
    if (term.isStatic || args.length === 0) return this.places.read(term);
    if (op === 'if') return `${this.condition(args[0])}?${this.value(args[1])}:${this.value(args[2])}`;
    if (isLogical(op)) return `${this.condition(term)}?1:0`;
    return OPERATIONS[op](...(args.map((arg) => this.value(arg)) as [string, string?]));
  }

  private condition(term: Term): string {
    const { op, args } = term;
    if (term.isStatic || !isLogical(op)) return `(${this.value(term)}>0.5)`;
    if (op === 'not') return `(!${this.condition(args[0])})`;
    if (op in COMPARISONS) return `(${this.value(args[0])}${COMPARISONS[op]}${this.value(args[1])})`;
    return `(${this.condition(args[0])}${CONNECTIVES[op]}${this.condition(args[1])})`;
  }
}

const isLogical = (op: string): boolean => op === 'not' || op in COMPARISONS || op in CONNECTIVES;
