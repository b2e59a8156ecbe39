import { expect, test } from 'vitest';
import { deckOf, randomConverter } from '../../support/converters.ts';
import { relativeError, runText } from '../../support/decks.ts';
import { surroundingsOf } from '../../support/steady-state.ts';

const found = (deck) => runText(deck).run('op').found.X1;
const boost = (more = '', pins = 'sw 0 out sw') => `VIN in 0 12
L1 in x 100u\nRL x sw 0.1\nC1 out c 100u\nRC c 0 0.5\nRLOAD out 0 10\nVD d 0 0.5
X1 ${pins} d PWMSW PARAMS: FS=100k RON=0.1
${more}`;
const BOOST = { L: 100e-6, RE: expect.closeTo((0.5 * 10) / 10.5, 9) };

test('RE and L of random converters are those found by inspection', () => {
  for (let seed = 0; seed < 150; seed++) {
    const converter = randomConverter(seed, { block: 'PWMSW', closed: false });
    const [got, expected] = [found(deckOf(converter)), surroundingsOf(converter)];
    expect(relativeError(got.L, expected.L), `seed ${seed}`).toBeLessThan(1e-6);
    expect(Math.abs(got.RE - expected.RE), `seed ${seed}`).toBeLessThan(1e-6 * expected.RE + 1e-9);
  }
});

test.each([
  ['a capacitor across the transistor', 'CS sw 0 1n'],
  ['an RC snubber across the diode', 'RS sw s 10\nCS s out 2n'],
  [
    'a second converter on the same input',
    'L2 sw2 o2 1m\nC2 o2 0 1m\nR2 o2 0 5\nX2 in sw2 sw2 0 d PWMSW PARAMS: FS=1meg',
  ],
])('%s changes neither', (_, more) => expect(found(boost(more))).toEqual(BOOST));

test('an input filter and a damping resistor are no part of L', () => {
  const filtered = boost('LF src in 47u\nCF in 0 22u\nRP in x 5k').replace('VIN in', 'VIN src');
  expect(found(filtered).L).toBe(100e-6);
});

test('coupled inductors in a SEPIC give (L + M)/2', () => {
  const sepic = `VIN in 0 12\nL1 in sw 100u\nC2 sw m 10u\nL2 0 m 100u\nK1 L1 L2 0.9\nC1 out 0 100u\nR1 out 0 10
VD d 0 0.5\nX1 sw 0 out m d PWMSW PARAMS: FS=100k`;
  expect(found(sepic).L).toBeCloseTo(95e-6, 12);
});

test('both are found again at each step, and a given value wins', () => {
  const { runs } = runText(boost('.OP\n.STEP PARAM R LIST 1 2').replace('RC c 0 0.5', '.PARAM R=1\nRC c 0 {R}'));
  expect(runs.map((run) => run.found.X1.RE)).toEqual([expect.closeTo(10 / 11, 9), expect.closeTo(20 / 12, 9)]);
  expect(found(boost().replace('RON=0.1', 'RE=0'))).toEqual({ L: 100e-6 });
});

test('where the circuit gives no answer, the value is asked for', () => {
  expect(runText(boost().replace('L1 in x 100u', 'R9 in x 1')).messages).toMatch(/X1 cannot find its L .* give L/);
  const unfiltered =
    'VIN src 0 12\nLF src in 1u\nL1 sw out 10u\nR1 out 0 1\nVD d 0 0.5\nX1 in sw sw 0 d PWMSW PARAMS: FS=100k';
  expect(runText(unfiltered).messages).toMatch(/X1 cannot find its RE .* give RE/);
});

test.each([
  ['its transistor', '0 sw out sw'],
  ['its diode', 'sw 0 sw out'],
  ['both devices', '0 sw sw out'],
])('a block with %s turned round is called backwards', (_, pins) => {
  expect(runText(boost('', pins)).messages).toMatch(/X1 is wired backwards/);
});
