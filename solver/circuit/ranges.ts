import type { Expr } from '../expression/expr.ts';
import type { Range } from './analysis.ts';
import { type Culprits, type Refusal, refusal } from './diagnostic.ts';
import type { Values } from './values.ts';

const MAX_SWEEP_POINTS = 1_000_000;

/** Takes off the rounding of from + k·step, so that 0.1 + 2·0.1 is 0.3. */
const tidy = (value: number): number => Number(value.toPrecision(14));

const literalRanges = new WeakMap<Range, Float64Array>();

/** The values of a range, both ends included. `what` starts a message: "The sweep of RLOAD". */
export function pointsOf(range: Range, values: Values, what: string, at: Culprits = {}): Float64Array {
  const known = literalRanges.get(range);
  if (known) return known.slice();
  let isLiteral = true;
  const number = (expr: Expr): number => {
    isLiteral &&= expr.kind === 'number';
    return values.number(expr, what, at);
  };
  const points = workOut(range, number, (complaint) => refusal(`${what} ${complaint}.`, at));
  if (isLiteral) literalRanges.set(range, points.slice());
  return points;
}

function workOut(range: Range, number: (expr: Expr) => number, refuse: (complaint: string) => Refusal): Float64Array {
  const series = (count: number, point: (k: number) => number): Float64Array => {
    if (count > MAX_SWEEP_POINTS) throw refuse(`has more than ${MAX_SWEEP_POINTS.toLocaleString('en')} points`);
    if (!(count >= 1)) throw refuse('needs at least one point');
    return Float64Array.from({ length: count }, (_, k) => point(k));
  };
  if (range.scale === 'list') return series(range.values.length, (k) => number(range.values[k]));
  const [from, to] = [number(range.from), number(range.to)];
  // from + k·step leaves a crumb where it should pass through zero.
  const along = (step: number, k: number): number => {
    const value = from + k * step;
    return Math.abs(value) < 1e-12 * Math.abs(step) && k > 0 ? 0 : tidy(value);
  };
  if (range.scale === 'step') {
    const step = Math.abs(number(range.step)) * (to < from ? -1 : 1);
    if (step === 0) throw refuse('has a step of zero');
    return series(Math.floor((to - from) / step + 1e-9) + 1, (k) => along(step, k));
  }
  const points = Math.round(number(range.points));
  if (range.scale === 'linear') return series(points, (k) => along((to - from) / Math.max(points - 1, 1), k));
  if (!(from * to > 0)) throw refuse('is logarithmic, so its ends must have one sign and not be zero');
  if (points < 1) throw refuse('needs at least one point');
  const base = range.scale === 'decade' ? 10 : 2;
  const span = Math.log(to / from) / Math.log(base);
  const last = Math.ceil(Math.abs(span) * points - 1e-6);
  return series(last + 1, (k) => (k === last ? to : tidy(from * base ** ((Math.sign(span) * k) / points))));
}
