import { formatQuantity } from '../expression/format.ts';
import { magnitude } from '../numeric/complex.ts';
import type { Orbit } from './shooting.ts';

/** A growth in each period that is too slow to tell from the error of the steps. */
const NEUTRAL = { exact: 1e-6, integrated: 1e-5 };
const ARNOLDI_STEPS = 40;

export interface Instability {
  readonly message: string;
  /** It alternates from one period to the next. */
  readonly isSubharmonic: boolean;
}

/** Why the circuit would not stay in this steady state, from the multiplier that is largest; undefined if it would. */
export function instabilityOf({ cycle, monodromy }: Orbit, period: number): Instability | undefined {
  const neutral = NEUTRAL[cycle.simulator.isExact ? 'exact' : 'integrated'];
  let largest = monodromy.largestMultiplier(ARNOLDI_STEPS);
  if (monodromy.size > ARNOLDI_STEPS && magnitude(largest) > 1 + neutral) {
    // An estimate may lie outside all eigenvalues. One that is true comes out the same from more steps.
    const rough = magnitude(largest) - 1;
    largest = monodromy.largestMultiplier(3 * ARNOLDI_STEPS);
    const excess = magnitude(largest) - 1;
    if (excess > neutral && Math.abs(excess - rough) > excess / 2) {
      return {
        message: 'It could not be told whether the switched steady state is stable: run a transient.',
        isSubharmonic: false,
      };
    }
  }
  const excess = magnitude(largest) - 1;
  if (!(excess > neutral)) return undefined;
  const turns = Math.abs(Math.atan2(largest.im, largest.re)) / (2 * Math.PI);
  const hertz = formatQuantity(turns / period, 'Hz', 3);
  const growth = `grows by ${Number((100 * excess).toPrecision(3))} % in each period`;
  const isSubharmonic = turns > 0.45;
  let fate = `an oscillation at ${hertz} ${growth}`;
  if (turns === 0) fate = `a disturbance ${growth}, so the circuit runs away from it`;
  if (isSubharmonic)
    fate = `a subharmonic oscillation at ${hertz} ${growth}. Add slope compensation, or lower the loop gain`;
  return { message: `The switched steady state is unstable: ${fate}.`, isSubharmonic };
}
