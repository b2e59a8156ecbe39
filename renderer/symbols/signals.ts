import { box } from './geometry.ts';
import { at, type Caption, circle, type PartSymbol, plusSign, rounded, type SymbolSet } from './symbol.ts';

const SQUARE = rounded(box(-20, -18, 20, 18));

/** A square with one input on its left and one output on its right. */
export function signalBlock(input: string, output: string, picture: string): PartSymbol {
  return {
    pins: { [input]: at(-30, 0), [output]: at(30, 0) },
    bodies: [box(-30, -18, 30, 18)],
    lines: `${SQUARE}M-30 0H-20M20 0H30${picture}`,
    solid: 'M27 0L22 -2.2V2.2Z',
    tint: SQUARE,
  };
}

/** A square with two marked inputs. */
function twoInputs(inputs: readonly [string, string], marks: readonly [string, string], title: string): PartSymbol {
  return {
    pins: { [inputs[0]]: at(-30, -10), [inputs[1]]: at(-30, 10), out: at(30, 0) },
    bodies: [box(-30, -18, 30, 18)],
    lines: `${SQUARE}M-30 -10H-20M-30 10H-20M20 0H30`,
    tint: SQUARE,
    captions: [
      { text: marks[0], x: -14, y: -10, size: 9 },
      { text: marks[1], x: -14, y: 10, size: 9 },
      { text: title, x: 4, y: 0, size: 13 },
    ],
  };
}

const signOf = (weight = ''): string => (/^\s*[-−]/.test(weight) ? '−' : '+');
const MINUS: Caption = { text: '−', x: -13, y: -10, size: 11 };
const TAG = 'M-16 -9H4L12 0L4 9H-16Z';

export const SIGNAL_SYMBOLS: SymbolSet = {
  constant: {
    pins: { out: at(20, 0) },
    bodies: [box(-16, -9, 20, 9)],
    lines: `${TAG}M12 0H20`,
    tint: TAG,
    captions: [{ text: 'K', x: -4, y: 0, size: 9 }],
  },
  'voltage-sense': twoInputs(['plus', 'minus'], ['+', '−'], 'V'),
  'current-sense': {
    pins: { 1: at(-30, 0), 2: at(30, 0), out: at(0, 20) },
    bodies: [box(-30, -10, 30, 20)],
    lines: `M-30 0H-10M10 0H30M0 10V20${circle(0, 0, 10)}`,
    solid: 'M23 0L16 -3V3Z',
    captions: [{ text: 'A', x: 0, y: 0, size: 11 }],
  },
  sum: ({ values }) => ({
    ...twoInputs(['a', 'b'], [signOf(values.KA), signOf(values.KB)], 'Σ'),
    shows: ['KA', 'KB'].filter((name) => !/^\s*[-−+]?1\s*$/.test(values[name] ?? '')),
  }),
  multiplier: twoInputs(['a', 'b'], ['a', 'b'], '×'),
  expression: twoInputs(['a', 'b'], ['a', 'b'], 'f'),
  gain: {
    pins: { in: at(-30, 0), out: at(30, 0) },
    bodies: [box(-30, -16, 30, 16)],
    lines: 'M-16 -16L18 0L-16 16ZM-30 0H-16M18 0H30',
    tint: 'M-16 -16L18 0L-16 16Z',
    captions: [{ text: 'K', x: -5, y: 0, size: 10 }],
  },
  limit: { ...signalBlock('in', 'out', 'M-14 9H-6L6 -9H14'), shows: ['LOW', 'HIGH'] },
  opamp: {
    pins: { minus: at(-30, -10), plus: at(-30, 10), out: at(30, 0) },
    bodies: [box(-30, -24, 30, 24)],
    lines: `M-20 -24L22 0L-20 24ZM-30 -10H-20M-30 10H-20M22 0H30${plusSign(-13, 10)}`,
    captions: [MINUS],
    shows: [],
  },
  pwmmod: signalBlock('control', 'duty', 'M-14 8L0 -8V8L14 -8V8'),
  loopprobe: {
    pins: { from: at(-10, 0), to: at(10, 0) },
    bodies: [box(-10, -8, 10, 8)],
    lines: `M-10 0H-8M8 0H10${circle(0, 0, 8)}`,
    solid: 'M4.5 0L-2.5 -3.5V3.5Z',
  },
};
