import { describe, expect, it } from 'vitest';
import { readDesign } from '../../../solver/schematic/read-design.ts';
import { simulate } from '../../../solver/simulate/simulate.ts';
import { measurePoints } from '../../../solver/studies/points.ts';
import { deviations } from '../../../solver/studies/random.ts';
import { designAt, runStudy, valuesAt } from '../../../solver/studies/study.ts';
import {
  firstThatMoves,
  groupedRemarks,
  histogramOf,
  mattersAt,
  sensitivitiesOf,
  spreadOf,
  yieldOf,
} from '../../../solver/studies/summary.ts';
import { deck, example, measurement } from '../compare/designs.ts';

const DIVIDER = 'divider\nV1 in 0 10\nR1 in out 1k\nR2 out 0 3k\n';
const TAP = measurement('Tap', 'v(out)');

const within = (percent: number, targets: string, distribution = 'uniform') =>
  targets.split(' ').map((target) => ({ target, percent, distribution }));
const inOrder = async (requests) => requests.map((request) => measurePoints(request));
const run = (design, study, measureEach = inOrder) => runStudy(design, { id: 's', name: 's', ...study }, measureEach);
const monteCarlo = (runs: number, seed = 1) => ({ kind: 'monte-carlo', runs, seed });
const listOf = (target: string, values: string) => ({ target, range: { scale: 'list', values } });
const mean = (values: number[]) => values.reduce((sum, value) => sum + value, 0) / values.length;

describe('Monte Carlo on a divider', () => {
  const RUNS = 10_000;

  /** Within four standard errors. That of a deviation is σ/√(2n) at most, as no tail here is heavier than a normal one. */
  function expectMoments(column, expected: number, deviation: number) {
    const spread = spreadOf(column);
    expect(spread.count).toBe(RUNS);
    expect(Math.abs(spread.mean - expected)).toBeLessThan((4 * deviation) / Math.sqrt(RUNS));
    expect(Math.abs(spread.deviation - deviation)).toBeLessThan((4 * deviation) / Math.sqrt(2 * RUNS));
  }

  it('has the exact mean, deviation and yield of a uniform resistor', async () => {
    const measurements = [{ ...TAP, min: '7.2' }];
    const result = await run(deck(DIVIDER, { measurements, tolerances: within(50, 'R1') }), monteCarlo(RUNS));
    // v = 30k/s, with s = R1 + R2 uniform from 3.5k to 4.5k: E v = 30·ln(4.5/3.5), and E v² = 900/(3.5·4.5).
    const expected = 30 * Math.log(4.5 / 3.5);
    expectMoments(result.columns[0], expected, Math.sqrt(900 / (3.5 * 4.5) - expected ** 2));
    expect(result.columns[0].nominal).toBeCloseTo(7.5, 9);
    // v ≥ 7.2 while s ≤ 30k/7.2, which is two thirds of its range.
    const { passed, interval } = yieldOf(result);
    expect(Math.abs(passed / RUNS - 2 / 3)).toBeLessThan(4 * Math.sqrt(2 / 9 / RUNS));
    expect(interval[1] - interval[0]).toBeCloseTo(2 * 1.96 * Math.sqrt(2 / 9 / RUNS), 3);
    const bins = histogramOf(result.columns[0]);
    expect(mean(bins.map(({ count }) => count)) * bins.length).toBeCloseTo(RUNS);
    expect(mean(bins.map(({ outside }) => outside)) * bins.length).toBeCloseTo(RUNS - passed);
  });

  it('has the first-order mean and deviation of two normal resistors', async () => {
    const result = await run(
      deck(DIVIDER, { measurements: [TAP], tolerances: within(3, 'R1 R2', 'normal') }),
      monteCarlo(RUNS, 2),
    );
    // ∂v/∂ln R = ∓V·k·(1 − k) with k = 3/4, and each σ is 1 %.
    expectMoments(result.columns[0], 7.5, 10 * 0.75 * 0.25 * 0.01 * Math.SQRT2);
  });
});

describe('repeatability', () => {
  it('gives the same bits in whatever order the chunks are run, and others with another seed', async () => {
    const design = { ...example('buck'), measurements: [], tolerances: within(20, 'L1 C1 RLOAD') };
    const study = { ...monteCarlo(100), measurements: ['Output', 'Overshoot'] };
    const first = await run(design, study);
    const backwards = await run(design, study, async (requests) => (await inOrder(requests.toReversed())).reverse());
    expect(backwards).toEqual(first);
    expect(first.envelopes).toHaveLength(1);
    expect(valuesAt(await run(design, { ...study, runs: 1, seed: 2 }), 0)).not.toEqual(valuesAt(first, 0));
  });

  it("keeps a value's draws when runs or other tolerances are added", async () => {
    const few = await run(deck(DIVIDER, { tolerances: within(5, 'R2') }), monteCarlo(3));
    const more = await run(deck(DIVIDER, { tolerances: within(5, 'R1 R2') }), monteCarlo(9));
    expect([0, 1, 2].map((point) => valuesAt(more, point)[1])).toEqual([...few.points]);
  });

  it('draws independently for neighbouring seeds, names and runs', () => {
    const series = (seed: number, target: string, shift = 0) => {
      const draw = deviations(seed, within(100, target)[0]);
      return Array.from({ length: 40_000 }, (_, k) => draw(k + shift));
    };
    const first = series(1, 'R1');
    for (const other of [series(2, 'R1'), series(1, 'R2'), series(1, 'R1', 1)]) {
      const correlation = 3 * mean(first.map((value, k) => value * other[k]));
      expect(Math.abs(correlation)).toBeLessThan(4 / Math.sqrt(first.length));
    }
  });

  it('makes a design of any point that gives its result again', async () => {
    const result = await run(deck(DIVIDER, { measurements: [TAP], tolerances: within(5, 'R1 R2 V1') }), monteCarlo(20));
    const [{ signals }] = simulate(readDesign(designAt(result, 17)).circuit).runs;
    expect(signals.find(({ name }) => name === 'v(out)').values[0]).toBeCloseTo(result.columns[0].values[17], 12);
  });
});

describe('sweeps', () => {
  it('visit every pair of values, in place of a step of the same value', async () => {
    const sweeps = [
      listOf('R2', '1k 3k'),
      { target: 'V1', range: { scale: 'decade', from: '1', to: '100', points: '1' } },
    ];
    const { columns } = await run(
      deck(`${DIVIDER}.DC R1 LIST 1k\n.STEP R2 LIST 5 6\n`, {
        measurements: [{ ...TAP, analysisId: 'dc', statistic: 'final' }],
      }),
      { kind: 'sweep', sweeps },
    );
    expect(columns).toHaveLength(1);
    expect([...columns[0].values]).toEqual([0.5, 5, 50, 0.75, 7.5, 75].map((value) => expect.closeTo(value, 9)));
  });

  it('report each point that fails, and count it against the yield', async () => {
    const design = deck(`${DIVIDER}C1 out 0 1u\n`, { measurements: [{ ...TAP, min: '0' }] });
    const result = await run(design, { kind: 'sweep', sweeps: [listOf('C1', '-2u 1u -1u')] });
    expect([...result.columns[0].values]).toEqual([Number.NaN, expect.closeTo(7.5, 9), Number.NaN]);
    expect(result.remarks.map(({ point, failed }) => [point, failed])).toEqual([
      [0, true],
      [2, true],
    ]);
    expect(groupedRemarks(result)).toMatchObject([{ count: 2, message: expect.stringContaining('C1') }]);
    expect(yieldOf(result).passed).toBe(1);
  });
});

describe('corners and sensitivities', () => {
  it("bound a divider's output, and an RC's step response", async () => {
    const measurements = [TAP, measurement('End', 'v(out)', { analysisId: 'tran', statistic: 'final' })];
    const text = `${DIVIDER}C1 out 0 1u\n.TRAN 1u 2m UIC\n`;
    const { lowest, highest } = spreadOf(
      (await run(deck(text, { measurements, tolerances: within(10, 'R1 R2') }), { kind: 'corners' })).columns[0],
    );
    expect([lowest.value, highest.value]).toEqual([expect.closeTo(27 / 3.8, 9), expect.closeTo(33 / 4.2, 9)]);

    const { envelopes } = await run(deck(text, { measurements, tolerances: within(20, 'C1') }), { kind: 'corners' });
    const [{ x, low, high, nominal }] = envelopes;
    for (const [curve, tau] of [
      [low, 900e-6],
      [nominal, 750e-6],
      [high, 600e-6],
    ]) {
      for (const [k, time] of x.entries()) expect(curve[k]).toBeCloseTo(7.5 * (1 - Math.exp(-time / tau)), 2);
    }
  });

  it('compound the tolerance of a parameter with that of a part which uses it', async () => {
    const design = deck(`${DIVIDER.replace('3k', '{3*UNIT}')}.PARAM UNIT=1k\n`, { tolerances: within(10, 'R2 UNIT') });
    const result = await run(design, { kind: 'corners' });
    expect([0, 1, 2, 3].map((point) => valuesAt(result, point)[0])).toEqual([2430, 2970, 2970, 3630]);
  });

  it('find the extremes among 2¹⁶ corners from the slopes', async () => {
    const chain = Array.from({ length: 16 }, (_, k) => `R${k} n${k} ${k < 15 ? `n${k + 1}` : 0} 1k`);
    const tolerances = within(10, chain.map((_, k) => `R${k}`).join(' '));
    const design = deck(`chain\nV1 n0 0 10\n${chain.join('\n')}\n`, {
      measurements: [measurement('Middle', 'v(n8)')],
      tolerances,
    });
    const { columns } = await run(design, { kind: 'corners' });
    expect([...columns[0].values]).toEqual([expect.closeTo(4.5, 9), expect.closeTo(5.5, 9)]);
  });

  it.each([2, 12])('tell the values that do not matter at a corner, beside %i that do', async (length) => {
    const chain = Array.from({ length }, (_, k) => `R${k} n${k} ${k < length - 1 ? `n${k + 1}` : 0} 1k`);
    const design = deck(`chain\nV1 n0 0 10\n${chain.join('\n')}\nC1 n1 0 1u\nRLEAK n1 0 1G\n`, {
      measurements: [measurement('Tap', 'v(n1)'), measurement('Leak', 'i(rleak)')],
      tolerances: within(10, `C1 RLEAK ${chain.map((_, k) => `R${k}`).join(' ')}`),
    });
    const result = await run(design, { kind: 'corners' });
    const idle = (column, end) =>
      mattersAt(result, column, spreadOf(column)[end].point).flatMap((matters, k) =>
        matters ? [] : result.factors[k].target,
      );
    for (const end of ['lowest', 'highest'])
      expect(result.columns.map((column) => idle(column, end))).toEqual([['C1', 'RLEAK'], ['C1']]);
  });

  it('rank every value where none has a tolerance', async () => {
    const result = await run(deck(`${DIVIDER}C1 out 0 1u\n`, { measurements: [TAP] }), { kind: 'sensitivity' });
    const ranking = sensitivitiesOf(result, result.columns[0]).map(({ factor, relative }) => [factor.target, relative]);
    const slopes = { V1: 1, R2: 0.25, R1: -0.25, C1: 0 };
    expect(ranking).toEqual(Object.entries(slopes).map(([name, slope]) => [name, expect.closeTo(slope, 4)]));
  });
});

it.each([
  [{ tolerances: [] }, 'No value has a tolerance'],
  [{ tolerances: within(5, 'R9') }, 'no parameter or part named "R9"'],
  [{ tolerances: within(5, 'R1 r1.R') }, 'r1.R is named twice'],
  [{ tolerances: within(5, 'V1.AC') }, 'V1.AC is zero'],
  [{ tolerances: within(5, 'R1'), measurements: [{ ...TAP, max: '1M' }] }, 'of measurement Tap cannot be read'],
])('refuses a study that is not well set up: %j', async (more, message) => {
  await expect(run(deck(DIVIDER, more), monteCarlo(5))).rejects.toThrow(message);
});

it('values that differ only by rounding have no deviation, and fill one bin', () => {
  const column = { values: Float64Array.of(197.5, 197.5 + 3e-14, 197.5 - 3e-14) };
  expect(spreadOf(column).deviation).toBe(0);
  expect(histogramOf(column).map(({ count }) => count)).toEqual([3]);
});

it('opens on the first measurement that moves', () => {
  const [output, efficiency] = [Float64Array.of(Number.NaN, 5, 5.00001), Float64Array.of(Number.NaN, 90, 92)];
  expect(firstThatMoves([{ values: output }, { values: efficiency }]).values).toBe(efficiency);
  expect(firstThatMoves([{ values: output }]).values).toBe(output);
});

it("gives the sample's deviation, over the points that have a value", () => {
  // The squares about the mean of 3 add up to 4 + 1 + 9, with two degrees of freedom.
  expect(spreadOf({ values: Float64Array.of(2, Number.NaN, 6, 1) })).toEqual({
    count: 3,
    mean: expect.closeTo(3, 12),
    deviation: expect.closeTo(Math.sqrt(7), 12),
    lowest: { point: 3, value: 1 },
    highest: { point: 2, value: 6 },
  });
});

it('passes a point on its limit or with a warning, but none that failed or has no value', () => {
  const columns = [{ min: 1, max: 2, values: Float64Array.of(1, 2, 1.5, 1.5, Number.NaN, 2.001) }];
  const remarks = [
    { point: 2, failed: false },
    { point: 3, failed: true },
  ];
  expect(yieldOf({ count: 6, columns, remarks }).passed).toBe(3);
});
