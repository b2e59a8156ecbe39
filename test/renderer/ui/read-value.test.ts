import { expect, test } from 'vitest';
import { readValue } from '../../../renderer/ui/read-value.ts';
import { parseValue } from '../../../solver/expression/value.ts';

const parameters = (values) => Object.entries(values).map(([name, text]) => ({ name, value: parseValue(text) }));

test.each([
  ['4k7', '4.7 kΩ'],
  ['4,7k', '4.7 kΩ'],
  ['6.8 k', '6.8 kΩ'],
  ['1Meg', '1 MΩ'],
  ['1MΩ', '1 MΩ'],
  ['2.2e-6', '2.2 µΩ'],
  ['{rload/2}', '30 Ω'],
])('%s reads as %s', (text, reading) => {
  expect(readValue(text, { unit: 'Ω' }, parameters({ RLOAD: '{2*HALF}', HALF: '30' })).reading).toBe(reading);
});

test.each([
  ['1M', /ambiguous.*1Meg.*1m/],
  ['1,000', /ambiguous/],
  ['{X}', /no parameter "X"/],
  ['{A}', /depends on itself/],
  ['{1/0}', /no finite value/],
  ['-1', /above zero/],
])('%s gets a problem and no reading', (text, problem) => {
  const understood = readValue(text, { range: 'positive' }, parameters({ A: '{B}', B: '{A}' }));
  expect(understood.problem).toMatch(problem);
  expect(understood.reading).toBeUndefined();
});
