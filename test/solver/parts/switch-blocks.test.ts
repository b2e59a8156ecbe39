import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { relativeError, runText } from '../../support/decks.ts';
import { bcmBoost, biolekBoost, igbtBoost, mosfetBoost } from '../../support/paper-circuits.ts';

const STAGES = {
  buck: ['L1 sw out', 'in sw sw 0'],
  boost: ['L1 in sw', 'sw 0 out sw'],
  'buck-boost': ['L1 sw 0', 'in sw sw out'],
};
const stage = (topology, { L = 1e-4, R = 10, d, block = 'PWMSW PARAMS: FS=100k', VIN = 12, IC = 0 }) =>
  `VIN in 0 ${VIN}\n${STAGES[topology][0]} ${L}\nC1 out 0 1m IC=${IC}\nRLOAD out 0 ${R}\nVD d 0 ${d}\nX1 ${STAGES[topology][1]} d ${block}`;

describe('PWMSW', () => {
  test('lossless converters have the textbook ratio in both conduction modes', () => {
    const ratios = {
      buck: (d, K) => Math.max(d, 2 / (1 + Math.sqrt(1 + (4 * K) / d ** 2))),
      boost: (d, K) => Math.max(1 / (1 - d), (1 + Math.sqrt(1 + (4 * d ** 2) / K)) / 2),
      'buck-boost': (d, K) => -Math.max(d / (1 - d), d / Math.sqrt(K)),
    };
    const evenly = (low, high) => fc.integer({ min: 0, max: 1e4 }).map((k) => low + ((high - low) * k) / 1e4);
    const decades = (low, high) => evenly(Math.log(low), Math.log(high)).map(Math.exp);
    const converters = fc.record({ d: evenly(0.02, 0.98), R: decades(0.5, 1e6), L: decades(1e-6, 1e-2) });
    const property = fc.property(fc.constantFrom(...Object.keys(ratios)), converters, (topology, values) => {
      const expected = 12 * ratios[topology](values.d, (2 * values.L * 1e5) / values.R);
      expect(relativeError(runText(stage(topology, values)).op('v(out)'), expected)).toBeLessThan(1e-7);
    });
    fc.assert(property, { seed: 3, numRuns: 300 });
  });

  test('Biolek’s boost has the paper’s figures, and its losses add up', () => {
    const result = runText(biolekBoost());
    const { input, output, losses, rippleEstimate } = result.run('op').power;
    expect(result.diagnostics).toEqual([]);
    expect([result.op('v(out)'), result.op('i(l1)'), output, input]).toEqual(
      [70.642, 1.57, 83.171, 94.189].map((x) => expect.closeTo(x, 3)),
    );
    expect(result.op('efficiency')).toBeCloseTo(88.3, 1);
    expect(result.op('iripple(x1)')).toBeCloseTo(0.2238, 4);
    expect(losses.reduce((sum, { watts }) => sum + watts, output)).toBeCloseTo(input, 9);
    // The capacitor takes 60/61 of the diode's pulsating current, whose variance is d·(1 − d)·I².
    expect(losses.find(({ part }) => part === 'RC').watts).toBeCloseTo(0.25 * 0.75 * (1.569814 * (60 / 61)) ** 2, 5);
    expect(rippleEstimate.find(({ part }) => part === 'RL').watts).toBeCloseTo((3 * 0.2238 ** 2) / 12, 5);
  });

  test('in discontinuous conduction the readouts are those of the triangle', () => {
    const result = runText(stage('boost', { d: 0.4, L: 20e-6, R: 500 }));
    const peak = (12 * 0.4) / (20e-6 * 1e5);
    expect(['mode', 'ipeak_t', 'irms_t', 'irms_d', 'vblock_t'].map((name) => result.op(`${name}(x1)`))).toEqual(
      [2, peak, peak * Math.sqrt(0.4 / 3), peak * Math.sqrt(0.1 / 3), 60].map((x) => expect.closeTo(x, 7)),
    );
  });

  test('with SYNC conduction stays continuous, and the current may reverse', () => {
    const result = runText(`${stage('buck', { d: 0.5, R: 1e6, block: 'PWMSW PARAMS: FS=100k SYNC=1' })}\nI1 0 out 2`);
    expect([result.op('v(out)'), result.op('i(l1)')]).toEqual([expect.closeTo(6, 9), expect.closeTo(-2, 4)]);
  });
});

const PAIRS = [
  'PWMSW PARAMS: FS=100k VD=0.5',
  'IGBTDTS PARAMS: FS=100k VD=0.5',
  'MOSCELL PARAMS: FS=100k VD=0.5 CISS=1n CRSS=0.1n VTH=2 GFS=20 RG=5 VG=10',
];

describe.each(PAIRS)('%s', (block) => {
  test('is off at d = 0, on at d = 1, and still at rest', () => {
    expect(runText(stage('boost', { d: 0, block })).op('v(out)')).toBeCloseTo(11.5, 9);
    expect(runText(stage('buck', { d: -1, block })).op('v(out)')).toBeCloseTo(0, 9);
    expect(runText(stage('buck', { d: 1.5, block })).op('v(out)')).toBeCloseTo(12, 9);
    expect(runText(stage('buck', { d: 0.5, block, VIN: 0 })).op('v(out)')).toBeCloseTo(0, 9);
  });

  test.each(['buck', 'boost'])('at d = 0 a %s lets its charged output decay through the load alone', (topology) => {
    const result = runText(`${stage(topology, { d: 0, block, IC: 30 })}\n.TRAN 1u 5m UIC`);
    expect(result.at('tran', 'v(out)', 5e-3)).toBeCloseTo(30 * Math.exp(-0.5), 3);
  });
});

test('IGBTDTS gives state-space averaging by default, and the printed equations with PUBLISHED', () => {
  const [consistent, published] = [0, 1].map((PUBLISHED) =>
    runText(igbtBoost({ amperes: 23, PUBLISHED })).op('v(out)'),
  );
  // With I = 46 A: 10 = d·(VIGBT + RIGBT·I) + (1 − d)·(v + VD + RD·I), and the same from equations (1) to (3).
  expect(consistent).toBeCloseTo(20 - (0.95 + 0.07 * 46) - (0.974 + 0.0331 * 46), 8);
  expect(published).toBeCloseTo(20 - 0.974 - 0.5 * (0.95 + 0.07 * 46) - 0.0331 * 46, 8);
});

describe('MOSCELL', () => {
  test('its switching loss is half of V·I over its four edges', () => {
    const { op, run } = runText(mosfetBoost());
    const edges = ['tri', 'tfv', 'trv', 'tfi'].reduce((sum, name) => sum + op(`${name}(x1)`), 0);
    expect(op('h1(x1)')).toBeCloseTo(2.6e-9 * 6 * Math.log(5 / 3.4), 15);
    expect(op('psw_t(x1)')).toBeCloseTo((400e3 * edges * op('vblock_t(x1)') * op('i(l1)')) / 2, 9);
    const { input, output, losses } = run('op').power;
    expect(losses.reduce((sum, { watts }) => sum + watts, output)).toBeCloseTo(input, 9);
  });

  test('it says when it leaves its validity', () => {
    expect(runText(mosfetBoost().replace('RLOAD out 0 2.5', 'RLOAD out 0 500')).messages).toMatch(
      /X1 is outside its model.*continuous/,
    );
    expect(runText(mosfetBoost().replace('GFS=30', 'GFS=0.3')).messages).toMatch(/reaches the gate drive/);
  });
});

describe('BCMSW', () => {
  test.each([
    ['small', 33.72, 33.716],
    ['large', 33.13, 32.837],
  ])(
    'with %s losses PUBLISHED gives Table 1, and the default is near the switched circuit',
    (losses, table, switched) => {
      expect(runText(bcmBoost(losses, 1)).op('v(out)')).toBeCloseTo(table, 2);
      expect(relativeError(runText(bcmBoost(losses)).op('v(out)'), switched)).toBeLessThan(0.003);
    },
  );

  test('without losses it keeps the power balance and the textbook frequency', () => {
    const { op, diagnostics } = runText(bcmBoost('no'));
    const out = Math.sqrt((20 * 1.68 * 70) / 2);
    expect(diagnostics).toEqual([]);
    expect(op('v(out)')).toBeCloseTo(out, 8);
    expect(op('fs(x1)')).toBeCloseTo(1 / (250e-6 * 1.68 * (1 / 20 + 1 / (out - 20))), 4);
  });

  test('at a peak of zero it is off, and a peak that it cannot reach is a warning', () => {
    expect(runText(bcmBoost('large').replace('ctr 0 1.68', 'ctr 0 0')).op('v(out)')).toBeCloseTo(
      (19.2 * 70) / 71.11,
      8,
    );
    expect(runText(bcmBoost('large').replace('ctr 0 1.68', 'ctr 0 25')).messages).toMatch(
      /X1 cannot reach its peak current/,
    );
  });

  test('with its output held below its input it stalls with the diode on, whatever the peak', () => {
    const held = `${bcmBoost('large').replace('ctr 0 1.68', 'ctr 0 10')}\nVHOLD out 0 19`;
    const { op, messages } = runText(held);
    expect(op('duty(x1)')).toBe(0);
    expect(op('i(l1)')).toBeCloseTo((20 - 0.8 - 19) / (0.5 + 0.61), 8);
    expect(messages).toMatch(/X1 is not switching/);
  });

  test('its start-up is a note with the interval', () => {
    expect(runText(`${bcmBoost('small')}\n.TRAN 2u 2m UIC`).diagnostics).toEqual([
      expect.objectContaining({
        severity: 'note',
        message: expect.stringMatching(/^Between 0 s and .* µs, X1 is not switching/),
      }),
    ]);
  });
});
