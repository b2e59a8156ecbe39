/** A function or operator of the expression language. */
export interface Builtin {
  /** Least and most arguments. */
  readonly arity: readonly [number, number];
  readonly apply: (...args: number[]) => number;
}

const unary = (apply: (x: number) => number): Builtin => ({ arity: [1, 1], apply });
const binary = (apply: (a: number, b: number) => number): Builtin => ({ arity: [2, 2], apply });
const test = (holds: (a: number, b: number) => boolean): Builtin => binary((a, b) => (holds(a, b) ? 1 : 0));

/** As in SPICE, a condition holds above one half. */
const isTrue = (x: number): boolean => x > 0.5;

/** table(x, x1, y1, x2, y2, …): straight lines between the points, level beyond them. */
function table(x: number, ...points: number[]): number {
  if (x <= points[0]) return points[1];
  for (let k = 2; k + 1 < points.length; k += 2) {
    const [x0, y0, x1, y1] = [points[k - 2], points[k - 1], points[k], points[k + 1]];
    if (x <= x1) return y0 + ((y1 - y0) * (x - x0)) / (x1 - x0);
  }
  return points[points.length - 1];
}

export const BUILTINS: ReadonlyMap<string, Builtin> = new Map(
  Object.entries({
    '+': binary((a, b) => a + b),
    '-': binary((a, b) => a - b),
    '*': binary((a, b) => a * b),
    '/': binary((a, b) => a / b),
    neg: unary((x) => -x),
    '<': test((a, b) => a < b),
    '<=': test((a, b) => a <= b),
    '>': test((a, b) => a > b),
    '>=': test((a, b) => a >= b),
    '==': test((a, b) => a === b),
    '!=': test((a, b) => a !== b),
    and: test((a, b) => isTrue(a) && isTrue(b)),
    or: test((a, b) => isTrue(a) || isTrue(b)),
    xor: test((a, b) => isTrue(a) !== isTrue(b)),
    not: unary((x) => (isTrue(x) ? 0 : 1)),
    if: { arity: [3, 3], apply: (when, then, otherwise) => (isTrue(when) ? then : otherwise) },
    pow: binary((a, b) => a ** b),
    pwr: binary((a, b) => Math.abs(a) ** b),
    pwrs: binary((a, b) => Math.sign(a) * Math.abs(a) ** b),
    abs: unary(Math.abs),
    sgn: unary(Math.sign),
    stp: unary((x) => (x > 0 ? 1 : 0)),
    floor: unary(Math.floor),
    ceil: unary(Math.ceil),
    round: unary(Math.round),
    sqrt: unary(Math.sqrt),
    exp: unary(Math.exp),
    ln: unary(Math.log),
    log10: unary(Math.log10),
    sin: unary(Math.sin),
    cos: unary(Math.cos),
    tan: unary(Math.tan),
    asin: unary(Math.asin),
    acos: unary(Math.acos),
    atan: unary(Math.atan),
    atan2: binary(Math.atan2),
    sinh: unary(Math.sinh),
    cosh: unary(Math.cosh),
    tanh: unary(Math.tanh),
    min: { arity: [2, 64], apply: Math.min },
    max: { arity: [2, 64], apply: Math.max },
    // The bounds may come in either order.
    limit: { arity: [3, 3], apply: (x, a, b) => Math.min(Math.max(x, Math.min(a, b)), Math.max(a, b)) },
    table: { arity: [3, 2001], apply: table },
    // The time derivative, which is zero for anything that is evaluated outside a circuit.
    ddt: unary(() => 0),
  } satisfies Record<string, Builtin>),
);

/** Other spellings, which the parser replaces. LOG is natural, as in PSpice. */
export const ALIASES: ReadonlyMap<string, string> = new Map(
  Object.entries({ log: 'ln', arctan: 'atan', sign: 'sgn', u: 'stp', ternary_fcn: 'if', tbl: 'table' }),
);
