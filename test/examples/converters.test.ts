import { describe, expect, test } from 'vitest';
import { expectNear, operatingPointOf, runsOf } from './examples.ts';

// Expected values are the papers', or follow from volt-second and charge balance. e is 1 − d.

const parallel = (a, b) => (a * b) / (a + b);

/** Checks a signal against a function of the sweep's axis. */
function expectCurve(run, signal, expected, relative?) {
  for (const [k, at] of run.axis.values.entries()) expectNear(run[signal].values[k], expected(at), relative);
}

describe('Biolek’s boost', () => {
  const output = (d, vin = 60, e = 1 - d) => (60 * e * (vin - e * 0.6)) / (4 + e * e * 60 + d * e * parallel(1, 60));

  test('has the paper’s operating point', () => {
    const value = operatingPointOf('biolek-boost');
    expect(value('v(out)')).toBeCloseTo(70.642, 3);
    expect(value('i(l1)')).toBeCloseTo(1.57, 3);
    expect(value('pout')).toBeCloseTo(83.171, 2);
    expect(value('pin')).toBeCloseTo(94.189, 2);
    expect(value('efficiency')).toBeCloseTo(88.3, 1);
  });

  test('starts up from rest to it', () => {
    const { values } = runsOf('biolek-boost', 'start-up')[0]['v(out)'];
    expect(values[0]).toBeCloseTo(0, 3);
    expectNear(values.at(-1), 70.642, 1e-3);
  });

  test('has responses that start at the slopes of the steady state', () => {
    const [line, control] = [runsOf('biolek-boost', 'line'), runsOf('biolek-boost', 'control')];
    const start = ({ 'v(out)': { values, imaginary } }) => Math.hypot(values[0], imaginary[0]);
    // The responses begin at 1 Hz, where the lowest pole, near 6 Hz at d = 0.7, has taken 1.5 %.
    for (const [k, d] of [0.1, 0.25, 0.5, 0.7].entries()) {
      expectNear(start(line[k]), output(d, 61) - output(d), 0.02);
      expectNear(start(control[k]), (output(d + 1e-6) - output(d)) / 1e-6, 0.02);
    }
  });
});

describe('boundary conduction', () => {
  test('the boost gives Table 1 as published', () => {
    expect(operatingPointOf('bcm-boost', 'Small, as published')('v(out)')).toBeCloseTo(33.72, 2);
    expect(operatingPointOf('bcm-boost', 'Large, as published')('v(out)')).toBeCloseTo(33.13, 2);
    expect(operatingPointOf('bcm-boost', 'Small, as published')('efficiency')).toBeCloseTo(96.6, 1);
  });

  test.each([
    ['Small losses', 33.716, 96.5],
    ['Large losses', 32.93, 91.8],
  ])('with %s it is within 0.6 %% of Table 1’s switched circuit', (variant, volts, efficiency) => {
    const value = operatingPointOf('bcm-boost', variant);
    expectNear(value('v(out)'), volts, 0.006);
    expectNear(value('efficiency'), efficiency, 0.006);
  });

  // These two take the current as a triangle, with drops at its mean; the true arcs differ by under 1 %.
  test('the buck delivers half its peak current', () => {
    expectNear(operatingPointOf('bcm-buck')('v(out)'), (3 / 2) * 10, 0.01);
  });

  test('the buck-boost delivers it for the diode’s share of the period', () => {
    const [mean, load] = [2.5 / 2, 20];
    const [rise, drop] = [24 - mean * 0.15, 0.5 + mean * 0.1];
    // v/load = mean·rise/(rise + v + drop)
    const volts = (Math.sqrt((rise + drop) ** 2 + 4 * load * mean * rise) - rise - drop) / 2;
    expectNear(operatingPointOf('bcm-buck-boost')('v(out)'), -volts, 0.01);
  });
});

/** A boost on Górecki's IGBT and diode into a current. */
function igbtOutput(vin, rl, d, amperes) {
  const current = amperes / (1 - d);
  return (vin - rl * current - d * (0.95 + 0.07 * current)) / (1 - d) - 0.974 - 0.0331 * current;
}

describe('the IGBT boost', () => {
  test('follows state-space averaging against load and duty', () => {
    const [[load], [duty]] = [runsOf('igbt-boost', 'load'), runsOf('igbt-boost', 'duty')];
    expectCurve(load, 'v(out)', (amperes) => igbtOutput(10, 0, 0.5, amperes));
    expectCurve(load, 'efficiency', (amperes) => (100 * igbtOutput(10, 0, 0.5, amperes)) / 20);
    expectCurve(duty, 'v(out)', (d) => igbtOutput(10, 0, d, 10));
  });

  test('peaks between duties of 0.8 and 0.9, as in Fig. 10', () => {
    const [{ axis, 'v(out)': out }] = runsOf('igbt-boost', 'duty');
    expectNear(axis.values[out.values.indexOf(Math.max(...out.values))], 0.85, 0.05);
  });

  test('gives 15.42 V at 23 A by the printed equations', () => {
    expect(runsOf('igbt-boost', 'load', 'As published')[0]['v(out)'].values.at(-1)).toBeCloseTo(15.42, 2);
  });
});

test('the MOSFET boost agrees with its commutation equations solved by bisection', () => {
  const value = operatingPointOf('mosfet-boost');
  expectNear(value('v(out)'), 4.475804);
  expectNear(value('i(l1)'), 2.739702);
});

test('the MOSFET wins at light load, and the IGBT at heavy load', () => {
  const [[mosfet], [igbt]] = ['MOSFET', 'IGBT'].map((variant) => runsOf('mosfet-or-igbt', 'load', variant));
  expectCurve(igbt, 'efficiency', (amperes) => igbtOutput(100, 0.03, 0.5, amperes) / 2);
  expect(mosfet.efficiency.values[0]).toBeGreaterThan(igbt.efficiency.values[0]);
  expect(mosfet.efficiency.values.at(-1)).toBeLessThan(igbt.efficiency.values.at(-1));
});

describe('the basic converters in continuous conduction', () => {
  /** With I the commutated current: d·vin − e·VD = I·(e²·load + d·RON + e·RD + d·e·RE + what the inductors add). */
  const upOrDown = ({ vin, d, load, ron, vd, rd, re, windings }, e = 1 - d) =>
    (e * load * (d * vin - e * vd)) / (e * e * load + d * ron + e * rd + d * e * re + windings);
  const usual = { ron: 0.05, vd: 0.5, rd: 0.02 };

  test.each([
    ['buck', (3 * (0.55 * 28 - 0.45 * 0.5)) / (3 + 0.03 + 0.55 * 0.05 + 0.45 * 0.02)],
    ['buck-boost', -upOrDown({ ...usual, vin: 12, d: 0.55, load: 10, re: parallel(0.03, 10), windings: 0.03 })],
    [
      'sepic',
      upOrDown({
        vin: 18,
        d: 0.42,
        load: 6,
        ron: 0.04,
        vd: 0.45,
        rd: 0.03,
        re: 0.1 + parallel(0.05, 6),
        windings: 0.08 * (0.42 ** 2 + 0.58 ** 2),
      }),
    ],
    ['cuk', -upOrDown({ ...usual, vin: 12, d: 0.5, load: 8, re: 0.05, windings: 0.06 * 2 * 0.5 ** 2 })],
  ])('%s', (id, volts) => {
    expectNear(operatingPointOf(id)('v(out)'), volts);
    expectNear(runsOf(id, 'start-up')[0]['v(out)'].values.at(-1), volts, 0.01);
  });
});

test('the load sweep crosses into discontinuous conduction where K = d·(1 − d)²', () => {
  const output = (load) => {
    const k = (2 * 20e-6 * 100e3) / load;
    return k > 0.4 * 0.6 ** 2 ? 12 / 0.6 : (12 * (1 + Math.sqrt(1 + (4 * 0.4 ** 2) / k))) / 2;
  };
  expectCurve(runsOf('discontinuous-boost', 'load')[0], 'v(out)', output);
});
