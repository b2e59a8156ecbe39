import { describe, expect, it } from 'vitest';
import { runText } from '../../support/decks.ts';
import { waveform } from './decks.ts';

const GATE = 'Vg g 0 PULSE(0 5 0 10n 10n 3.99u 10u)';

describe('a switch that is its own control is a diode', () => {
  it.each([
    ['VH=1m', -0.1],
    ['VH=10m', -1],
  ])('which with %s opens at %d A', (band, reverse) => {
    // The current falls by 1 A/µs from 2 A, until RON drops VH.
    const amperes = waveform(
      `V1 a 0 -10\nS1 a b a b SD\nL1 b 0 10u IC=2\n.MODEL SD SW(RON=10m ROFF=1meg VT=0 ${band})\n.TRAN 4u UIC`,
      'i(l1)',
    );
    const opening = 1e-3 * Math.log((1000 + 2) / (1000 + reverse));
    expect(amperes(opening - 5e-9)).toBeCloseTo(reverse + 5e-3, 3);
    expect(amperes(opening + 5e-9)).toBeCloseTo(-1e-5, 8);
  });

  it.each(['VH=0', 'VH=10u', 'VH=0.1m', 'VH=-0.1m'])('in a discontinuous boost, with %s', (band) => {
    const volts =
      waveform(`V1 in 0 12\n${GATE}\nL1 in sw 10u\nS1 sw 0 g 0 SM\nS2 sw out sw out SD\nC1 out 0 1u\nR1 out 0 100
      .MODEL SM SW(RON=1m ROFF=1g VT=2.5)\n.MODEL SD SW(RON=5m ROFF=1g VT=0 ${band})\n.TRAN 0.4m UIC`);
    const mean = Array.from({ length: 100 }, (_, k) => volts(390e-6 + k * 1e-7)).reduce((a, b) => a + b) / 100;
    // M = (1 + √(1 + 4D²/K))/2, with K = 2L/(RT).
    expect(mean / (6 * (1 + Math.sqrt(33)))).toBeCloseTo(1, 2);
  });
});

describe('a junction’s capacitance', () => {
  it('is charged through a transformer without leakage', () => {
    const amperes = waveform(
      `V1 in 0 48\n${GATE}\nS1 sw 0 g 0 SM\nL1 in sw 100u\nL2 0 a 25u\nK1 L1 L2 1\nD1 a out DM\nC1 out 0 10u\nR1 out 0 10
      .MODEL SM SW(RON=20m ROFF=1meg VT=2.5)\n.MODEL DM D(IS=1n RS=20m CJO=100p)\n.TRAN 0.3m`,
      'i(l1)',
    );
    expect(amperes(3.005e-6)).toBeCloseTo((48 / 0.02) * (1 - Math.exp((-0.02 * 3e-6) / 100e-6)), 3);
  });

  it('lets a circuit with picosecond logic start from rest', () => {
    const volts = waveform(`V1 in 0 12\nS1 in sw g 0 SM\nD1 0 sw DM\nL1 sw out 100u\nR1 out 0 10
      B1 c 0 V=if(V(in) > 1, 5, 0)\nRg c g 10\nCg g 0 10p\n.MODEL SM SW(RON=1m ROFF=1meg VT=2.5)
      .MODEL DM D(IS=1n RS=20m CJO=100p)\n.TRAN 0.5m UIC`);
    expect(volts(10e-6)).toBeCloseTo(12 * (1 - 1 / Math.E), 2);
  });
});

it('a hysteretic buck, which has no operating point, starts from rest and keeps to its band', () => {
  const { messages, run, signal } =
    runText(`V1 in 0 12\nS1 in sw g 0 SM\nD1 0 sw DM\nL1 sw out 100u\nC1 out e 100u\nRe e 0 0.1
    R1 out 0 5\nVr ref 0 5\nS2 ref g ref out SH\nRg g 0 1k\n.MODEL SM SW(RON=20m ROFF=1meg VT=2.5)
    .MODEL SH SW(VT=0 VH=20m)\n.MODEL DM D(IS=1n RS=20m)\n.TRAN 1m`);
  const late = signal('tran', 'v(out)').values.filter((_, k) => run('tran').axis.values[k] > 0.9e-3);
  expect(late.reduce((a, b) => Math.min(a, b))).toBeCloseTo(4.98, 3);
  expect(late.reduce((a, b) => Math.max(a, b))).toBeCloseTo(5.02, 3);
  expect(messages).toMatch(/starts from its initial conditions/);
});

it('a diode that opens between two inductors does not rattle', () => {
  const { at, run } = runText(`Vin in 0 5.5\nVg g 0 PULSE(0 5 0 10n 10n 1.1u 10u)\nS1 sw 0 g 0 SW\nCc sw t 4.7u
    L2 t 0 0.000019\nS2 t out t out SD\nL1 in sw 0.000019\nC1 out 0 0.000012
    R1 out 0 7.1\n.model SW SW(Ron=0.19 Roff=1g Vt=2.5 Vh=0)\n.model SD SW(Ron=0.11 Roff=1meg Vt=0 Vh=0)\n.tran 10n 60u uic`);
  // ngspice, with Gear's method.
  expect(at('tran', 'v(out)', 59e-6)).toBeCloseTo(1.71901, 3);
  expect(run('tran').axis.values.length).toBeLessThan(20_000);
});
