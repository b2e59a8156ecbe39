import { magnitude } from '../control/complex.ts';
import { formatQuantity } from '../expression/format.ts';
import { eigenvaluesOf } from './eigenvalues.ts';
import type { Orbit } from './shooting.ts';

/** A growth in each period that is too slow to tell from the error of the differences. */
const NEUTRAL = 1e-6;

/** Why the circuit would not stay in this steady state, from the multiplier that is largest; undefined if it would. */
export function instabilityOf({ cycle, monodromy }: Orbit, period: number): string | undefined {
  const largest = eigenvaluesOf(monodromy, cycle.carried.length).at(-1);
  if (!largest || magnitude(largest) <= 1 + NEUTRAL) return undefined;
  const turns = Math.abs(Math.atan2(largest.im, largest.re)) / (2 * Math.PI);
  const hertz = formatQuantity(turns / period, 'Hz', 3);
  const growth = `grows by ${((magnitude(largest) - 1) * 100).toPrecision(3)} % in each period`;
  let fate = `an oscillation at ${hertz} ${growth}`;
  if (turns === 0) fate = `a disturbance ${growth}, so the circuit runs away from it`;
  if (turns > 0.45)
    fate = `a subharmonic oscillation at ${hertz} ${growth}. Add slope compensation, or lower the loop gain`;
  return `The switched steady state is unstable: ${fate}.`;
}
