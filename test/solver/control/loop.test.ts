import { describe, expect, test } from 'vitest';
import { attempt, expectNear, expectRational, REGULATOR, run, times } from './decks.ts';

/** A unity-feedback loop round numerator/denominator. */
const closed = (numerator, denominator, range = 'DEC 10 1m 100') => `VR r 0 0
XE r back e SIGSUM PARAMS: KB=-1
XH e y XFER PARAMS: NUM=(${numerator.join(' ')}) DEN=(${denominator.join(' ')})
XP y back LOOPPROBE
.LOOP XP ${range}`;
const hertz = (omega) => omega / (2 * Math.PI);
const degrees = (radians) => (radians * 180) / Math.PI;

describe('loop gain', () => {
  test('the book’s regulator has the margins that ngspice finds, and the book’s at light load', () => {
    const deck = `${REGULATOR}\n.LOOP XP DEC 100 10 100k`;
    const heavy = run(deck);
    expectNear(heavy.value('loop', 'crossover'), 5413.772, 1e-3);
    expectNear(heavy.value('loop', 'phase_margin'), 46.54374, 1e-3);
    expect(heavy.last('loop').caution).toBeUndefined();
    const light = run(deck, { RLOAD: 25 });
    expectNear(light.value('loop', 'crossover'), 390, 0.03);
    expect(Math.abs(light.value('loop', 'phase_margin') - 55)).toBeLessThan(1.5);
  });

  test.each(['a b', 'b a'])('is exact where both sides load each other, with the probe as %s', (pins) => {
    // gm into 1 kΩ on one side, and 2 kΩ with 1 µF on the other: T = gm/(1/1k + 1/2k + s·C).
    const result = run(`G1 a 0 b 0 50m\nRA a 0 1k\nRB b 0 2k\nCB b 0 1u\nXP ${pins} LOOPPROBE\n.LOOP XP DEC 3 1 1meg`);
    expectRational(result.complex('loop', 't'), [0.05], [1e-6, 1.5e-3], 1e-9);
  });

  test('is the same at another place in the regulator, and with the probe turned round', () => {
    const margin = (deck, probe) => run(`${deck}\n.LOOP ${probe} DEC 10 10 100k`).value('loop', 'phase_margin');
    expectNear(margin(REGULATOR, 'XS'), margin(REGULATOR, 'XP'), 1e-4);
    expectNear(margin(REGULATOR.replace('XP err vc', 'XP vc err'), 'XP'), margin(REGULATOR, 'XP'), 1e-9);
  });

  test('gives the closed loop’s impedances and line rejection', () => {
    // A buck at D = 1/2 with T = 20/(L·C·s² + L/R·s + 1).
    const result = run(`VIN in 0 10\nL1 sw out 1m\nC1 out 0 1m\nR1 out 0 1\nVREF ref 0 5.25
X1 in sw sw 0 d PWMSW PARAMS: FS=100k SYNC=1\nE1 e 0 ref out 2\nXP e d LOOPPROBE\n.LOOP XP DEC 3 1 10k V(out) VIN`);
    const poles = [1e-6, 1e-3, 21];
    expectRational(result.complex('loop', 'zout'), [1e-3, 0], poles);
    expectRational(result.complex('loop', 'line'), [0.5], poles);
    // The input current is D·iL + IL·d = (D·(s·C + 1/R) − 2·IL)·v.
    expectRational(result.complex('loop', 'zin'), poles, [0.25e-3, 0.25 - 5]);
  });
});

describe('margins', () => {
  test('do not depend on the grid', () => {
    const result = run(closed([4], [1, 3, 3, 1], 'DEC 1 1m 100'));
    const omega = Math.sqrt(4 ** (2 / 3) - 1);
    expectNear(result.value('loop', 'crossover'), hertz(omega), 1e-8);
    expectNear(result.value('loop', 'phase_margin'), 180 - 3 * degrees(Math.atan(omega)), 1e-8);
    expectNear(result.value('loop', 'gain_margin'), 20 * Math.log10(2), 1e-8);
  });

  test('a narrow resonance between two points is found, and its instability is told', () => {
    // 0.1/s with a resonance of Q = 1000 at 3 rad/s, where the phase is half a turn and the gain 100/3.
    const result = run(closed([0.9], [1, 3e-3, 9, 0], 'DEC 4 1m 100'));
    expectNear(result.value('loop', 'gain_margin'), -20 * Math.log10(100 / 3), 1e-6);
    expect(result.value('loop', 'phase_margin')).toBeLessThan(0);
    expect(result.said('note')).toMatch(/crosses 0 dB at .*, .* and /);
    expect(result.last('loop').caution).toMatch(/unstable: two poles at 47\d mHz/);
  });

  test('a conditionally stable loop says how far its gain may fall', () => {
    // 10·(s + 1)²/s³ is −20 at 1 rad/s.
    const result = run(closed(times([10, 10], [1, 1]), [1, 0, 0, 0]));
    expect(result.last('loop').caution).toBeUndefined();
    expect(result.value('loop', 'gain_margin')).toBeUndefined();
    expect(result.said('note')).toMatch(/conditionally stable.* 159 mHz.* 26(\.0)? dB/);
  });

  test('are left out, with the reason, where there are none', () => {
    const result = run(closed([0.5], [1, 1]));
    expect(result.last('loop').signals.map(({ name }) => name)).toEqual(['t']);
    expect(result.said('note')).toMatch(/stays below 0 dB/);
  });
});

describe('cautions', () => {
  test('a saturated loop is called so', () => {
    const result = run(`${REGULATOR}\n.LOOP XP DEC 10 10 100k`, { VIN: 12 });
    expect(result.last('loop').caution).toMatch(/XM is saturated at DMAX/);
    expect(result.said('warning')).toMatch(/No signal comes back to XP/);
  });

  test('an AC run of an unstable regulator is called so', () => {
    const result = run(`${REGULATOR.replace('VREF ref 0 5', 'VREF ref 0 5 AC 1')}\n.AC DEC 5 10 100k`, { C2: 1e-12 });
    expectNear(result.value('op', 'v(out)'), 15.2127, 1e-4);
    expect(result.last('ac').caution).toMatch(/unstable: two poles/);
  });

  test('the slow poles of a loop opened by 1 kH and 1 kF are only a note', () => {
    const breaker = 'LOL err vc 1k\nCOL vc inject 1k\nVAC inject 0 AC 1';
    const result = run(`${REGULATOR.replace('XP err vc LOOPPROBE', breaker)}\n.AC DEC 5 10 100k`);
    expect(result.last('ac').caution).toBeUndefined();
    expect(result.said('warning')).toBe('');
    expect(result.said('note')).toMatch(/Far below the analysed band/);
  });

  test('a wrong probe is named', () => {
    expect(attempt(`${REGULATOR}\n.LOOP R1 DEC 10 10 100k`).said('error')).toMatch(/R1 is not a loop probe/);
    const grounded = 'I1 0 a 1\nR1 a b 1\nXP b 0 LOOPPROBE\n.LOOP XP DEC 1 1 10';
    expect(attempt(grounded).said('error')).toMatch(/XP has a pin on ground/);
  });
});

test.each([
  ['a probe that carries no current', 'E1 a 0 0 fb 1000\nXP a b LOOPPROBE\nE2 c 0 b 0 1\nR1 c fb 1k'],
  ['a loaded probe', 'E1 a 0 0 fb 1000\nXP a b LOOPPROBE\nR1 b fb 1k'],
])('with %s, a long sweep stays right when a step adds a capacitance that was zero', (_, loop) => {
  const { runs } = run(
    `.PARAM C=1\n${loop}\nR2 fb 0 1k\nC1 fb 0 {C}\n.LOOP XP DEC 500 1 1meg\n.STEP PARAM C LIST 0 1u 2u`,
  );
  const loops = runs.filter(({ analysis }) => analysis === 'loop');
  expect(loops).toHaveLength(3);
  for (const { axis, signals, step } of loops) {
    const [{ values, imaginary }] = signals;
    // T = 500/(1 + jω·500·C)
    const worst = axis.values.reduce((most, hertz, k) => {
      const x = 2 * Math.PI * hertz * 500 * step.c;
      const miss = Math.hypot(values[k] - 500 / (1 + x * x), imaginary[k] + (500 * x) / (1 + x * x));
      return Math.max(most, (miss * Math.hypot(1, x)) / 500);
    }, 0);
    expect(worst).toBeLessThan(1e-9);
  }
});

test('an unstable loop has no positive phase margin, though its curve looks sound', () => {
  // T = 10/(s + 1) has a margin of 96°, but a zero hides the unstable pole at s = 2 from it.
  const result = run(closed([10, -20], times([1, 1], [1, -2])));
  expectNear(result.value('loop', 'crossover'), hertz(Math.sqrt(99)));
  expect(result.value('loop', 'phase_margin')).toBeUndefined();
});
