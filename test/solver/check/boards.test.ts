import { expect, test } from 'vitest';
import { judgeBoard } from '../../support/boards/judge.ts';
import { refereeBoard } from '../../support/boards/referee.ts';
import { hasNgspice } from '../export/ngspice.ts';

// A sample of `npm run bench:averaging`.

test('no seeded converter is wrong without a warning, nor right with one', { timeout: 120_000 }, () => {
  const outcomes = Array.from({ length: 60 }, (_, seed) => judgeBoard(seed));
  const amiss = outcomes.filter(({ verdict }) => !['right', 'warned'].includes(verdict));
  expect(amiss.map(({ verdict, detail }) => `${verdict}: ${detail}`)).toEqual([]);
  expect(new Set(outcomes.map(({ verdict }) => verdict)).size).toBe(2);
});

test.runIf(hasNgspice).each([0, 4, 6])(
  'the switched steady state of seed %i is ngspice’s',
  { timeout: 120_000 },
  (seed) => {
    const { verdict, detail } = refereeBoard(seed);
    expect(verdict, detail).toBe('right');
  },
);
