import { createElement, Fragment, type ReactNode } from 'react';
import { type Expr, GROUND } from '../../solver/expression/expr.ts';
import { formatQuantity } from '../../solver/expression/format.ts';

// Expressions set as in a paper. They are plain HTML rather than MathML, so that they need no math font and can wrap.

const [LOGIC, RELATION, SUM, PRODUCT, ATOM] = [1, 2, 3, 4, 5];
const INFIX: Readonly<Record<string, readonly [string, number]>> = {
  or: [' or ', LOGIC - 0.5],
  and: [' and ', LOGIC],
  '==': [' = ', RELATION],
  '!=': [' ≠ ', RELATION],
  '<': [' < ', RELATION],
  '<=': [' ≤ ', RELATION],
  '>': [' > ', RELATION],
  '>=': [' ≥ ', RELATION],
  '+': [' + ', SUM],
  '-': [' − ', SUM],
  '*': ['·', PRODUCT],
};

type Ranked = readonly [node: ReactNode, strength: number];

const joined = (...nodes: ReactNode[]): ReactNode => createElement(Fragment, null, ...nodes);

/** `RON` is R with the subscript ON, `ipeak_t` is i with "peak,t"; other words stay whole. */
export function symbol(name: string): ReactNode {
  if (name === 'pi') return 'π';
  const split =
    /^([A-Z])([A-Z\d_]{1,4})$/.exec(name) ??
    /^([a-zA-Z])(\d+)$/.exec(name) ??
    /^([vipt])(on|off|diode|\w+_\w+)$/.exec(name);
  if (!split) return name.length === 1 ? <var>{name}</var> : name;
  return joined(<var>{split[1]}</var>, <sub>{split[2].replace('_', ',')}</sub>);
}

export const across = (letter: string, from: string, to: string, between = ','): ReactNode =>
  joined(<var>{letter}</var>, <sub>{to === GROUND && between === ',' ? from : `${from}${between}${to}`}</sub>);

export const fraction = (top: ReactNode, bottom: ReactNode): ReactNode => (
  <span className="fraction">
    <span>{top}</span>
    <span className="visually-hidden">/</span>
    <span>{bottom}</span>
  </span>
);

export const rate = (of: ReactNode): ReactNode => fraction(joined('d', of), joined('d', <var>t</var>));

export const typeset = (expr: Expr): ReactNode => ranked(expr)[0];

function atLeast(expr: Expr, strength: number): ReactNode {
  const [node, own] = ranked(expr);
  return own < strength ? joined('(', node, ')') : node;
}

function ranked(expr: Expr): Ranked {
  switch (expr.kind) {
    case 'number':
      return [number(expr.value), expr.value < 0 ? SUM : ATOM];
    case 'name':
      return [expr.name === 'time' ? <var key="t">t</var> : symbol(expr.name), ATOM];
    case 'voltage':
      return [across('v', expr.plus, expr.minus), ATOM];
    case 'current':
      return [across('i', expr.part, GROUND), ATOM];
    case 'call':
      return call(expr.fn, expr.args);
  }
}

function number(value: number): ReactNode {
  const power = Math.log10(value);
  if (Number.isInteger(power) && Math.abs(power) >= 3)
    return joined('10', <sup>{String(power).replace('-', '−')}</sup>);
  return formatQuantity(value).replace('-', '−');
}

function cases(args: readonly Expr[]): ReactNode {
  const [when, then, otherwise] = args;
  return (
    <span className="cases">
      <span>{typeset(then)}</span>
      <span>if {typeset(when)}</span>
      <span>{typeset(otherwise)}</span>
      <span>otherwise</span>
    </span>
  );
}

function call(fn: string, args: readonly Expr[]): Ranked {
  const [a, b] = args;
  const squared = (base: Expr): ReactNode => joined(atLeast(base, ATOM), <sup>2</sup>);
  const same = (x: Expr, y: Expr): boolean => JSON.stringify(x) === JSON.stringify(y);
  if (fn === '*' && same(a, b)) return [squared(a), PRODUCT];
  if (fn === '*' && a.kind === 'call' && a.fn === '*' && same(a.args[1], b)) {
    return [joined(atLeast(a.args[0], PRODUCT), '·', squared(b)), PRODUCT];
  }
  if (Object.hasOwn(INFIX, fn)) {
    const [sign, strength] = INFIX[fn];
    return [joined(atLeast(a, strength), sign, atLeast(b, fn === '*' ? strength : strength + 0.5)), strength];
  }
  switch (fn) {
    case '/':
      return [fraction(typeset(a), typeset(b)), PRODUCT];
    case 'neg':
      return [joined('−', atLeast(a, PRODUCT)), SUM];
    case 'pow':
      return [joined(atLeast(a, ATOM), <sup>{typeset(b)}</sup>), PRODUCT];
    case 'abs':
      return [joined('|', typeset(a), '|'), ATOM];
    case 'sqrt':
      return [joined('√', <span className="radicand">{typeset(a)}</span>), PRODUCT];
    case 'ddt':
      return [joined(rate(''), atLeast(a, ATOM)), PRODUCT];
    case 'if':
      return [cases(args), 0];
    default:
      return [joined(fn, '(', ...args.flatMap((arg, k) => [k > 0 && ', ', typeset(arg)]), ')'), ATOM];
  }
}
