import { formatQuantity } from '../expression/format.ts';
import { magnitude } from '../numeric/complex.ts';
import { eigenvaluesOf } from '../numeric/eigenvalues.ts';
import { monodromyAt, type Orbit } from './shooting.ts';

/** A growth in each period that is too slow to tell from the error of the differences. */
const NEUTRAL = 1e-6;

/** Why the circuit would not stay in this steady state, from the multiplier that is largest; undefined if it would. */
export function instabilityOf({ cycle, start, monodromy }: Orbit, period: number): string | undefined {
  const largestOf = (matrix: Float64Array) => eigenvaluesOf(matrix, cycle.carried.length).at(-1) ?? { re: 0, im: 0 };
  const largest = largestOf(monodromy);
  const excess = magnitude(largest) - 1;
  if (excess <= NEUTRAL) return undefined;
  // Differences of integrated periods can be noisy, and noise does not come out the same with larger nudges.
  if (
    !cycle.simulator.isExact &&
    Math.abs(magnitude(largestOf(monodromyAt(cycle, start, 10))) - 1 - excess) > excess / 2
  ) {
    return 'It could not be told whether the switched steady state is stable: damp what rings, or run a transient.';
  }
  const turns = Math.abs(Math.atan2(largest.im, largest.re)) / (2 * Math.PI);
  const hertz = formatQuantity(turns / period, 'Hz', 3);
  const growth = `grows by ${Number((100 * excess).toPrecision(3))} % in each period`;
  let fate = `an oscillation at ${hertz} ${growth}`;
  if (turns === 0) fate = `a disturbance ${growth}, so the circuit runs away from it`;
  if (turns > 0.45)
    fate = `a subharmonic oscillation at ${hertz} ${growth}. Add slope compensation, or lower the loop gain`;
  return `The switched steady state is unstable: ${fate}.`;
}
