import type { Tolerance } from '../schematic/design.ts';

// Random numbers without a state: each is a hash of what it is for. A run therefore draws the same values on any
// thread, in any order, and whichever other values have tolerances.

/** A bijection on 32 bits in which each input bit flips about half of the output's (MurmurHash3's finaliser). */
function scramble(word: number): number {
  const first = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  const second = Math.imul(first ^ (first >>> 13), 0xc2b2ae35);
  return (second ^ (second >>> 16)) >>> 0;
}

const GOLDEN = 0x9e3779b9;
const mix = (hash: number, word: number): number => scramble((hash + scramble(word + GOLDEN)) | 0);

/** The deviation of a value in each run, as a fraction of its nominal value. */
export function deviations(seed: number, { target, percent, distribution }: Tolerance): (run: number) => number {
  const words = [
    seed,
    Math.floor(seed / 2 ** 32),
    ...Array.from(target.toLowerCase(), (letter) => letter.charCodeAt(0)),
  ];
  const stream = words.reduce(mix, 0);
  /** Strictly between 0 and 1. */
  const uniform = (run: number, draw: number): number => (mix(mix(stream, run), draw) + 0.5) / 2 ** 32;
  const limit = percent / 100;
  if (distribution === 'uniform') return (run) => limit * (2 * uniform(run, 0) - 1);
  // Box and Muller's transform; the tolerance is three standard deviations.
  return (run) => (limit / 3) * Math.sqrt(-2 * Math.log(uniform(run, 0))) * Math.cos(2 * Math.PI * uniform(run, 1));
}
