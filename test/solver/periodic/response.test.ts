import { describe, expect, test } from 'vitest';
import * as circuits from '../../support/switched.ts';
import { REGULATOR } from '../control/decks.ts';

const { attempt, BIOLEK, BIOLEK_STAGE, BIOLEK_SWITCH, BOUNDARY_BOOST, bode, expectNear, SQUARER, switched } = circuits;

const missOf = (got, expected) =>
  Math.hypot(got.re - expected.re, got.im - expected.im) / Math.hypot(expected.re, expected.im);
const both = (deck, analysis) => {
  const result = switched(deck, { mode: 'verify' });
  return [undefined, true].map((is) => result.runs.find((run) => run.analysis === analysis && run.switched === is));
};
const single = (run, name) => run.signals.find((signal) => signal.name === name).values[0];

describe('the switched response', () => {
  test('of Biolek’s boost is within 0.5 dB and 3° of the averaged one up to a tenth of FS', () => {
    const [averaged, measured] = both(`${BIOLEK}\n.AC DEC 10 1 1k`, 'ac').map((run) => bode(run, 'v(out)'));
    expect(measured).toHaveLength(31);
    measured.forEach(({ decibels, degrees }, k) => {
      expect(Math.abs(decibels - averaged[k].decibels)).toBeLessThan(0.5);
      expect(Math.abs(((degrees - averaged[k].degrees + 540) % 360) - 180)).toBeLessThan(3);
    });
  });

  test.each([
    ['propagated exactly', '', 1e-6],
    ['integrated', SQUARER, 1e-3],
  ])('of an ideal buck, %s, is its filter’s: natural sampling adds no delay', (_, extra, tolerance) => {
    const { run, messages } = switched(`VIN in 0 12\nVD d 0 0.4 AC 1\nX1 in sw sw 0 d PWMSW PARAMS: FS=100k
L1 sw out 100u\nC1 out 0 10u\nRLOAD out 0 2\n${extra}\n.AC DEC 2 1 1meg`);
    for (const point of bode(run('ac'), 'v(out)')) {
      const omega = 2 * Math.PI * point.hertz;
      const [re, im] = [1 - omega * omega * 1e-9, omega * 50e-6];
      const scale = 12 / (re * re + im * im);
      expect(missOf(point, { re: scale * re, im: -scale * im }), `${point.hertz} Hz`).toBeLessThan(tolerance);
    }
    expect(run('ac').axis.values.at(-1)).toBeLessThan(50e3);
    expect(messages).toMatch(/only below half the switching frequency, 50 kHz/);
  });

  test('of a current loop is the sampled one of Ridley', () => {
    const { run } = switched(`${circuits.currentModeCharger(8, 0.3)}\n.AC LIN 5 1k 49k`);
    // (1 + α)·(z − 1)/(sT·(z + α)), with α = (m2 − ma)/(m1 + ma)
    const alpha = (0.8 - 0.3) / (0.4 + 0.3);
    for (const point of bode(run('ac'), 'i(l1)')) {
      const turn = (2 * Math.PI * point.hertz) / 100e3;
      const [a, b] = [Math.sin(turn) / turn, (1 - Math.cos(turn)) / turn];
      const [c, d] = [Math.cos(turn) + alpha, Math.sin(turn)];
      const scale = (1 + alpha) / (c * c + d * d);
      expect(missOf(point, { re: scale * (a * c + b * d), im: scale * (b * c - a * d) })).toBeLessThan(1e-6);
    }
  });

  test.each([
    ['a boost’s duty', `VIN in 0 60\n${BIOLEK_STAGE}\n${BIOLEK_SWITCH}\nVS d 0`, 0.25, 2e3, 0.2, 1e-3],
    ['its line', `VD d 0 0.25\n${BIOLEK_STAGE}\n${BIOLEK_SWITCH}\nCIN in 0 10u\nVS in 0`, 60, 500, 0.2, 1e-3],
    ['a boundary-mode peak', `${BOUNDARY_BOOST}\nVS ctr 0`, 1.68, 2e3, 0.02, 1e-2],
  ])('to a sine on %s is what a long transient shows', (_, deck, level, hertz, settling, tolerance) => {
    const [point] = bode(switched(`${deck} ${level} AC 1\n.AC LIN 1 ${hertz} ${hertz}`).run('ac'), 'v(out)');
    const amplitude = level / 100;
    const { run, signal } = switched(
      `${deck} SIN(${level} ${amplitude} ${hertz} 0 0 90)\n.TRAN 1u ${settling + 0.1} ${settling} 1u\n.PROBE V(out)`,
    );
    const time = run('tran').axis.values;
    const { values } = signal('tran', 'v(out)');
    const mean = circuits.harmonicOf(time, values, 0).re;
    // A Hann window keeps out the ripple of a block without a clock.
    const windowed = values.map((v, k) => (v - mean) * (1 - Math.cos(20 * Math.PI * (time[k] - settling))));
    const { re, im } = circuits.harmonicOf(time, windowed, hertz);
    expect(missOf(point, { re: (2 * re) / amplitude, im: (2 * im) / amplitude })).toBeLessThan(tolerance);
  });

  test('is refused where every frequency is too high', () => {
    expect(attempt(`${BIOLEK}\n.AC DEC 5 10k 100k`).messages).toMatch(/5 kHz: lower the frequency range/);
  });

  test('at DC gives the gain and the resistances of an ideal buck', () => {
    const { signal } = switched(`VIN in 0 12\nVD d 0 0.5\nX1 in sw sw 0 d PWMSW PARAMS: FS=100k
L1 sw x 1m\nRL x out 1\nC1 out 0 100u\nRLOAD out 0 4\n.TF V(out) VIN`);
    expectNear(signal('tf', 'gain').values[0], 0.4, 1e-7);
    expectNear(signal('tf', 'rin').values[0], 20, 1e-4);
    expectNear(signal('tf', 'rout').values[0], 0.8, 1e-7);
  });
});

describe('the switched loop gain', () => {
  test.each(['XP', 'XS'])('of Erickson’s regulator at %s has the margins that ngspice finds averaged', (probe) => {
    const { run } = switched(`${REGULATOR}\n.LOOP ${probe} DEC 4 100 40k`);
    expectNear(single(run('loop'), 'crossover'), 5413.8, 0.02);
    expect(Math.abs(single(run('loop'), 'phase_margin') - 46.5)).toBeLessThan(1);
  });

  test('comes with a caution where the steady state is unstable', () => {
    const { run } = switched(`${REGULATOR.replace('a fb 1.1n', 'a fb 1p')}\n.LOOP XP DEC 2 100 10k`);
    expect(run('loop').caution).toMatch(/unstable: an oscillation at 3.\d+ kHz/);
  });
});
