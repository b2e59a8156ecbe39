/** Two points, `low` < `high`, and a function's values there, of which exactly one is above zero. */
export interface Bracket {
  readonly low: number;
  readonly high: number;
  readonly atLow: number;
  readonly atHigh: number;
}

/** The search ends at a step no longer than absolute + relative·|x|. */
export interface Tolerance {
  readonly absolute?: number;
  readonly relative?: number;
}

/** Enough to bisect any bracket down to rounding, with a wasted step before each bisection. */
const MOST_STEPS = 120;
/** Of the bracket. A longer secant may reach to a far greater value, and then gives a tiny step far from any root. */
const SHORT_SECANT = 1e-3;

/**
 * The x in the bracket at which f passes through zero. It starts from `high` and takes secant steps, or Newton's if
 * `slope` gives f' at the x last evaluated. It bisects where a step would leave the bracket, or is not half as long as
 * the last but one. The closing step is not evaluated: the result lies within the tolerance of the last x that f saw.
 */
export function findRoot(
  f: (x: number) => number,
  { low, high, atLow, atHigh }: Bracket,
  { absolute = 0, relative = 0 }: Tolerance,
  slope?: () => number,
): number {
  const shortSecant = SHORT_SECANT * (high - low);
  let x = high;
  let value = atHigh;
  let secant = (atHigh - atLow) / (high - low);
  let lastStep = Infinity;
  let stepBefore = Infinity;
  for (let count = 0; count < MOST_STEPS && value !== 0; count++) {
    const tolerance = absolute + relative * Math.abs(x);
    const toMiddle = (low + high) / 2 - x;
    let step = -value / (slope ? slope() : secant);
    if (!(x + step >= low && x + step <= high && Math.abs(step) < Math.abs(stepBefore) / 2)) step = toMiddle;
    if (Math.abs(step) <= tolerance) {
      if (slope || Math.abs(lastStep) <= Math.max(shortSecant, 2 * tolerance) || Math.abs(toMiddle) <= tolerance)
        return x + step;
      // One step of the tolerance gives the slope here.
      step = Math.sign(toMiddle) * tolerance;
      lastStep = Infinity;
    }
    x += step;
    const next = f(x);
    secant = (next - value) / step;
    value = next;
    if (value > 0 === atHigh > 0) high = x;
    else low = x;
    stepBefore = lastStep;
    lastStep = step;
  }
  return x;
}
