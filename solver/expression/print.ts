import { type Expr, GROUND } from './expr.ts';
import { formatValue } from './format.ts';

export interface PrintOptions {
  /** Sees each node first, and may give its text, which is then treated as an atom. */
  readonly override?: (node: Expr, print: (inner: Expr) => string) => string | undefined;
}

const ATOM = 9;
const SIGNED = 5;
const INFIX: Readonly<Record<string, readonly [string, number]>> = {
  or: [' | ', 1],
  and: [' & ', 2],
  '==': [' == ', 3],
  '!=': [' != ', 3],
  '<': [' < ', 4],
  '<=': [' <= ', 4],
  '>': [' > ', 4],
  '>=': [' >= ', 4],
  '+': [' + ', 6],
  '-': [' - ', 6],
  '*': ['*', 7],
  '/': ['/', 7],
};

/** Text that parses back to the same value, with only the parentheses that it needs. */
export function printExpression(expr: Expr, options: PrintOptions = {}): string {
  const whole = (node: Expr): string => ranked(node)[0];
  const atLeast = (node: Expr, strength: number): string => {
    const [text, own] = ranked(node);
    return own < strength ? `(${text})` : text;
  };
  function ranked(node: Expr): readonly [string, number] {
    const overridden = options.override?.(node, whole);
    if (overridden !== undefined) return [overridden, ATOM];
    switch (node.kind) {
      case 'number':
        return [formatValue(node.value, 15), node.value < 0 ? SIGNED : ATOM];
      case 'name':
        return [node.name, ATOM];
      case 'voltage':
        return [node.minus === GROUND ? `V(${node.plus})` : `V(${node.plus},${node.minus})`, ATOM];
      case 'current':
        return [`I(${node.part})`, ATOM];
      case 'call': {
        if (node.fn === 'neg') return [`-${atLeast(node.args[0], ATOM)}`, SIGNED];
        if (!Object.hasOwn(INFIX, node.fn)) return [`${node.fn}(${node.args.map(whole).join(', ')})`, ATOM];
        const [symbol, strength] = INFIX[node.fn];
        return [atLeast(node.args[0], strength) + symbol + atLeast(node.args[1], strength + 1), strength];
      }
    }
  }
  return whole(expr);
}
