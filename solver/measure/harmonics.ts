import type { Curve } from './curve.ts';

/** As in IEC 61000-3-2. */
const HIGHEST_HARMONIC = 40;

/** |∫ y·e^(−jωt) dt|, exact for straight segments of any length. */
function fourierMagnitude({ x, y }: Curve, omega: number): number {
  let [re, im] = [0, 0];
  for (let k = 1; k < x.length; k++) {
    // About its middle, a segment gives h·(mean·sin θ/θ − j·Δy/2·(sin θ − θ·cos θ)/θ²), with θ = ωh/2.
    const h = x[k] - x[k - 1];
    const theta = (omega * h) / 2;
    const short = theta < 1e-2;
    const even = short ? 1 - theta ** 2 / 6 + theta ** 4 / 120 : Math.sin(theta) / theta;
    const odd = short ? theta / 3 - theta ** 3 / 30 : (even - Math.cos(theta)) / theta;
    const level = (h * even * (y[k] + y[k - 1])) / 2;
    const tilt = (h * odd * (y[k] - y[k - 1])) / 2;
    const angle = omega * (x[k - 1] - x[0]) + theta;
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    re += level * cos - tilt * sin;
    im -= level * sin + tilt * cos;
  }
  return Math.hypot(re, im);
}

/** The amplitudes of the fundamental and its harmonics, for a curve that spans whole periods. */
export function harmonicAmplitudes(curve: Curve, fundamental: number): number[] {
  const span = curve.x[curve.x.length - 1] - curve.x[0];
  const amplitude = (order: number): number => (2 * fourierMagnitude(curve, 2 * Math.PI * fundamental * order)) / span;
  return Array.from({ length: HIGHEST_HARMONIC }, (_, k) => amplitude(k + 1));
}
