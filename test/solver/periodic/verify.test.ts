import { describe, expect, test } from 'vitest';
import { simulate } from '../../../solver/simulate/simulate.ts';
import { deckOf, randomConverter } from '../../support/converters.ts';
import { readText } from '../../support/decks.ts';
import { BIOLEK, expectNear, SQUARER, switched } from '../../support/switched.ts';

const verify = (deck) => simulate(readText(deck).circuit, { mode: 'verify' });
const kinds = ({ runs }) => runs.map(({ analysis, switched }) => (switched ? `switched ${analysis}` : analysis));

describe('verifying', () => {
  test('sets the paper’s averaged figures beside the switched ones', () => {
    const result = verify(`${BIOLEK}\n.OP`);
    const rows = Object.fromEntries(result.verification.map((row) => [row.signal, row]));
    expect(kinds(result)).toEqual(['op', 'switched op', 'switched period']);
    expectNear(rows['v(out)'].averaged, 70.642, 1e-5);
    expectNear(rows['v(out)'].ripple, 1.6552, 1e-4);
    expectNear(rows['v(out)'].error, 70.642 / 70.6396 - 1, 0.2);
    expect(rows['i(c1)'].error).toBeUndefined();
    for (const name of ['duty', 'fs', 'imean', 'iripple', 'ipeak_t', 'irms_d', 'vblock_t', 'pcond_t', 'pcond_d']) {
      expect(Math.abs(rows[`${name}(x1)`].error), name).toBeLessThan(0.005);
    }
  });

  test('has rows for each step', () => {
    const { verification } = verify(
      `${BIOLEK.replace('0 0.25', '0 {D}')}\n.PARAM D=0\n.STEP PARAM D LIST 0.2 0.6\n.OP`,
    );
    const duties = verification.filter(({ signal }) => signal === 'duty(x1)');
    expect(duties.map(({ step }) => step.d)).toEqual([0.2, 0.6]);
    for (const { step, mean } of duties) expectNear(mean, step.d, 1e-9);
  });

  test('a start-up gives both transients, and compares the steady states', () => {
    const result = verify(`${BIOLEK}\n.TRAN 1u 5m UIC`);
    expect(kinds(result)).toEqual(['tran', 'switched tran']);
    expectNear(result.verification.find(({ signal }) => signal === 'v(out)').mean, 70.63962, 1e-6);
  });
});

describe('random converters in open loop', () => {
  const seeds = (count) => Array.from({ length: count }, (_, seed) => seed);

  test.each(seeds(60))('%i has a steady state whose power balances', (seed) => {
    const { run, op } = switched(`${deckOf(randomConverter(seed, { closed: false }))}\n.OP`);
    const { input, output, losses } = run('op').power;
    const lost = losses.reduce((total, { watts }) => total + watts, 0);
    expect(Math.abs(input - output - lost)).toBeLessThan(1e-6 * Math.abs(input) + 1e-12);
    expect(Math.abs(op('i(c1)'))).toBeLessThan(1e-5 * Math.abs(op('i(rload)')) + 1e-10);
  });

  test.each(seeds(12))('%i has the same one when it is integrated', (seed) => {
    const deck = `${deckOf(randomConverter(seed, { closed: false }))}\n.OP`;
    expectNear(switched(`${deck}\n${SQUARER}`).op('v(out)'), switched(deck).op('v(out)'), 1e-4);
  });
});
