import { describe, expect, test } from 'vitest';
import { expectNear, measured, SQUARER, switched } from '../../support/switched.ts';

const SWITCH = '.MODEL SW SW(RON=1m ROFF=1g VT=0)';

describe.each([
  ['propagated exactly', ''],
  ['integrated', SQUARER],
])('a transient that is %s', (_, extra) => {
  const measure = (deck, ...measurements) => measured(`${deck}\n${extra}`, measurements);

  test('lands on the edges of a switch that compares a ramp, with nothing that stores energy', () => {
    const [mean, rms] = measure(
      `V1 in 0 12\nVR r 0 PULSE(0 1 0 9.99u 10n 0 10u)\nVC c 0 0.37\nS1 in out c r SW\nR1 out 0 10\n${SWITCH}\n.TRAN 1m`,
      'AVG v(out)',
      'RMS v(out)',
    );
    expectNear(mean, (0.37 * 12) / 1.0001, 1e-5);
    expectNear(rms, (Math.sqrt(0.37) * 12) / 1.0001, 1e-5);
  });

  test.each([
    ['time - 10u*floor(time/10u) < 3u', 0.3],
    ['sin(2*pi*100k*time) > 0.5', 1 / 3],
    ['u(cos(2*pi*100k*time))', 0.5],
  ])('follows the gate %s', (gate, duty) => {
    const [mean] = measure(`B1 g 0 V=${gate}\nR1 g out 1k\nC1 out 0 10n\n.TRAN 1m`, 'AVG v(out) FROM=0.5m');
    expectNear(mean, duty, 1e-4);
  });

  test.each([
    ['a window of time', 'B1 0 out I=if(time > 0.7 & time < 0.700001, 1, 0)', 1],
    ['a triangle of time', 'B1 0 out I=max(0, 1 - abs(time - 0.7)/1u)', 1],
    ['a bell of time', 'B1 0 out I=exp(-((time - 0.7)/1u)**2)', Math.sqrt(Math.PI)],
    [
      'the top of a sine',
      'V1 s 0 SIN(0 1 0.4)\nB1 0 out I=if(v(s) > 0.99999, 1m, 0)',
      Math.acos(0.99999) / (0.4e-3 * Math.PI),
    ],
    [
      'a corner at the top of a sine',
      'B1 0 out I=max(0, sin(2*time) - 0.9999)',
      (Math.sin(Math.acos(0.9999)) - 0.9999 * Math.acos(0.9999)) * 1e6,
    ],
    ['a table of a ramp', 'V1 r 0 PWL(0 0 1 1)\nG1 0 out TABLE {v(r)} = (0,0) (0.5,0) (0.500001,1) (0.500002,0)', 1],
    ['a source', 'I1 0 out PULSE(0 1 0.7 0.2u 0.6u 0.6u)', 1],
  ])('keeps the charge of a narrow pulse that is %s', (_, pulse, volts) => {
    const [last] = measure(`${pulse}\nC1 out 0 1u IC=0\n.TRAN 1m 1 UIC`, 'FIND v(out) AT=1');
    expectNear(last, volts, 1e-3);
  });

  test('gives a lossless tank no energy, and takes little, in 2,000 cycles', () => {
    const [peak] = measure('L1 out 0 10u\nC1 out 0 1u IC=10\n.TRAN 1u 40m 39.9m UIC', 'MAX v(out)');
    expect(peak).toBeLessThan(10 * (1 + 1e-5));
    expect(peak).toBeGreaterThan(9.99);
  });

  test('is as exact where the start of the run is not stored', () => {
    const [mean] = measure(
      `V1 in 0 12\nVG g 0 PULSE(-1 1 0 20n 20n 2.98u 10u)\nS1 in sw g 0 SW\nS2 sw 0 0 g SW\nL1 sw out 10u\nC1 out 0 10u\nR1 out 0 1
${SWITCH}\n.TRAN 1u 1m 0.99m UIC`,
      'AVG v(out)',
    );
    expectNear(mean, 3.6 / 1.001, 1e-4);
  });

  test('damps a tank with a Q of 1,000 by exp(−t/2RC)', () => {
    const [peak] = measure('L1 out 0 1u\nC1 out 0 1u IC=1\nR1 out 0 1k\n.TRAN 1u 2.1m 2m UIC', 'MAX v(out)');
    expectNear(peak, Math.exp(-(637 * Math.PI + Math.PI) / 2000), 5e-4);
  });

  test('measures the same whatever the longest step', () => {
    const ripple = (step) =>
      measure(`V1 in 0 SIN(0 1 1k)\nR1 in out 1k\nC1 out 0 100n\n.TRAN 1u 10m 5m ${step}`, 'PP v(out)')[0];
    for (const step of ['1u', '1m']) expectNear(ripple(step), 2 / Math.hypot(1, 0.2 * Math.PI), 1e-4);
  });

  test('starts a relaxation oscillator, which has no operating point', () => {
    const [period] = measure(
      `V1 in 0 10\nR1 in out 1k\nC1 out 0 1u\nS1 out 0 out 0 LATCH\n.MODEL LATCH SW(RON=1 ROFF=1t VT=5 VH=2)\n.TRAN 10m`,
      'TRIG v(out) VAL=5 RISE=2 TARG v(out) VAL=5 RISE=3',
    );
    const end = 10 / 1001;
    expectNear(period, 1e-3 * Math.log(7 / 3) + (1e-3 / 1001) * Math.log((7 - end) / (3 - end)), 1e-4);
  });

  test('slides along the threshold of a comparator that would switch without end', () => {
    const [held] = measure(
      'B1 g 0 V=if(v(out) < 2, 5, 0)\nR1 g out 1k\nC1 out 0 1u IC=0\n.TRAN 5m UIC',
      'AVG v(out) FROM=2m',
    );
    expectNear(held, 2, 1e-4);
  });

  test('has the peak and the heat of a spike that lasts for picoseconds', () => {
    const [peak, rms] = measure(
      `V1 in 0 10\nR1 in out 10k\nC1 out 0 10p\nVS out x 0\nS1 x 0 g 0 M\n.MODEL M SW(RON=0.5 ROFF=1t VT=0)
VG g 0 PULSE(-1 1 5u 10n 10n 1u 10u)\n.TRAN 20u`,
      'MAX i(vs)',
      'RMS i(vs)',
    );
    expectNear(peak, 20, 0.02);
    expectNear(rms, Math.sqrt((10e-12 * 100) / 2 / 0.5 / 10e-6 + 0.101 * 1e-6), 0.01);
  });

  test.each(['RON=1m VFWD=0.5', 'RON=1m VFWD=0.5 ROFF=1meg'])(
    'charges a floating capacitor through a bridge of %s',
    (model) => {
      const [volts] = measure(
        `V1 a 0 SIN(0 10 100k)\nR1 a p 10m\nD1 p out R\nD2 n p R\nD3 0 out R\nD4 n 0 R\n.MODEL R D(${model})\nC1 out n 10u\n.TRAN 1u 2m UIC`,
        'FIND v(out,n) AT=2m',
      );
      expectNear(volts, 9, 1e-3);
    },
  );

  test.each(['1meg', '1g', '1t'])('runs a SEPIC whose diode is a switch with ROFF=%s', (off) => {
    const [mean] = measure(
      `V1 in 0 10\nVG g 0 PULSE(-1 1 0 10n 10n 2.99u 10u)\nL1 in sw 30u\nS1 sw 0 g 0 M\nC2 sw m 100u IC=10\nL2 0 m 15u
S2 m out m out M\nC1 out 0 5u IC=30\nR1 out 0 200\n.MODEL M SW(RON=1m ROFF=${off} VT=0)\n.TRAN 1u 4m 2m UIC`,
      'AVG v(out)',
    );
    // M = d/√K, with K = 2·(L1‖L2)·FS/R, where the capacitors have no ripple.
    expectNear(mean, 30, 3e-3);
  });
});

test('a capacitance that is switched and keeps its charge is stepped over, with a warning', () => {
  const deck = `V1 in 0 PWL(0 5 1m 5 1.1m 6)\nR1 in out 10\nL1 out load 100u\nR2 load 0 10\nBC c 0 V=if(v(in) > 5.5, 1p, 1u)
VC out x 0\nBX x 0 V=v(q)/v(c)\nF1 0 q VC 1\nCQ q 0 1\nRQ q 0 1t\nR3 in y 1g\nD1 y 0 D\n.MODEL D D\n.TRAN 5m`;
  const { at, messages } = switched(deck, { mode: 'averaged' });
  expectNear(at('tran', 'v(load)', 4e-3), 3, 1e-4);
  expect(messages).toMatch(/BC makes a voltage leap/);
});
