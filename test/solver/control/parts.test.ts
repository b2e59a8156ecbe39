import { describe, expect, test } from 'vitest';
import { attempt, expectNear, expectRational, run, times } from './decks.ts';

const TURN = 2 * Math.PI;

describe('the current-mode modulator', () => {
  /** The buck of Erickson and Maksimović, Fig. 18.32. */
  const BUCK = `VG in 0 12\nX1 in sw sw 0 d PWMSW PARAMS: FS=200k\nXI sw a il ISENSE\nL1 a b 35u\nRL b out 0.05
C1 out 0 100u\nRLOAD out 0 10\nVC c 0 1.4\nXV in b von VSENSE
XM c il von b d CPMMOD PARAMS: RI=1 VRAMP=0.6 FS=200k L=35u\n.PZ V(out) VC`;

  test('gives the book’s duty and output', () => {
    const result = run(BUCK);
    expect(result.value('op', 'v(d)')).toBeCloseTo(0.676, 3);
    expect(result.value('op', 'v(out)')).toBeCloseTo(8.1, 1);
    expect(result.said('warning')).toBe('');
  });

  test.each([0.6, 0.45])('with a ramp of %f V it has Ridley’s Q at half the switching frequency', (ramp) => {
    const result = run(BUCK, { 'XM.VRAMP': ramp });
    const duty = result.value('op', 'v(d)');
    const mc = 1 + ramp / (result.value('op', 'v(von)') / (35e-6 * 200e3));
    const q = 1 / (Math.PI * (mc * (1 - duty) - 0.5));
    const { re, im } = result.complex('pz', 'poles').at(-1);
    expectNear(Math.hypot(re, im), 100e3, 0.01);
    // The winding's resistance, which Ridley leaves out, adds RL/(ω·L) to 1/Q.
    expectNear((-2 * re) / Math.hypot(re, im), 1 / q + 0.05 / (TURN * 100e3 * 35e-6), 0.01);
    expectNear(result.value('op', 'q(xm)'), q);
  });

  test('warns of subharmonic instability above half duty without a ramp, and not below', () => {
    const above = run(BUCK, { 'XM.VRAMP': 0, VC: 1 });
    expect(above.said('warning')).toMatch(/XM has subharmonic instability/);
    expect(above.last('pz').caution).toMatch(/two poles at (99.\d|100) kHz/);
    expect(run(BUCK, { 'XM.VRAMP': 0, VC: 0.7 }).said('warning')).toBe('');
  });

  test('leaves a voltage loop round it no margins while it is unstable', () => {
    const loop = 'VR r 0 8\nXC r out e COMPPI PARAMS: KP=0.5 KI=1k VMIN=0\nXP e c LOOPPROBE\n.LOOP XP DEC 10 10 200k';
    const deck = BUCK.replace('VC c 0 1.4', loop).replace('\n.PZ V(out) VC', '');
    const names = (ramp) =>
      run(deck, { 'XM.VRAMP': ramp })
        .last('loop')
        .signals.map(({ name }) => name);
    expect(names(0.9)).toEqual(['t', 'crossover', 'phase_margin', 'gain_margin']);
    expect(names(0)).toEqual(['t', 'crossover']);
  });

  test.each([0.1, 0.3, 0.5])('in discontinuous conduction at %f V a boost passes on L·ipeak²/2 a period', (control) => {
    const result = run(`VG in 0 12\nXI in a il ISENSE\nL1 a sw 10u\nX1 sw 0 out sw d PWMSW PARAMS: FS=100k
C1 out 0 100u\nRLOAD out 0 500\nVC c 0 ${control}\nXV out in voff VSENSE
XM c il in voff d CPMMOD PARAMS: RI=0.1 VRAMP=0.3 FS=100k L=10u DMAX=0.9\n.PZ V(out) VC`);
    const peak = (12 * control) / (1.2 + 0.3);
    expectNear(result.value('op', 'ipeak(xm)'), peak);
    expectNear(result.value('op', 'v(out)'), 6 + Math.sqrt(36 + (500 * peak * peak) / 2));
    expect(result.said('warning')).toBe('');
  });

  test('starts from rest and settles at its operating point', () => {
    const result = run(`${BUCK}\n.TRAN 1u 12m UIC`);
    expectNear(result.value('tran', 'v(out)'), 8.0677, 1e-3);
    expect(Math.max(...result.values('tran', 'i(l1)'))).toBeLessThan(1.4 * 1.3);
  });
});

describe('compensators', () => {
  const response = (block) => run(`V1 e 0 0 AC 1\nX1 e 0 y ${block} GAIN=1e12\n.AC DEC 2 1 1meg`).complex('ac', 'v(y)');
  const corner = (hertz) => [1 / (TURN * hertz), 1];

  test('have their transfer functions', () => {
    expectRational(response('COMPPI PARAMS: KP=2 KI=300'), [2, 300], [1, 0]);
    const integrator = [1 / (TURN * 50), 0];
    expectRational(response('COMPTYPE2 PARAMS: FI=50 FZ=200 FP=9k'), corner(200), times(integrator, corner(9e3)));
    expectRational(
      response('COMPTYPE3 PARAMS: FI=50 FZ1=200 FZ2=700 FP1=9k FP2=40k'),
      times(corner(200), corner(700)),
      times(integrator, times(corner(9e3), corner(40e3))),
    );
  });

  test.each(['COMPPI PARAMS: KP=1 KI=1000', 'COMPTYPE2 PARAMS: FI=159.155 FZ=159.155 FP=1meg'])(
    '%s does not wind up',
    (block) => {
      // After a second at its limit, the error turns to −0.1 V for a millisecond: 5 − 0.1 − 0.1.
      const deck = `V1 e 0 PWL(0 1 1 1 1.000001 -0.1)\nX1 e 0 y ${block} VMIN=0 VMAX=5\n.TRAN 1m 1.001 UIC`;
      const result = run(deck);
      expect(Math.max(...result.values('tran', 'v(y)'))).toBeCloseTo(5, 6);
      expect(result.value('tran', 'v(y)')).toBeCloseTo(4.8, 2);
    },
  );
});

describe('the transfer-function block', () => {
  const block = (numerator, denominator) =>
    `V1 a 0 1 AC 1\nX1 a y XFER PARAMS: NUM=(${numerator.join(' ')}) DEN=(${denominator.join(' ')})`;

  test.each([
    [[3], [2]],
    [
      [1e-3, 2],
      [1e-5, 1],
    ],
    [
      [1e-8, 0, 1],
      [1e-15, 0, 3e-5, 1],
    ],
  ])('is %j over %j', (numerator, denominator) => {
    const result = run(`${block(numerator, denominator)}\n.AC DEC 2 1 1meg`);
    expectRational(result.complex('ac', 'v(y)'), numerator, denominator);
  });

  test('follows a step through three fast poles', () => {
    const result = run(`${block([1], [1e-18, 3e-12, 3e-6, 1])}\n.TRAN 10n 2u UIC`);
    expectNear(result.value('tran', 'v(y)'), 1 - 5 * Math.exp(-2), 1e-3);
  });

  test('refuses what cannot be', () => {
    expect(attempt(`${block([1, 0], [1])}\n.OP`).said('error')).toMatch(/X1 has more zeros than poles/);
    expect(attempt(`${block([1], [0, 1])}\n.OP`).said('error')).toMatch(/X1 has a DEN that starts with zero/);
  });
});

describe('loads', () => {
  test('a short load step in a long quiet run is not missed', () => {
    const result = run('I1 0 a 1\nC1 a 0 1u\nXL a 0 LOADSTEP PARAMS: R=10 R2=5 TD=0.3 TR=1n PW=5u\n.TRAN 1m 1');
    expectNear(result.value('op', 'v(a)'), 10);
    expectNear(Math.min(...result.values('tran', 'v(a)')), 5 + 5 * Math.exp(-1), 1e-3);
    expectNear(result.value('tran', 'v(a)'), 10, 1e-4);
  });

  test.each([1, 20, 35.9])('a constant %f W behind a resistance settles at the higher voltage', (watts) => {
    const result = run(`V1 a 0 12\nR1 a b 1\nXL b 0 LOADPOWER PARAMS: P=${watts}\n.OP`);
    expectNear(result.value('op', 'v(b)'), 6 + Math.sqrt(36 - watts));
    expectNear(result.value('op', 'pout'), watts);
  });

  test('a constant-power load tells of a collapse, and undamps a filter', () => {
    const deck = (watts) =>
      `V1 a 0 12\nR1 a m 0.1\nL1 m b 1m\nC1 b 0 10u\nXL b 0 LOADPOWER PARAMS: P=${watts}\n.PZ V(b) V1`;
    expect(run(deck(500)).said('warning')).toMatch(/XL is below VMIN/);
    // It is unstable once P/v² exceeds R·C/L, at 0.144 W.
    expect(run(deck(0.14)).last('pz').caution).toBeUndefined();
    expect(run(deck(0.15)).last('pz').caution).toMatch(/unstable/);
  });
});

describe('heat', () => {
  /** A buck at half duty that carries 10 A, with an inductor so large that there is no ripple. */
  const buck = (block) =>
    `V1 in 0 24\nVD d 0 0.5\nL1 sw out 1\nC1 out 0 1m\nI1 out 0 10\nX1 in sw sw 0 d ${block}\n.OP`;
  const PWMSW = 'PWMSW PARAMS: FS=100k RON=50m VD=0.5';

  test('each junction settles where its loss and its temperature agree', () => {
    const result = run(buck(`${PWMSW} RTH=20 TCRON=0.006 RTHD=10 TCVD=-2m TA=40`));
    // rise = RTH·P25·(1 + TC·(15 + rise)), with P25 = 2.5 W in each device.
    const transistor = (50 * (1 + 0.006 * 15)) / (1 - 50 * 0.006);
    const diode = (25 * (1 - 0.004 * 15)) / (1 + 25 * 0.004);
    expectNear(result.value('op', 'tj_t(x1)'), 40 + transistor);
    expectNear(result.value('op', 'tj_d(x1)'), 40 + diode);
    expectNear(result.value('op', 'v(out)'), 12 - (transistor / 20 + diode / 10) / 10);
    expect(result.said('warning')).toBe('');
  });

  test.each([
    PWMSW,
    'IGBTDTS PARAMS: FS=20k VIGBT=0.9 RIGBT=20m VD=1',
    'MOSCELL PARAMS: FS=400k CISS=2n CRSS=200p VTH=2 GFS=30 RON=15m RG=5 VG=10 VD=0.4',
  ])('without a coefficient, %s only gains its temperature', (block) => {
    const [cold, hot] = [run(buck(block)), run(buck(`${block} RTH=5`))];
    expect(cold.value('op', 'tj_t(x1)')).toBeUndefined();
    expectNear(hot.value('op', 'v(out)'), cold.value('op', 'v(out)'), 1e-9);
    const watts = cold.value('op', 'pcond_t(x1)') + (cold.value('op', 'psw_t(x1)') ?? 0);
    expectNear(hot.value('op', 'tj_t(x1)'), 25 + 5 * watts);
  });

  test('the junction warms with its time constant', () => {
    const deck = `V1 in 0 24\nVD d 0 0.5\nL1 sw out 1n IC=10\nI1 out 0 10\nX1 in sw sw 0 d ${PWMSW} SYNC=1 L=1m RTH=20 TTH=2`;
    expectNear(run(`${deck}\n.TRAN 1m 2 UIC`).value('tran', 'tj_t(x1)'), 25 + 50 * (1 - Math.exp(-1)), 1e-3);
  });

  test('too hot is a warning, and runaway an error', () => {
    expect(run(buck(`${PWMSW} RTH=60`)).said('warning')).toMatch(/X1 is too hot/);
    expect(attempt(buck(`${PWMSW} RTH=70 TCRON=0.006`)).said('error')).toMatch(/X1 is in thermal runaway/);
  });
});
