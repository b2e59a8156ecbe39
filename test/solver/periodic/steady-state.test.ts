import { describe, expect, test } from 'vitest';
import {
  attempt,
  BIOLEK,
  BOUNDARY_BOOST,
  currentModeCharger,
  expectNear,
  SQUARER,
  switched,
} from '../../support/switched.ts';
import { REGULATOR } from '../control/decks.ts';

describe.each([
  ['propagated exactly', '', 1e-9],
  ['integrated', SQUARER, 1e-6],
])('a steady state that is %s', (_, extra, tolerance) => {
  const steady = (deck) => switched(`${deck}\n${extra}\n.OP`);

  test('has the means and ripples of Biolek’s boost', () => {
    const { op, messages } = steady(BIOLEK);
    expectNear(op('v(out)'), 70.63962, 1e-6);
    expectNear(op('i(l1)'), 1.57013, 1e-5);
    expectNear(op('pp(v(out))'), 1.655221, 1e-5);
    expectNear(op('pp(i(l1))'), 0.2238131, 1e-5);
    expect(messages).toBe('');
  });

  test('has the exponential arcs of a chopper into R and L', () => {
    const { op } = steady('VIN in 0 10\nVD d 0 0.3\nX1 in sw sw 0 d PWMSW PARAMS: FS=1k\nL1 sw out 1m\nRLOAD out 0 2');
    const peak = (5 * (1 - Math.exp(-0.6))) / (1 - Math.exp(-2));
    const valley = peak * Math.exp(-1.4);
    expectNear(op('i(l1)'), 1.5, tolerance);
    expectNear(op('ipeak_t(x1)'), peak, 10 * tolerance);
    expectNear(op('iripple(x1)'), peak - valley, 10 * tolerance);
    expectNear(op('irms_d(x1)'), Math.sqrt((peak ** 2 - valley ** 2) / 4), tolerance);
    // The mean of a product: the source gives 10 V times the transistor's charge.
    expectNear(op('pout'), 10 * (1.5 - (peak - valley) / 2), tolerance);
    expectNear(op('efficiency'), 100, tolerance);
  });

  test.each([
    ['PWMSW PARAMS:', 0],
    ['IGBTDTS PARAMS: VIGBT=1', 1],
    ['MOSCELL PARAMS: VTH=2 GFS=10 VG=10 VQ=0.5', 0.5],
  ])('has the triangles of discontinuous conduction with %s', (block, drop) => {
    const { op } = steady(
      `VIN in 0 12\nVD d 0 0.2\nL1 in sw 10u\nVLOAD out 0 30\nX1 sw 0 out sw d ${block} FS=100k VD=1`,
    );
    const peak = (12 - drop) * 0.2;
    const fall = peak / 19;
    expectNear(op('ipeak_d(x1)'), peak, 10 * tolerance);
    expectNear(op('i(vload)'), (peak * fall) / 2, 10 * tolerance);
    expectNear(op('irms_t(x1)'), peak * Math.sqrt(0.2 / 3), 10 * tolerance);
    expectNear(op('v(sw)'), 12, 10 * tolerance);
    expectNear(op('vblock_t(x1)'), 31, tolerance);
    expect(op('mode(x1)')).toBe(2);
  });

  test('has the gain of a SEPIC whose two inductors circulate a current while both devices are off', () => {
    const { op } = steady(`VIN in 0 10\nVD d 0 0.3\nL1 in sw 30u\nC2 sw m 10m\nL2 0 m 15u\nC1 out 0 10m\nRLOAD out 0 200
X1 sw 0 out m d PWMSW PARAMS: FS=100k`);
    // M = d/√K, with K = 2·(L1‖L2)·FS/R, where the capacitors have no ripple.
    expectNear(op('v(out)'), 3 / Math.sqrt(0.01), 1e-4);
    expectNear(op('efficiency'), 100, 1e-4);
  });

  test.each([
    ['an ideal transformer', 'LM in sw 200u\nXT in sw 0 a XFMR PARAMS: N=0.25'],
    ['fully coupled inductors', 'LM in sw 200u\nLS 0 a 12.5u\nK1 LM LS 1'],
  ])('passes on L·i²/2 a period in a flyback with %s', (_, transformer) => {
    const { op } = steady(`VIN in 0 48\n${transformer}\nC1 out 0 47u\nRLOAD out 0 100\nVD d 0 0.4
X1 sw 0 out a d PWMSW PARAMS: FS=100k N=0.25 RE=0 L=200u`);
    expectNear(op('pout'), (200e-6 * 0.96 ** 2 * 1e5) / 2, 10 * tolerance);
    expectNear(op('ipeak_d(x1)'), 0.96 / 0.25, 10 * tolerance);
  });

  test('finds its own period in boundary conduction', () => {
    const { op, run } = steady(`VIN in 0 20\nL1 in sw 250u\nVLOAD out 0 45\nVC c 0 2\nE2 vl2 0 in out 1
X1 sw 0 out 0 c in vl2 BCMSW PARAMS: RON=1`);
    const [on, off] = [-250e-6 * Math.log(1 - 2 / 20), (250e-6 * 2) / 25];
    expectNear(op('fs(x1)'), 1 / (on + off), tolerance);
    expectNear(op('duty(x1)'), on / (on + off), tolerance);
    expectNear(op('i(vload)'), off / (on + off), tolerance);
    expectNear(run('period').axis.values.at(-1), on + off, tolerance);
    expect(op('mode(x1)')).toBe(1);
  });

  test('has the figures of the boundary-mode boost', () => {
    const { op } = steady(`${BOUNDARY_BOOST}\nVC ctr 0 1.68`);
    expectNear(op('v(out)'), 33.72066, 2e-5);
    expectNear(op('pp(v(out))'), 0.812686, 2e-4);
  });

  test('turns a diode off within the picoseconds that a capacitor’s ESL takes to reverse', () => {
    const { op } = steady(`VIN in 0 24\nVD d 0 0.4\nX1 sw 0 0 a d PWMSW PARAMS: FS=100k RON=90m RD=10m\nL1 in sw 1m
CK sw a 10u Lser=1n\nL2 out a 1m\nC1 out 0 47u\nRLOAD out 0 20`);
    // A Ćuk converter, in which each device carries Iout/(1 − d).
    expectNear(op('v(out)'), -16 / (1 + (0.4 * 0.09 + 0.6 * 0.01) / (0.36 * 20)), 1e-3);
  });

  test('regulates in closed loop', () => {
    const { op, messages } = steady(REGULATOR);
    // The op-amp is linear, so its mean input is its mean output over its gain.
    expectNear(op('v(out)'), ((5 - op('v(err)') / 1e5) * 143) / 47, 1e-7);
    expectNear(op('duty(x1)'), op('v(out)') / 28, 1e-7);
    expect(messages).toBe('');
  });

  test('turns off where the current and the ramp meet the control voltage', () => {
    const { op, messages } = steady(currentModeCharger(8, 0.6));
    expectNear(op('ipeak(xm)'), 2 - 0.4, tolerance);
    expectNear(op('i(l1)'), 1.6 - 0.4 / 3, tolerance);
    expect(messages).toBe('');
  });

  test('is called subharmonic, with the multiplier of the slopes', () => {
    // −(m2 − ma)/(m1 + ma) = −(0.8 − 0.1)/(0.4 + 0.1)
    expect(steady(currentModeCharger(8, 0.1)).messages).toMatch(/subharmonic oscillation at 50 kHz grows by 40 %/);
  });

  test('keeps the charge of a capacitor that an ideal transistor shorts, and warns', () => {
    const { op, messages } = steady(`VIN in 0 10\nVD d 0 0.5\nL1 in x 1\nRL x sw 1\nCS sw 0 100n\nVLOAD out 0 18
X1 sw 0 out sw d PWMSW PARAMS: FS=10k RE=0 L=1`);
    expectNear(op('pin') - op('pout') - op('p(rl)'), (100e-9 * 18 ** 2 * 1e4) / 2, 1e-4);
    expect(messages).toMatch(/X1 shorts a charged capacitor/);
  });
});

describe('the twins', () => {
  const BUCK = 'VIN in 0 12\nL1 sw x 10u\nRL x out 0.1\nVB out 0 6';

  test('let a synchronous pair carry current backwards', () => {
    const { op } = switched(`${BUCK}\nVD d 0 0.4\nX1 in sw sw 0 d PWMSW PARAMS: FS=100k SYNC=1\n.OP`);
    expectNear(op('i(l1)'), -12, 1e-9);
  });

  test('conduct backwards through a body diode, also at zero duty, but not through an IGBT', () => {
    const deck = `${BUCK.replace('out 0 6', 'out 0 13')}\nVD d 0 0.4\nX1 in sw sw 0 d PWMSW PARAMS: FS=100k\n.OP`;
    expectNear(switched(deck).op('i(l1)'), -10, 1e-9);
    expectNear(switched(deck, { settings: { VD: 0 } }).op('i(l1)'), -10, 1e-9);
    expect(switched(deck.replace('PWMSW', 'IGBTDTS')).op('i(l1)')).toBeCloseTo(0, 12);
  });

  test('clamp a drain that rings below its source', () => {
    const { signal } = switched(`VIN in 0 10\nVD d 0 0.2\nL1 in sw 10u\nCS sw n 1n\nRS n 0 10\nVLOAD out 0 40
X1 sw 0 out sw d PWMSW PARAMS: FS=100k RON=10m\n.OP`);
    // Unclamped, it would swing 30 V about the input's 10 V. The ring's current is at most 30 V/100 Ω.
    expect(Math.min(...signal('period', 'v(sw)').values)).toBeGreaterThan(-0.3 * 0.01 - 1e-3);
  });

  test('do not switch at a duty of one', () => {
    const { op } = switched(`${BUCK}\nVD d 0 1\nX1 in sw sw 0 d PWMSW PARAMS: FS=100k\n.OP`);
    expectNear(op('i(l1)'), 60, 1e-9);
    expect(op('pp(v(sw))')).toBeLessThan(1e-9);
  });

  test('give a MOSFET the delays, volt-seconds and overlap charge of its edges', () => {
    const { op, run } = switched(`IIN 0 sw 5\nVLOAD out 0 20\nVD d 0 0.4
X1 sw 0 out sw d MOSCELL PARAMS: FS=400k CISS=2n CRSS=200p VTH=2 GFS=5 RG=10 VG=10 VD=0.5 RON=0.1 L=1\n.OP`);
    const [tau, plateau, miller] = [20e-9, 3, 2e-9 * 20];
    const [h1, h2, tri, tfi] = [10 / 8, 10 / plateau, 8 / 7, plateau / 2].map((ratio) => tau * Math.log(ratio));
    const [tfv, trv] = [miller / 7, miller / plateau];
    const dV = 0.4 + 400e3 * (h2 - h1 - tri + (trv - tfv) / 2);
    const dI = 0.4 + 400e3 * (h2 - h1 + trv + (tfi - tri) / 2);
    expectNear(op('v(sw)'), 20.5 * (1 - dV) + 0.5 * dV, 1e-9);
    expectNear(op('i(vload)'), 5 * (1 - dI), 1e-9);
    expectNear(op('psw_t(x1)'), (20.5 * 5 * 400e3 * (tri + tfv + trv + tfi)) / 2, 1e-8);
    expect(run('op').power.losses.map(({ detail }) => detail)).toContain('transistor switching');
  });

  test('have the on-resistance of the averaged junction temperature', () => {
    const { op } = switched(`IIN 0 sw 4\nVLOAD out 0 20\nVD d 0 0.5
X1 sw 0 out sw d PWMSW PARAMS: FS=100k RON=0.1 TCRON=0.005 RTH=50 L=1\n.OP`);
    // rise = RTH·d·I²·RON·(1 + TC·rise) = 50 K
    expectNear(op('pcond_t(x1)'), 1, 1e-7);
    expectNear(op('tj_t(x1)'), 75, 1e-7);
  });

  test('say when a boundary-mode block does not switch', () => {
    const { op, messages } = switched(`${BOUNDARY_BOOST}\nVC ctr 0 0\n.OP`);
    expectNear(op('v(out)'), (19.2 * 70) / 70.21, 1e-8);
    expect(op('fs(x1)')).toBe(0);
    expect(messages).toMatch(/X1 does not switch/);
  });

  test('find a solution where an inductor floats between two idle blocks', () => {
    const { op } = switched(`VIN in 0 12\nVD d 0 0.2\nX1 in a a 0 d PWMSW PARAMS: FS=100k RE=0 L=10u\nL1 a b 10u
X2 b 0 out b d PWMSW PARAMS: FS=100k RE=0 L=10u\nC1 out 0 100u\nRLOAD out 0 100\n.OP`);
    expectNear(op('pout'), (10e-6 * 2.4 ** 2 * 1e5) / 2, 1e-4);
  });
});

describe('several blocks', () => {
  const two = (first, second) => `VIN in 0 10\nVD d 0 0.3
X1 in a a 0 d PWMSW PARAMS: FS=${first}\nL1 a p 1m\nR1 p 0 2\nX2 in b b 0 d PWMSW PARAMS: FS=${second}\nL2 b q 1m\nR2 q 0 2`;

  test('share the period in which their clocks come round together', () => {
    const { op, run } = switched(`${two('2k', '3k')}\n.OP`);
    const peak = (periods) => (5 * (1 - Math.exp(-0.3 * periods))) / (1 - Math.exp(-periods));
    expectNear(run('period').axis.values.at(-1), 1e-3, 1e-12);
    expectNear(op('ipeak_t(x1)'), peak(1), 1e-8);
    expectNear(op('ipeak_t(x2)'), peak(2 / 3), 1e-8);
  });

  test('are refused a steady state where they never do, but have a transient', () => {
    const { messages, runs } = attempt(`${two('2k', '3.1417k')}\n.OP\n.TRAN 1u 2m`);
    expect(messages).toMatch(/clocks of X1 \(2 kHz\) and X2 \(3.1417 kHz\) do not come round together/);
    expect(messages).toMatch(/starts from the averaged operating point/);
    expect(runs.map(({ analysis }) => analysis)).toEqual(['tran']);
  });
});

describe('the other analyses', () => {
  test('a sweep has the steady state at each point, across the edge of discontinuous conduction', () => {
    const { run, signal } = switched(`VIN in 0 12\nVD d 0 0.25\nX1 in sw sw 0 d PWMSW PARAMS: FS=100k
L1 sw out 10u\nC1 out 0 1\nRLOAD out 0 {R}\n.PARAM R=1\n.DC DEC PARAM R 0.5 500 2`);
    run('dc').axis.values.forEach((ohms, k) => {
      const gain = Math.max(0.25, 2 / (1 + Math.sqrt(1 + (4 * 2) / ohms / 0.25 ** 2)));
      expectNear(signal('dc', 'v(out)').values[k], 12 * gain, 1e-5);
      expect(signal('dc', 'mode(x1)').values[k]).toBe(gain > 0.25 ? 2 : 0);
    });
  });

  test('a circuit without a block says so, and runs as it is', () => {
    const { op, messages } = switched('V1 a 0 6\nR1 a b 1\nR2 b 0 2\n.OP');
    expectNear(op('v(b)'), 4, 1e-12);
    expect(messages).toMatch(/does not switch|nothing.*switches/i);
  });
});
