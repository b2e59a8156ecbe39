import { describe, expect, test } from 'vitest';
import { interpolate } from '../../support/decks.ts';
import * as circuits from '../../support/switched.ts';
import { REGULATOR } from '../control/decks.ts';
import { hasNgspice, runNgspice } from '../export/ngspice.ts';

const { attempt, BIOLEK, BOUNDARY_BOOST, expectNear, harmonicOf, SQUARER, switched } = circuits;

describe.each([
  ['propagated exactly', '', 1e-9],
  ['integrated', SQUARER, 1e-5],
])('a transient that is %s', (_, extra, tolerance) => {
  const CHOPPER = `X1 in sw sw 0 d PWMSW PARAMS: FS=1k\nL1 sw out 1m IC=1\nRLOAD out 0 2\n${extra}`;

  test('follows the arcs of a chopper from its initial current', () => {
    const { at } = switched(`VIN in 0 10\nVD d 0 0.3\n${CHOPPER}\n.TRAN 1u 5m UIC`);
    let current = 1;
    for (let cycle = 1; cycle <= 5; cycle++) {
      current = (5 + (current - 5) * Math.exp(-0.6)) * Math.exp(-1.4);
      expectNear(at('tran', 'i(l1)', cycle * 1e-3), current, tolerance);
    }
  });

  test('compares a moving duty with the ramp, and measures it in each cycle', () => {
    const { at } = switched(`VIN in 0 10\nVD d 0 PWL(0 0.1 4m 0.9)\n${CHOPPER}\n.TRAN 1u 4m UIC`);
    // ramp = 0.1 + 0.2·(cycle + ramp)
    for (const cycle of [0, 1, 2, 3]) {
      expectNear(at('tran', 'duty(x1)', (cycle + 0.5) * 1e-3), (0.1 + 0.2 * cycle) / 0.8, tolerance);
    }
  });

  test('turns off once in a period, though the duty comes back above the ramp', () => {
    const { at } = switched(`VIN in 0 10\nVD d 0 PULSE(0.2 0.9 0.4m 1u 1u 1 2)\n${CHOPPER}\n.TRAN 1u 2m UIC`);
    expect([0.1, 0.3, 0.5, 1.5].map((ms) => at('tran', 'gate(x1)', ms * 1e-3))).toEqual([1, 0, 0, 1]);
  });

  test('follows a damped sine that starts late', () => {
    const { at } = switched(`VIN in 0 SIN(10 3 700 1m 200 0)\nVD d 0 1\n${CHOPPER}\n.TRAN 1u 4m`);
    const [t, omega, rest] = [3e-3, 2 * Math.PI * 700, 2000 - 200];
    const swing = Math.exp(-200 * t) * (rest * Math.sin(omega * t) - omega * Math.cos(omega * t));
    const forced = (3000 * (swing + omega * Math.exp(-2000 * t))) / (rest ** 2 + omega ** 2);
    const start = 5 - 4 * Math.exp(-2000 * 4e-3);
    expectNear(at('tran', 'i(l1)', 4e-3), start + forced, 10 * tolerance);
  });
});

describe('a switched transient', () => {
  test('stays in the steady state that it starts from', () => {
    const { at, op, run } = switched(`${BIOLEK}\n.TRAN 1u 2m`);
    const { axis, signals } = run('tran');
    const output = signals.find(({ name }) => name === 'v(out)').values;
    expectNear(at('tran', 'i(l1)', 2e-3), at('tran', 'i(l1)', 1e-4), 1e-10);
    expectNear(harmonicOf(axis.values, output, 0).re, 70.63962, 1e-6);
    expectNear(Math.max(...output) - Math.min(...output), op('pp(v(out))'), 1e-6);
  });

  test('settles from rest to the steady state, and keeps only what was asked for', () => {
    const { run, signal } = switched(`${BIOLEK}\n.TRAN 1u 10 9.999 UIC\n.PROBE V(out)`);
    const { axis, signals } = run('tran');
    expect(signals.map(({ name }) => name)).toEqual(['v(out)']);
    expect([axis.values[0], axis.values.at(-1)]).toEqual([9.999, 10]);
    expect(axis.values.every((time, k) => k === 0 || time >= axis.values[k - 1])).toBe(true);
    expectNear(harmonicOf(axis.values, signal('tran', 'v(out)').values, 0).re, 70.63962, 1e-6);
  });

  test('measures the frequency of a boundary-mode block in each cycle', () => {
    const { at } = switched(`VIN in 0 20\nL1 in sw 250u\nVLOAD out 0 45\nVC c 0 PULSE(2 1 1m 1u 1u 1 2)
E2 vl2 0 in out 1\nX1 sw 0 out 0 c in vl2 BCMSW\n.TRAN 1u 2m`);
    for (const [time, peak] of [
      [0.5e-3, 2],
      [1.5e-3, 1],
    ]) {
      expectNear(at('tran', 'fs(x1)', time), 1 / (250e-6 * peak * (1 / 20 + 1 / 25)), 1e-8);
    }
  });

  test('starts a boundary-mode boost from rest', () => {
    const { run, signal } = switched(`${BOUNDARY_BOOST}\nVC ctr 0 1.68\n.TRAN 1u 20m 10m UIC`);
    expectNear(harmonicOf(run('tran').axis.values, signal('tran', 'v(out)').values, 0).re, 33.72066, 2e-4);
  });

  test('is the same whether a regulator’s limits are propagated exactly or integrated', () => {
    const deck = `${REGULATOR}\nXL out 0 LOADSTEP PARAMS: R=100 R2=3 TD=1.5m TR=25u\n.TRAN 1u 2m UIC`;
    const [exact, integrated] = [deck, `${deck}\n${SQUARER}`].map((each) => switched(each));
    for (const time of [0.2e-3, 0.6e-3, 1.2e-3, 1.6e-3, 2e-3]) {
      expectNear(exact.at('tran', 'v(out)', time), integrated.at('tran', 'v(out)', time), 1e-4);
    }
    expect(exact.messages).toMatch(/XA is saturated at VMAX/);
  });

  test('draws a spike closely enough to keep its charge', () => {
    const { run, signal } = switched(`IIN 0 sw 1\nVD d 0 0.5\nCS sw 0 10n\nVLOAD out 0 20
X1 sw 0 out sw d PWMSW PARAMS: FS=10k RON=0.05 RD=0.01 RE=0 L=1\n.TRAN 1u 1m`);
    const mean = harmonicOf(run('tran').axis.values, signal('tran', 'i_t(x1)').values, 0).re;
    expectNear(mean - 0.5, 10e-9 * (20.01 - 0.05) * 1e4, 0.02);
  });

  test('can be cancelled from its progress', () => {
    const cancel = (fraction) => {
      if (fraction > 0) throw new Error('cancelled');
    };
    expect(() => attempt(`${BIOLEK}\n.TRAN 1 1e4 9999 UIC`, { onProgress: cancel })).toThrow('cancelled');
  });

  test('is refused where it would never end', () => {
    expect(attempt(`${BIOLEK}\n.TRAN 1 1e6`).messages).toMatch(/more than a billion cycles/);
    const shunted = attempt(`${BOUNDARY_BOOST}\nCS sw 0 1n\nVC ctr 0 1.68\n.TRAN 1u 1m UIC`);
    expect(shunted.messages).toMatch(/X1 switches on and off without end/);
  });
});

describe.skipIf(!hasNgspice)('against ngspice', () => {
  const SWITCH = '.model TRANSISTOR SW(RON=0.05 ROFF=1e6 VT=0.5)';
  const TIMES = [41e-6, 123e-6, 267e-6, 399e-6];

  test.each([
    ['a Ćuk', 'L1 in a 47u\nC2 a b 4.7u\nL2 out b 33u\nC1 out 0 10u\nRLOAD out 0 40', ['a', '0', '0', 'b']],
    ['a Zeta', 'L1 a 0 47u\nC2 a b 4.7u\nL2 b out 33u\nC1 out 0 10u\nRLOAD out 0 40', ['in', 'a', 'b', '0']],
    [
      'a boost with a snubber and a junction diode',
      'L1 in a 22u\nRS a s 30\nCS s 0 2n\nC1 out 0 10u\nRLOAD out 0 40\nD1 out clamp JUNCTION\nVCL clamp 0 25\n.model JUNCTION D(IS=1n RS=2)',
      ['a', '0', 'out', 'a'],
    ],
  ])('%s starts up alike', (_, stage, [drain, source, cathode, anode]) => {
    const ours = switched(`VIN in 0 12\n${stage}\nVD d 0 0.4
X1 ${drain} ${source} ${cathode} ${anode} d PWMSW PARAMS: FS=100k RON=0.05 VD=0.5 RD=0.03\n.TRAN 1u 400u UIC`);
    const [theirs] = runNgspice(
      `peer\nVIN in 0 12\n${stage}\nVG g 0 PULSE(0 1 0 0.1n 0.1n 3.9999u 10u)
S1 ${drain} ${source} g 0 TRANSISTOR\nBBODY ${source} ${drain} I=max(V(${source},${drain}),0)*(V(g)<0.5)/0.05
BD ${anode} ${cathode} I=max(V(${anode},${cathode})-0.5,0)/0.03\n${SWITCH}\n.options method=gear\n.tran 10n 400u 0 10n uic\n.end\n`,
      'ngspice',
      'reltol=1e-4',
    );
    for (const time of TIMES) {
      expectNear(ours.at('tran', 'v(out)', time), interpolate(theirs.axis, theirs.signal('v(out)').values, time), 5e-4);
    }
  });
});

test('a boundary-mode boost starts from rest with its transistor on, so that its inrush adds to the peak', () => {
  const { signal } = switched(`VIN in 0 20\nL1 in sw 100u\nC1 out 0 4u\nRLOAD out 0 1g\nVC ctr 0 3
E1 off 0 VALUE={V(in,out)}\nX1 sw 0 out 0 ctr in off BCMSW\n.TRAN 1u 50u UIC`);
  expectNear(Math.max(...signal('tran', 'i(l1)').values), Math.hypot(3, 20 / 5), 1e-3);
});
