import { expect, test } from 'vitest';
import { measure } from '../../../solver/measure/measure.ts';
import { grid, lowPass, operatingPoint, transient, unevenGrid } from './runs.ts';

const request = (statistic, rest = {}) => ({ name: 'm', analysisId: 'a', expression: 'v(a)', statistic, ...rest });
const one = (run, statistic, rest) => measure([request(statistic, rest)], [run])[0];

const ramp = transient(unevenGrid(2, 9), { 'v(a)': (t) => 3 * t });
const sine = transient(unevenGrid(2.25, 20_001), { 'v(a)': (t) => Math.sin(2 * Math.PI * t) });

test.each([
  ['mean', {}, 3, 'V'],
  ['mean', { from: 0.3, to: 0.7 }, 1.5, 'V'],
  ['rms', {}, 6 / Math.sqrt(3), 'V'],
  ['min', { from: 0.3 }, 0.9, 'V'],
  ['max', { to: 0.3 }, 0.9, 'V'],
  ['pp', { from: 0.3, to: 2 + 1e-12 }, 5.1, 'V'],
  ['final', {}, 6, 'V'],
  ['integral', { to: 1 }, 1.5, 'V·s'],
  ['value', { at: 0.77 }, 2.31, 'V'],
  ['when', { at: 1 }, 1 / 3, 's'],
  ['when', { at: 1, to: 9 }, 1 / 3, 's'],
  ['when', { at: 6 }, 2, 's'],
])('%s of a ramp on uneven steps, %o', (statistic, rest, value, unit) => {
  expect(one(ramp, statistic, rest)).toMatchObject({ value: expect.closeTo(value, 12), unit });
});

test.each([
  ['rise', 2, 1 + 1 / 12],
  ['fall', 1, 5 / 12],
  ['either', 3, 1 + 1 / 12],
  ['fall', -1, 1 + 5 / 12],
])('crossing: %s number %i', (direction, count, time) => {
  expect(one(sine, 'when', { at: 0.5, crossing: { direction, count } }).value).toBeCloseTo(time, 6);
});

test.each([1, -1])('first-order step of sign %i', (sign) => {
  const run = transient(unevenGrid(30, 20_001), { 'v(a)': (t) => 5 + sign * (1 - Math.exp(-t)) });
  expect(one(run, 'rise').value).toBeCloseTo(Math.log(9), 5);
  expect(one(run, 'settling').value).toBeCloseTo(Math.log(50), 5);
  expect(one(run, 'overshoot').value).toBe(0);
  expect(one(run, 'settling', { to: 1 }).problem).toContain('not settled');
});

test('second-order overshoot is exp(−πζ/√(1 − ζ²))', () => {
  const [zeta, damped] = [0.3, Math.sqrt(1 - 0.3 ** 2)];
  const response = (t) => 1 - (Math.exp(-zeta * t) * Math.sin(damped * t + Math.acos(zeta))) / damped;
  const run = transient(unevenGrid(80, 20_001), { 'v(a)': response });
  expect(one(run, 'overshoot').value).toBeCloseTo(100 * Math.exp((-Math.PI * zeta) / damped), 3);
});

test('a disturbance is measured against its level, and has no rise time', () => {
  const run = transient(unevenGrid(40, 20_001), { 'v(a)': (t) => 10 - t * Math.exp(-t) });
  expect(one(run, 'overshoot').value).toBeCloseTo(10 / Math.E, 5);
  const settled = one(run, 'settling').value;
  expect(settled * Math.exp(-settled)).toBeCloseTo(0.02 / Math.E, 7);
  expect(one(run, 'rise').problem).toContain('no step');
});

test('THD of a square wave and of a triangle, each from its corners alone', () => {
  const series = (power) => 100 * Math.hypot(...Array.from({ length: 19 }, (_, k) => (2 * k + 3) ** -power));
  const through = (x, y) => transient(Float64Array.from(x), { 'v(a)': (_, k) => y[k] });
  expect(one(through([0, 0.5, 0.5, 1], [3, 3, 1, 1]), 'thd', { at: 1 }).value).toBeCloseTo(series(1), 9);
  expect(one(through([0, 0.5, 1, 1.5], [0, 1, 0, 1]), 'thd', { at: 1 }).value).toBeCloseTo(series(2), 9);
  expect(one(sine, 'thd', { at: 1, from: 0 }).value).toBeLessThan(1e-4);
});

test('power factor from earlier measurements', () => {
  const run = transient(grid(0, 1, 5001), {
    'v(a)': (t) => 325 * Math.sin(2 * Math.PI * t),
    'i(r)': (t) => 2 * Math.sin(2 * Math.PI * t - 0.5),
  });
  const measurements = [
    request('mean', { name: 'P', expression: 'v(a)*i(r)' }),
    request('rms', { name: 'Vrms' }),
    request('rms', { name: 'Irms', expression: 'i(r)' }),
    request('value', { expression: 'p/(Vrms*Irms)', min: 0.9 }),
  ];
  expect(measure(measurements, [run])[3]).toMatchObject({
    value: expect.closeTo(Math.cos(0.5), 6),
    unit: '',
    pass: false,
  });
});

test('bandwidth of a single pole', () => {
  const found = one(lowPass(1), 'when', { expression: 'db(v(out))', at: -10 });
  expect(found.value / 3000).toBeCloseTo(1, 4);
  expect(found.unit).toBe('Hz');
  expect(one(lowPass(1), 'value', { expression: 'v(out)', at: 1e3 }).value).toBeCloseTo(Math.SQRT1_2, 9);
});

test('each step is measured and judged, and the starting point is passed over', () => {
  const runs = [1, 2].flatMap((r) => [
    operatingPoint({ 'v(a)': 0 }, { step: { r } }),
    transient(grid(0, 1, 2), { 'v(a)': (t) => r * t }, { step: { r } }),
  ]);
  const results = measure([request('max'), request('value', { name: 'n', expression: '10*m', max: 15 })], runs);
  expect(results.map(({ step, value, pass }) => [step.r, value, pass])).toEqual([
    [1, 1, undefined],
    [2, 2, undefined],
    [1, 10, true],
    [2, 20, false],
  ]);
});

test('a switched operating point gives its mean, and the ripple of its period', () => {
  const runs = [operatingPoint({ 'v(a)': 3 }, { switched: true }), { ...ramp, analysis: 'period', switched: true }];
  const requests = ['value', 'pp'].map((statistic) => request(statistic, { ofOperatingPoint: true }));
  expect(measure(requests, runs).map(({ value }) => value)).toEqual([3, 6]);
});

test.each([
  [ramp, 'value', {}, 'many values'],
  [ramp, 'value', { at: 3 }, 'from 0 s to 2 s'],
  [ramp, 'mean', { from: 3 }, '3 s is out of range'],
  [ramp, 'mean', { from: 1, to: 2.001 }, '2.001 s is out of range'],
  [ramp, 'min', { from: -1, to: 1 }, '-1 s is out of range'],
  [ramp, 'final', { to: 3 }, 'out of range'],
  [ramp, 'when', { at: 1, to: 3, crossing: { direction: 'rise', count: -1 } }, 'out of range'],
  [transient(Float64Array.of(1), { 'v(a)': () => 1 }), 'max', { from: 2, to: 3 }, 'out of range'],
  [operatingPoint({ 'v(a)': 1 }), 'mean', {}, 'no result'],
  [ramp, 'mean', { expression: '1/v(a)' }, 'no value at 0 s'],
  [ramp, 'when', { at: 7 }, 'never crosses 7'],
  [ramp, 'thd', { at: 0.1 }, 'shorter than one period'],
  [ramp, 'mean', { analysisId: 'b' }, 'no result'],
  [operatingPoint({ 'v(a)': 1 }), 'pp', { ofOperatingPoint: true }, 'run it switched'],
  [{ ...lowPass(1), analysis: 'loop' }, 'value', { expression: 'gain_margin' }, 'does not reach'],
])('what cannot be measured says why, and fails its limit (%#)', (run, statistic, rest, problem) => {
  const result = one(run, statistic, { ...rest, min: 0 });
  expect(result).toMatchObject({ problem: expect.stringContaining(problem), pass: false });
  expect(result.value).toBeUndefined();
});

test('a measurement named like a signal stands in for it only in a formula', () => {
  const run = transient(grid(0, 1, 2), { pout: (t) => 4 * t });
  const named = (name, statistic) => request(statistic, { name, expression: 'pout' });
  const results = measure([named('pout', 'mean'), named('peak', 'max'), named('again', 'value')], [run]);
  expect(results.map(({ value }) => value)).toEqual([2, 4, 2]);
});
