import { expect, test } from 'vitest';
import { runText } from '../../support/decks.ts';
import { biolekBoost } from '../../support/paper-circuits.ts';

/** The largest miss of a signal at its own points. */
function worstMiss({ run, signal }, name, exact) {
  const { values } = signal('tran', name);
  return run('tran').axis.values.reduce((worst, time, k) => Math.max(worst, Math.abs(values[k] - exact(time))), 0);
}

test('a series RLC circuit rings as its closed form, from its initial conditions', () => {
  const result = runText('V1 a 0 1\nR1 a b 2\nL1 b c 1m IC=0\nC1 c 0 1u IC=0.25\n.TRAN 1u 2m UIC');
  const [decay, omega] = [1e3, Math.sqrt(1e9 - 1e6)];
  const exact = (t) => 1 - 0.75 * Math.exp(-decay * t) * (Math.cos(omega * t) + (decay / omega) * Math.sin(omega * t));
  expect(worstMiss(result, 'v(c)', exact)).toBeLessThan(2e-4);
  expect(result.signal('tran', 'v(c)').values[0]).toBeCloseTo(0.25, 9);
  expect(result.signal('tran', 'i(l1)').values[0]).toBe(0);
});

test('a lossless tank keeps its amplitude and phase over a hundred periods', () => {
  const result = runText(`L1 a 0 1 IC=0\nC1 a 0 1 IC=1\n.TRAN 1 ${200 * Math.PI} UIC`);
  expect(worstMiss(result, 'v(a)', Math.cos)).toBeLessThan(5e-3);
});

test('fast ringing that has died away no longer holds the step down', () => {
  const result = runText('V1 a 0 1\nR1 a b 0.02\nL1 b c 1u\nC1 c 0 1u\nR2 c d 1k\nC2 d 0 1m\n.TRAN 1m 1 UIC');
  // The ringing decays with 100 µs. Following it to the end would take a million steps more.
  expect(result.run('tran').axis.values.filter((time) => time > 5e-3).length).toBeLessThan(1000);
  expect(result.at('tran', 'v(d)', 1)).toBeCloseTo(1 - Math.exp(-1 / 1.00002), 4);
});

test('steps land on a source’s corners, however short the pulse', () => {
  const result = runText('I1 0 a PULSE(0 1 0.5 1n 1n 1u)\nC1 a 0 1u\nR1 a 0 1e12\n.TRAN 1m 1');
  expect(result.run('tran').axis.values).toContain(0.5);
  expect(result.at('tran', 'v(a)', 1)).toBeCloseTo(1.001, 4);
});

test('a capacitor across a ramp carries C·dv/dt, and nothing after it', () => {
  const { at } = runText('V1 a 0 PWL(0 0 1m 0 2m 5)\nC1 a 0 1u\n.TRAN 1u 3m');
  expect([0.5e-3, 1.5e-3, 2.5e-3].map((time) => at('tran', 'i(c1)', time))).toEqual(
    [0, 5e-3, 0].map((x) => expect.closeTo(x, 9)),
  );
});

test('an empty capacitor across a source starts charged, and one between capacitors shares the charge', () => {
  const { signal } = runText('V1 a 0 9\nC1 a m 1u\nC2 m 0 2u\n.TRAN 1u 1m UIC');
  expect(signal('tran', 'v(m)').values[0]).toBeCloseTo(3, 6);
  expect(signal('tran', 'i(v1)').values[0]).toBeCloseTo(0, 6);
});

test('.IC holds its net while the starting point is found', () => {
  const result = runText('V1 a 0 1\nR1 a b 1k\nC1 b 0 1u\n.IC V(b)=3\n.TRAN 1u 5m');
  expect(worstMiss(result, 'v(b)', (t) => 1 + 2 * Math.exp(-t / 1e-3))).toBeLessThan(1e-4);
});

test('a formula of time is followed through its jump and its fast sine', () => {
  const result = runText('B1 a 0 V=if(time>1m, 1, 0)\nR1 a b 1k\nC1 b 0 1u\nB2 c 0 V=sin(2*pi*100k*time)\n.TRAN 1u 5m');
  expect(worstMiss(result, 'v(b)', (t) => Math.max(1 - Math.exp(1 - t / 1e-3), 0))).toBeLessThan(1e-4);
  expect(result.at('tran', 'v(c)', 4.0025e-3)).toBeCloseTo(1, 2);
});

test('coupled inductors induce M·di/dt', () => {
  const { at } = runText('I1 0 a PWL(0 0 1m 2)\nL1 a 0 1m\nL2 b 0 4m\nR1 b 0 1G\nK1 L1 L2 0.5\n.TRAN 1u 1m');
  expect(at('tran', 'v(b)', 0.5e-3)).toBeCloseTo(0.5 * 2e-3 * 2e3, 6);
});

test('only what was asked for is kept', () => {
  const { axis, signals } = runText(`${biolekBoost()}\n.TRAN 1u 1 0.9\n.PROBE V(out)`).run('tran');
  expect([axis.values[0], axis.values.at(-1)]).toEqual([0.9, 1]);
  expect(signals.map(({ name }) => name)).toEqual(['v(out)']);
});

test('a start-up passes through discontinuous conduction and settles at the operating point', () => {
  const deck =
    'VIN in 0 12\nL1 in sw 20u\nC1 out 0 10u\nR1 out 0 500\nVD d 0 0.4\nX1 sw 0 out sw d PWMSW PARAMS: FS=100k\n.TRAN 1u 50m UIC';
  const { at, signal } = runText(deck);
  expect(at('tran', 'v(out)', 0.05)).toBeCloseTo(60, 3);
  expect(Math.min(...signal('tran', 'i(l1)').values)).toBeGreaterThanOrEqual(0);
});
