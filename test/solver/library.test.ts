import { expect, test } from 'vitest';
import { loadDeck, Refusal, signalNamed, simulate } from '../../solver/index.ts';

const { circuit } = loadDeck('divider\nV1 a 0 12\nR1 a b 1\nR2 b 0 1');
const output = (settings) => signalNamed(simulate(circuit, { settings }).runs[0], 'v(b)').values;

test('settings that the caller changes in place are read anew', () => {
  const settings = { R2: 1 };
  expect(output(settings)[0]).toBeCloseTo(6, 12);
  settings.R2 = 3;
  expect(output(settings)[0]).toBeCloseTo(9, 12);
});

test('a result that the caller changes leaves the next one alone', () => {
  output({ R2: 2 }).fill(0);
  expect(output({ R2: 2 })[0]).toBeCloseTo(8, 12);
});

test('a setting that is no finite number is an error, not a result', () => {
  for (const R2 of [Number.NaN, Infinity, '2']) {
    const { runs, diagnostics } = simulate(circuit, { settings: { R2 } });
    expect([runs, diagnostics.map(({ severity }) => severity)]).toEqual([[], ['error']]);
  }
});

test('a deck with errors is refused with its diagnostics', () => {
  expect(() => loadDeck('open\nV1 a b 1\nR1 a b 1')).toThrow(Refusal);
});
