import { describe, expect, test } from 'vitest';
import { judgePlainDeck } from '../../support/plain-decks/judge.ts';
import { hasNgspice } from '../export/ngspice.ts';

// A sample of `npm run bench:decks`: five decks of each topology.

describe.skipIf(!hasNgspice)('a generated plain deck agrees with ngspice within 0.5 %', () => {
  test.each(Array.from({ length: 40 }, (_, seed) => seed))('seed %i', { timeout: 120_000 }, (seed) => {
    const { verdict, detail } = judgePlainDeck(seed);
    expect(verdict, detail).toBe('right');
  });
});
