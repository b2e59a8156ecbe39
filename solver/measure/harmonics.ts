import { Arcs } from './arcs.ts';
import type { Curve } from './curve.ts';

/** As in IEC 61000-3-2. */
const HIGHEST_HARMONIC = 40;

/** |∫ y·e^(−jωt) dt|, exact for straight segments and arcs of any length. */
function fourierMagnitude(curve: Curve, omega: number): number {
  const { x, y } = curve;
  const arcs = new Arcs(curve);
  let [re, im] = [0, 0];
  for (let k = 1; k < x.length; k++) {
    // About its middle, a segment gives h·(ȳ·j₀ + bulge·j₁/2θ − j·(Δy·j₁ + skew·j₂/θ)/2), with θ = ωh/2, ȳ the mean of
    // its ends, and the spherical Bessel functions jₙ(θ).
    const h = x[k] - x[k - 1];
    if (h === 0) continue;
    const theta = (omega * h) / 2;
    const short = theta < 1e-2;
    const j0 = short ? 1 - theta ** 2 / 6 + theta ** 4 / 120 : Math.sin(theta) / theta;
    const j1 = short ? theta / 3 - theta ** 3 / 30 : (j0 - Math.cos(theta)) / theta;
    const j2 = short ? theta ** 2 / 15 : (3 * j1) / theta - j0;
    const { bulge, skew } = arcs.select(k);
    const level = (h * (j0 * (y[k] + y[k - 1]) + (bulge * j1) / theta)) / 2;
    const tilt = (h * (j1 * (y[k] - y[k - 1]) + (skew * j2) / theta)) / 2;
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
