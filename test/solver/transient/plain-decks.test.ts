import { describe, expect, test } from 'vitest';
import { judgePlainDeck } from '../../support/plain-decks/judge.ts';
import { hasNgspice } from '../export/ngspice.ts';

// A sample of `npm run bench:decks`: five decks of each topology.

/** A diode that rests on its corner; a node that slews into a knee; an inductor that is cut; a spike of picoseconds. */
const HARD = [257, 340, 640, 765];

describe.skipIf(!hasNgspice)('a generated plain deck agrees with ngspice within 0.5 %', () => {
  test.each([...Array(40).keys(), ...HARD])('seed %i', { timeout: 120_000 }, (seed) => {
    const { verdict, detail } = judgePlainDeck(seed);
    expect(verdict, detail).toBe('right');
  });
});
