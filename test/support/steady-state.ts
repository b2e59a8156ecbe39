import { polarityOf } from './converters.ts';

// The operating points of converters.ts, from the blocks' equations in docs/models.md and each topology's volt-second and charge
// balance, by bisection in one variable. Nothing here uses the solver or its statement of the equations.

/** The place in (low, high) where `isBelow` stops holding. */
function bisect(low, high, isBelow) {
  for (let k = 0; k < 200 && high - low > 1e-15 * Math.abs(high); k++) {
    const middle = (low + high) / 2;
    if (isBelow(middle)) low = middle;
    else high = middle;
  }
  return (low + high) / 2;
}

const parallel = (a, b) => (a * b) / (a + b);
const hasTwoInductors = ({ topology }) => ['sepic', 'cuk', 'zeta'].includes(topology);

export function surroundingsOf(c) {
  const output = parallel(c.RC, c.R);
  const RE = { buck: 0, sepic: c.RC2 + output, cuk: c.RC2, zeta: c.RC2 }[c.topology] ?? output / c.N ** 2;
  return { RE, L: hasTwoInductors(c) ? parallel(c.L, c.L2) : c.L };
}

/** What the circuit makes of the pair's voltages when the transistor takes the share u of the current I. */
function network(c, u, I) {
  const out = c.R * (c.topology === 'buck' ? I : ((1 - u) * I) / c.N);
  if (hasTwoInductors(c)) {
    const v1 = c.VIN - c.RL * u * I;
    return { out, v1, V: v1 + out + c.RL2 * (1 - u) * I };
  }
  const v1 = c.VIN - c.RL * I - (c.topology === 'buck' ? out : 0);
  return { out, v1, V: { buck: c.VIN, boost: out }[c.topology] ?? c.VIN + out / c.N };
}

/** The real part of two impedances in parallel, each a resistance and a reactance. */
const realParallel = ([r1, x1], [r2, x2]) =>
  ((r1 * r2 - x1 * x2) * (r1 + r2) + (r1 * x2 + r2 * x1) * (x1 + x2)) / ((r1 + r2) ** 2 + (x1 + x2) ** 2);

/** What the ripple meets outside the block, with the transistor on and with the diode on. */
export function rippleResistancesOf(c) {
  const output = parallel(c.RC, c.R);
  if (!hasTwoInductors(c))
    return c.topology === 'buck' ? [c.RL + output, c.RL + output] : [c.RL, c.RL + output / c.N ** 2];
  const [X1, X2] = [c.L, c.L2].map((henries) => 2 * Math.PI * c.FS * henries);
  const [R2, atDiode] = c.topology === 'sepic' ? [c.RL2, output] : [c.RL2 + output, 0];
  return [realParallel([c.RL, X1], [c.RC2 + R2, X2]), atDiode + realParallel([c.RL + c.RC2, X1], [R2, X2])];
}

function pairOutput(c, d) {
  const { RE, L } = surroundingsOf(c);
  const [VD, RD] = [c.VD / c.N, c.RD / c.N ** 2];
  const [RLON, RLOFF] = rippleResistancesOf(c);
  const [LF, common] = [L * c.FS, (RLON + RLOFF - RE) / 2];
  // The rising arc: its peak over that of a straight ramp, and its mean over its peak.
  const x = ((c.RON + RLON) * d) / LF;
  const droop = x > 0 ? -Math.expm1(-x) / x : 1;
  const mean = x > 1e-3 ? (1 - droop) / (x * droop) : 1 / 2 + x / 12;
  /** The current whose arcs share its charge as u to 1 − u, and the volts that their ripple costs. */
  const arcs = (u, I, V) => {
    const W = Math.max(V + VD - c.VIGBT, 0);
    const unloaded = Math.max(V + VD - c.VIGBT + I * (u * (RLON - common) - (1 - u) * (RLOFF - common)), 0);
    const offOverOn = droop * Math.max(u / (2 * mean) / (1 - u) - ((2 / 3) * (RD + RLOFF) * d) / LF, 0);
    const drive = unloaded / (1 + offOverOn);
    const amperes = (((drive * d * droop) / LF) * mean * d) / u;
    const drops = amperes * (u * (c.RON + RLON) + (1 - u) * (RD + common + u * RE));
    return { amperes, volts: Math.min(Math.max(drive - (1 - u) * W - drops, 0), 0.8 * (u - d) * W) };
  };
  const at = (u) => {
    const miss = (I) => {
      const { v1, V } = network(c, u, I);
      const ripple = u > d ? arcs(u, I, V).volts : 0;
      return u * (c.VIGBT + c.RON * I) + (1 - u) * (V + VD + RD * I + u * RE * I) + ripple - v1;
    };
    let high = c.VIN / c.R;
    // In continuous conduction the miss is linear in I.
    let I = (high * miss(0)) / (miss(0) - miss(high));
    if (u > d) {
      while (miss(high) < 0) high *= 4;
      I = miss(0) < 0 ? bisect(0, high, (amperes) => miss(amperes) < 0) : 0;
    }
    return { I, ...network(c, u, c.block === 'SYNC' ? I : Math.max(I, 0)) };
  };
  const needsMore = (u) => {
    const { I, V } = at(u);
    return Math.max(I, 0) < arcs(u, Math.max(I, 0), V).amperes;
  };
  return at(c.block !== 'SYNC' && d > 0 && needsMore(d) ? bisect(d, 1, needsMore) : d).out;
}

function mosfetOutput(c, d) {
  const { CISS, CRSS, VTH, GFS, RG, VG } = c.gate;
  const { RE } = surroundingsOf(c);
  const at = (I) => {
    const [tau, Vp, Von] = [CISS * RG, VTH + I / GFS, c.RON * I];
    const [h1, h2] = [tau * Math.log(VG / (VG - VTH)), tau * Math.log(VG / Vp)];
    const [tri, tfi] = [tau * Math.log((VG - VTH) / (VG - Vp)), tau * Math.log(Vp / VTH)];
    const duties = (V) => {
      const Voff = V + c.VD + c.RD * I + d * RE * I;
      const [tfv, trv] = [VG - Vp, Vp].map((drive) => (CRSS * RG * Math.max(Voff - Von, 0)) / drive);
      const fade = Math.min(1, d / (c.FS * (h1 + tri + tfv)), (1 - d) / (c.FS * (h2 + trv + tfi)));
      const shifted = (seconds) => Math.min(Math.max(d + fade * c.FS * seconds, 0), 1);
      return { Voff, dV: shifted(h2 - h1 - tri + (trv - tfv) / 2), dI: shifted(h2 - h1 + trv + (tfi - tri) / 2) };
    };
    const state = network(
      c,
      bisect(0, 1, (u) => u < duties(network(c, u, I).V).dI),
      I,
    );
    const { Voff, dV } = duties(state.V);
    return { out: state.out, miss: Voff * (1 - dV) + Von * dV - state.v1 };
  };
  if (at(0).miss >= 0) return 0;
  let high = (1e-3 * c.VIN) / c.R;
  while (at(high).miss < 0) high *= 1.5;
  return at(bisect(0, high, (I) => at(I).miss < 0)).out;
}

/** The current that a boundary-mode stage supplies at a given output, less what the load takes. */
function boundarySurplus(c, ic, out) {
  const [Ra, Rb] = [c.RON + c.RL, c.RD + c.RL];
  /** Time over L, and charge over L, of an arc from 0 to ic; a falling one is a rising one with −R. */
  const arc = (volts, ohms) => {
    const x = (ic * ohms) / volts;
    if (Math.abs(x) < 1e-5) return [(ic / volts) * (1 + x / 2), ((ic * ic) / volts) * (1 / 2 + x / 3)];
    const time = -Math.log1p(-x) / ohms;
    return [time, (volts * time - ic) / ohms];
  };
  /** The current into the output, and the volt-second miss, at a given inductor current. */
  const at = (i1) => {
    const VL1 = c.VIN - (c.topology === 'buck' ? out : 0);
    const VL2 = (c.topology === 'boost' ? c.VIN : 0) - out - c.VD;
    const v34 = { buck: c.VIN, boost: out }[c.topology] ?? c.VIN + out;
    let [d, i2] = VL1 > ic * Ra ? [0, i1] : [1, 0];
    if (VL2 < 0 && VL1 > ic * Ra) {
      const [[a, Qa], [b, Qb]] = [arc(VL1, Ra), arc(-VL2, -Rb)];
      const [d0, q1, q2] = [a, Qa, Qb].map((value) => value / (a + b));
      d = Math.min(Math.max(d0 + (4 * (q1 + q2 - i1)) / ic, 0), 1);
      i2 = i1 * Math.min(1, (((1 - d) / (1 - d0)) * q2) / (q1 + q2));
    }
    const miss = c.RON * (i1 - i2) + c.RD * i2 + (1 - d) * (v34 + c.VD) - (VL1 - c.RL * i1);
    return { miss, supplied: c.topology === 'buck' ? i1 : i2 };
  };
  if (ic === 0)
    return (c.topology === 'boost' && out < c.VIN - c.VD ? (c.VIN - c.VD - out) / (Rb + 1e-12) : 0) - out / c.R;
  return at(bisect(0, 1e9, (i1) => at(i1).miss < 0)).supplied - out / c.R;
}

/** The first control at which a regulator's error changes sign, as a soft start meets it; else the last one. */
function softStart(controls, wantsMore) {
  const k = controls.findIndex((control) => !wantsMore(control));
  return k > 0 ? bisect(controls[k - 1], controls[k], wantsMore) : controls.at(k);
}

/** A boundary-mode stage can have several outputs at one peak current: it may also stall, or stay on. The one at which it switches comes first. */
function boundaryOutputs(c, ic) {
  const spread = Array.from({ length: 400 }, (_, k) => c.VIN * 1e-4 * 1.042 ** k);
  const edges = [c.VIN, c.VIN - c.VD].map((volts) => volts * (1 - 1e-9));
  const grid = [0, ...spread, ...spread.map((volts) => c.VIN - c.VD + volts), ...edges].sort((a, b) => a - b);
  const rises = (out) => boundarySurplus(c, ic, out) > 0;
  const rising = grid.map(rises);
  const outputs = grid.flatMap((out, k) => (rising[k - 1] && !rising[k] ? bisect(grid[k - 1], out, rises) : []));
  const staysOn = (out) => c.topology === 'buck' && c.VIN - out <= 1.001 * ic * (c.RON + c.RL);
  return outputs.length > 0 ? outputs.sort((a, b) => staysOn(a) - staysOn(b) || b - a) : [0];
}

function regulatedBoundaryOutputs(c) {
  const { target, GAIN, ICMAX } = c.loop;
  const outputFor = (ic) => target * (1 - (5 * ic) / ICMAX / (2.5 * GAIN));
  const controls = [0, ...Array.from({ length: 301 }, (_, k) => ICMAX * 1e-7 ** (1 - k / 300))];
  const ic = softStart(controls, (control) => boundarySurplus(c, control, outputFor(control)) < 0);
  if (ic > 0 && ic < ICMAX) return [outputFor(ic)];
  // The amplifier stays at its upper limit only below the target, and at its lower one only above it.
  return boundaryOutputs(c, ic).filter((out) => out < target === ic > 0);
}

function magnitudes(c) {
  if (c.block === 'BCMSW') return c.loop ? regulatedBoundaryOutputs(c) : boundaryOutputs(c, c.control).slice(0, 1);
  const outputAt = (d) => (c.block === 'MOSCELL' ? mosfetOutput(c, d) : pairOutput(c, d));
  if (!c.loop) return [outputAt(c.control)];
  const { target, GAIN, VRAMP, DMIN, DMAX } = c.loop;
  const duties = Array.from({ length: 101 }, (_, k) => DMIN + ((Math.min(DMAX, 5 / VRAMP) - DMIN) * k) / 100);
  return [outputAt(softStart(duties, (d) => GAIN * 2.5 * (1 - outputAt(d) / target) > d * VRAMP))];
}

/** The physical output voltage. There is more than one only for a saturated regulator in boundary conduction. */
export const steadyOutputs = (c) => magnitudes(c).map((volts) => polarityOf(c) * volts);
