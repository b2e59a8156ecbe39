/** An expression tree. Operators are calls, so that one table in functions.ts describes them all. */
export type Expr =
  | { readonly kind: 'number'; readonly value: number }
  /** A parameter, or `time`. It keeps its spelling; users' names compare without case. */
  | { readonly kind: 'name'; readonly name: string }
  /** V(plus, minus). */
  | { readonly kind: 'voltage'; readonly plus: string; readonly minus: string }
  /** I(part), into the part's first pin. */
  | { readonly kind: 'current'; readonly part: string }
  | { readonly kind: 'call'; readonly fn: string; readonly args: readonly Expr[] };

export const GROUND = '0';

export const num = (value: number): Expr => ({ kind: 'number', value });
export const named = (name: string): Expr => ({ kind: 'name', name });
export const voltage = (plus: string, minus: string = GROUND): Expr => ({ kind: 'voltage', plus, minus });
export const current = (part: string): Expr => ({ kind: 'current', part });
export const call = (fn: string, ...args: Expr[]): Expr => ({ kind: 'call', fn, args });

export const isZero = (expr: Expr | undefined): boolean => expr?.kind === 'number' && expr.value === 0;

/** The value of a list parameter, such as a waveform's corners. */
export const list = (items: readonly Expr[]): Expr => ({ kind: 'call', fn: 'list', args: items });
export const itemsOf = (expr: Expr): readonly Expr[] =>
  expr.kind === 'call' && expr.fn === 'list' ? expr.args : [expr];

/** Rebuilds a tree from its leaves up. `replace` returns its argument to keep a node. */
export function rewrite(expr: Expr, replace: (node: Expr) => Expr): Expr {
  if (expr.kind !== 'call') return replace(expr);
  return replace({ kind: 'call', fn: expr.fn, args: expr.args.map((arg) => rewrite(arg, replace)) });
}

export function visit(expr: Expr, see: (node: Expr) => void): void {
  see(expr);
  if (expr.kind === 'call') for (const arg of expr.args) visit(arg, see);
}

/** The names that an expression uses, as spelled. */
export function namesIn(expr: Expr): string[] {
  const names = new Set<string>();
  visit(expr, (node) => {
    if (node.kind === 'name') names.add(node.name);
  });
  return [...names];
}
