import { type Complex, DEGREES_PER_RADIAN, magnitude } from '../numeric/complex.ts';
import { findRoot } from '../numeric/root.ts';
import type { Signal } from './result.ts';

/** A loop gain on a grid of frequencies. */
export interface Sampled {
  readonly hertz: Float64Array;
  readonly re: Float64Array;
  readonly im: Float64Array;
}

export interface Crossing {
  readonly hertz: number;
  /** Degrees where the gain is 1, and dB where the phase is half a turn. */
  readonly margin: number;
}

/** All within the grid, in rising frequency. */
export interface Crossings {
  readonly gain: readonly Crossing[];
  readonly phase: readonly Crossing[];
}

/** Each is absent where the loop has none. */
export interface Margins {
  /** Hz */
  readonly crossover?: number;
  /** Degrees */
  readonly phaseMargin?: number;
  /** dB */
  readonly gainMargin?: number;
}

/** The value may be overwritten by the next call. */
type Response = (hertz: number) => Complex;

/** Where the phase turns further than about 27° between two points, a resonance could hide a crossing between them. */
const STEEPEST_TURN = 0.5;
const MOST_HALVINGS = 14;
/** −240 dB: below this a loop gain is rounding, and its phase means nothing. */
const FAINTEST_SQUARE = 1e-24;

const logGain = ({ re, im }: Complex): number => Math.log(re * re + im * im);
const angleFromHalfTurn = ({ re, im }: Complex): number => Math.atan2(-im, -re);

/** The frequency between two others at which `miss` passes through zero. A loop gain is straighter over ln f. */
function refine(miss: (hertz: number) => number, low: number, high: number, atLow: number, atHigh: number): number {
  const bracket = { low: Math.log(low), high: Math.log(high), atLow, atHigh };
  return Math.exp(findRoot((log) => miss(Math.exp(log)), bracket, { absolute: 1e-10 }));
}

/** Finds every crossing that the grid shows, and places it exactly by asking `response` between the points. */
export function findCrossings({ hertz, re, im }: Sampled, response: Response): Crossings {
  const gain: Crossing[] = [];
  const phase: Crossing[] = [];

  const search = (low: number, a: Complex, high: number, b: Complex, halvings: number): void => {
    const isSteep = turnsSteeply(a.re, a.im, b.re, b.im);
    if (isSteep && halvings < MOST_HALVINGS) {
      const middle = Math.sqrt(low * high);
      const value = response(middle);
      const between = { re: value.re, im: value.im };
      search(low, a, middle, between, halvings + 1);
      search(middle, between, high, b, halvings + 1);
      return;
    }
    if (logGain(a) > 0 !== logGain(b) > 0) {
      const at = refine((f) => logGain(response(f)), low, high, logGain(a), logGain(b));
      gain.push({ hertz: at, margin: DEGREES_PER_RADIAN * angleFromHalfTurn(response(at)) });
    }
    // A turn that is still steep is the jump at a lossless pole or zero, where the gain is infinite or nothing.
    if (!isSteep && a.re < 0 && a.im > 0 !== b.im > 0) {
      const at = refine((f) => angleFromHalfTurn(response(f)), low, high, angleFromHalfTurn(a), angleFromHalfTurn(b));
      phase.push({ hertz: at, margin: -20 * Math.log10(magnitude(response(at))) });
    }
  };

  for (let k = 1; k < hertz.length; k++) {
    const before = re[k - 1] * re[k - 1] + im[k - 1] * im[k - 1];
    const after = re[k] * re[k] + im[k] * im[k];
    const isEventful =
      before > 1 !== after > 1 || im[k - 1] > 0 !== im[k] > 0 || turnsSteeply(re[k - 1], im[k - 1], re[k], im[k]);
    if (isEventful && before > FAINTEST_SQUARE && after > FAINTEST_SQUARE && hertz[k - 1] > 0 && hertz[k] > 0) {
      search(hertz[k - 1], { re: re[k - 1], im: im[k - 1] }, hertz[k], { re: re[k], im: im[k] }, 0);
    }
  }
  const rising = (a: Crossing, b: Crossing): number => a.hertz - b.hertz;
  return { gain: gain.sort(rising), phase: phase.sort(rising) };
}

function turnsSteeply(aRe: number, aIm: number, bRe: number, bIm: number): boolean {
  return Math.abs(aRe * bIm - aIm * bRe) > STEEPEST_TURN * (aRe * bRe + aIm * bIm);
}

/** The crossing with the least margin either way. */
export function nearest(crossings: readonly Crossing[]): Crossing | undefined {
  return crossings.toSorted((a, b) => Math.abs(a.margin) - Math.abs(b.margin))[0];
}

/**
 * The margins that count, out of several crossings: the least of those whose sign agrees with the loop's stability.
 * So a stable loop's gain margin is how far its gain may rise, and an unstable loop has no positive margin by which
 * it could pass a limit: not even when an inner loop is at fault, and this one's curve looks sound.
 */
export function marginsOf({ gain, phase }: Crossings, isStable: boolean | undefined): Margins {
  const agreeing = (crossings: readonly Crossing[]): Crossing | undefined =>
    nearest(crossings.filter(({ margin }) => margin > 0 === isStable));
  const crossover = agreeing(gain) ?? nearest(gain);
  const halfTurn = isStable === undefined ? nearest(phase) : agreeing(phase);
  const isDeceptive = isStable === false && agreeing(gain) === undefined;
  return {
    crossover: crossover?.hertz,
    phaseMargin: isDeceptive ? undefined : crossover?.margin,
    gainMargin: halfTurn?.margin,
  };
}

/** The single values `crossover`, `phase_margin` and `gain_margin`, each left out where there is none. */
export function marginSignals({ crossover, phaseMargin, gainMargin }: Margins): Signal[] {
  const single = (name: string, unit: string, value: number | undefined): Signal[] =>
    value === undefined ? [] : [{ name, unit, values: new Float64Array(1).fill(value) }];
  return [
    ...single('crossover', 'Hz', crossover),
    ...single('phase_margin', '°', phaseMargin),
    ...single('gain_margin', 'dB', gainMargin),
  ];
}
