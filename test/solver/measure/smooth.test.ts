import { describe, expect, test } from 'vitest';
import { traceFigure } from '../../../renderer/figures/trace-figure.ts';
import { cut, valueAt } from '../../../solver/measure/curve.ts';
import { measure } from '../../../solver/measure/measure.ts';
import { statisticOf } from '../../../solver/measure/statistics.ts';
import { seeded } from '../../support/random.ts';
import { grid, transient } from './runs.ts';

const TURN = 2 * Math.PI;

function smoothRun(times, waveforms) {
  const run = transient(Float64Array.from(times), waveforms);
  return { ...run, axis: { ...run.axis, smooth: true } };
}

const through = (times, heights) => smoothRun(times, { 'v(a)': (_, k) => heights[k] });

function measured(run, statistic, more = {}) {
  const [{ value, problem }] = measure([{ name: 'm', analysisId: 'a', statistic, expression: 'v(a)', ...more }], [run]);
  return value ?? problem;
}

const expectNear = (got, expected, within) => expect(Math.abs(got - expected)).toBeLessThanOrEqual(within);

describe.each([0, 0.1, 0.2, 1])('a sine of 16 points a cycle, at phase %f', (phase) => {
  const run = smoothRun(grid(0, 4, 65), { 'v(a)': (t) => Math.sin(TURN * t + phase) });
  const zero = 1 - phase / TURN;

  test('has its RMS, mean and peaks', () => {
    expectNear(measured(run, 'rms'), Math.SQRT1_2, 1e-4);
    expectNear(measured(run, 'mean', { from: zero, to: zero + 0.5 }), 2 / Math.PI, 1e-4);
    expectNear(measured(run, 'pp', { from: 1, to: 3 }), 2, 4e-4);
  });

  test('has its values and crossings between the points', () => {
    for (const at of grid(1, 2, 101)) expectNear(measured(run, 'value', { at }), Math.sin(TURN * at + phase), 5e-4);
    for (const level of [0.3, 0.8, 0.995]) {
      const when = measured(run, 'when', { at: level, from: zero });
      expectNear(when, zero + Math.asin(level) / TURN, 5e-4);
    }
  });

  test('is 1 % short along straight lines, as in a run that is not smooth', () => {
    const straight = { ...run, axis: { ...run.axis, smooth: undefined } };
    expectNear(measured(straight, 'rms'), Math.sqrt((2 + Math.cos(TURN / 16)) / 6), 1e-12);
  });
});

test('a third harmonic of 16 points a cycle keeps its share', () => {
  const run = smoothRun(grid(0, 2, 97), { 'v(a)': (t) => Math.sin(TURN * t) + 0.1 * Math.sin(3 * TURN * t + 1) });
  expectNear(measured(run, 'thd', { at: 1 }), 10, 0.005);
});

test('uneven points on a damped ring give its integral', () => {
  const random = seeded(1);
  const times = grid(0, 5, 81).map((t, k) => (k % 80 === 0 ? t : t + random.between(-0.015, 0.015)));
  const run = smoothRun(times, { 'v(a)': (t) => Math.exp(-t) * Math.sin(TURN * t) });
  const exact = (TURN * (1 - Math.exp(-5))) / (1 + TURN ** 2);
  expectNear(measured(run, 'integral'), exact, 3e-4 * exact);
  expectNear(measured(run, 'final', { expression: 'integ(v(a))' }), exact, 3e-4 * exact);
});

describe('ripple of parabolic arcs of three points each', () => {
  // −t(1 − t) for a second, then (t − 1)(4 − t)/3 for three.
  const times = [0, 0.6, 1, 1, 2, 4];
  const run = smoothRun(times, { 'v(a)': (t) => (t < 1 ? -t * (1 - t) : ((t - 1) * (4 - t)) / 3) });
  const offCentre = smoothRun([0, 0.6, 1, 1, 2.2, 4], {
    'v(a)': (t) => (t < 1 ? -t * (1 - t) : ((t - 1) * (4 - t)) / 3),
  });

  test.each([
    ['min', {}, -1 / 4],
    ['max', {}, 3 / 4],
    ['integral', {}, -1 / 6 + 3 / 2],
    ['rms', {}, Math.sqrt((1 / 30 + 9 / 10) / 4)],
    ['mean', { from: 0.1, to: 0.2 }, -0.15 + 0.07 / 3],
    ['value', { at: 3 }, 2 / 3],
    ['when', { at: 0.74, crossing: { count: 2 } }, 2.5 + Math.sqrt(0.03)],
    ['value', { expression: 'ddt(v(a))', at: 0 }, -1],
  ])('is exact in %s %j', (statistic, more, expected) => {
    for (const each of [run, offCentre]) expectNear(measured(each, statistic, more), expected, 1e-12);
  });

  test('is read alike by a plot’s cursors and its statistics of the visible range', () => {
    const [series] = traceFigure({ runs: [run] }, [['v(a)']]).figure.panes[0].series;
    expectNear(valueAt(series, 3), 2 / 3, 1e-12);
    expectNear(statisticOf(cut(series, 2.1, 3.9), { statistic: 'max', from: 2.2, to: 3 }), 3 / 4, 1e-12);
  });
});

test('a cubic is exact, also in a window inside one step', () => {
  const run = smoothRun([0, 1, 1.5, 3, 4, 4.5, 6], { 'v(a)': (t) => t ** 3 - 6 * t * t });
  expectNear(measured(run, 'integral'), 324 - 432, 1e-10);
  expectNear(measured(run, 'rms'), Math.sqrt(6 ** 6 / 105), 1e-10);
  expectNear(measured(run, 'integral', { from: 2, to: 2.5 }), (2.5 ** 4 - 16) / 4 - 2 * (2.5 ** 3 - 8), 1e-10);
});

test.each([
  ['a jump', [0, 1, 2, 2, 3, 4], [0, 1, 2, -1, -1, -1]],
  ['a corner on a point', [0, 1, 2, 3, 4, 5], [0, 1, 2, 2, 2, 2]],
  ['a corner inside a step', [0, 1, 2, 3, 4, 5], [0, 1, 2, 2.5, 2.5, 2.5]],
  ['a trapezoid', [0, 1, 1.01, 2, 2.01, 3], [0, 0, 1, 1, 0, 0]],
  ['a triangle', [0, 1, 2, 3, 4, 5], [0, 1, 0, 1, 0, 1]],
  ['a spike', [0, 1, 2, 3, 4, 5, 6], [0, 0, 0, 9, 0, 0, 0]],
  ['a spike at the start of three points', [0, 1e-3, 1], [9, 0.1, 0]],
  ['a spike and a level', [0, 1, 2], [9, 0, 0]],
])('%s is not overshot', (_, times, heights) => {
  const run = through(times, heights);
  expect([measured(run, 'min'), measured(run, 'max')]).toEqual([Math.min(...heights), Math.max(...heights)]);
  const area = times.slice(1).reduce((sum, t, k) => sum + ((t - times[k]) * (heights[k] + heights[k + 1])) / 2, 0);
  expectNear(measured(run, 'integral'), area, 1e-4 * Math.max(...heights));
});

test('the tails of fast edges do not bend the long step between them', () => {
  const tail = [0, 0.3, 0.7, 1.2, 2, 3, 5];
  const decay = smoothRun([...tail, 1000], { 'v(a)': (t) => Math.exp(-t) });
  const both = [...tail, ...tail.map((t) => 1000 - t).reverse()];
  const bathtub = smoothRun(both, { 'v(a)': (t) => Math.exp(-t) + Math.exp(t - 1000) });
  for (const run of [decay, bathtub]) expect(measured(run, 'min')).toBeGreaterThanOrEqual(0);
});

describe('an expression of straight ramps of two points each', () => {
  const run = smoothRun([0, 1, 1, 4], { 'v(a)': (_, k) => [-1, 2, 2, -1][k], 'i(r)': (_, k) => [2, -1, -1, 2][k] });

  test.each([
    ['mean', 'v(a)*v(a)', 1, 1e-12],
    ['max', 'v(a)*i(r)', 1 / 4, 1e-12],
    ['rms', 'v(a)*v(a)', Math.sqrt(33 / 15), 1e-9],
    ['mean', 'abs(v(a))', 5 / 6, 1e-3],
    ['min', 'integ(v(a))', -1 / 6, 1e-12],
  ])('has its %s: %s', (statistic, expression, expected, within) => {
    expectNear(measured(run, statistic, { expression }), expected, within);
  });

  test('has its value between them, in a measurement and in a plot', () => {
    expectNear(measured(run, 'value', { expression: 'v(a)*i(r)', at: 0.4 }), 0.2 * 0.8, 1e-12);
    const [series] = traceFigure({ runs: [run] }, [['v(a)*i(r)']]).figure.panes[0].series;
    expectNear(valueAt(series, 0.4), 0.2 * 0.8, 1e-12);
  });
});
