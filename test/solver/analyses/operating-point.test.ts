import { describe, expect, test } from 'vitest';
import { judgeConverter } from '../../support/convergence.ts';
import { runText } from '../../support/decks.ts';

test('random converters of every block and topology, open and closed loop, reach their physical point', () => {
  const faults = Array.from({ length: 200 }, (_, seed) => judgeConverter(seed)).filter(
    ({ verdict }) => verdict !== 'right',
  );
  expect(faults).toEqual([]);
});

const lossyBoost = (control) => `VIN in 0 12\nL1 in x 1m\nRL x sw 1\nC1 out 0 1m\nRLOAD out 0 100
X1 sw 0 out sw d PWMSW PARAMS: FS=100k\n${control}`;
/** The smaller duty at which that boost gives `out`: out = 12·m/(m² + 0.01), with m = 1 − d. */
const dutyFor = (out) => 1 - (12 / out + Math.sqrt((12 / out) ** 2 - 0.04)) / 2;

describe('of several roots', () => {
  test.each([
    ['built-in parts', 'VR r 0 50\nXA r out e OPAMP PARAMS: GAIN=1e9 VMIN=0 VMAX=5\nXM e d PWMMOD PARAMS: DMAX=0.99'],
    ['a formula', 'B1 d 0 V=limit(1e7*(50-V(out)), 0, 0.99)'],
  ])('a regulator of %s is found regulating, not latched past the peak of its gain', (_, control) => {
    const { op, diagnostics } = runText(lossyBoost(control));
    expect(diagnostics).toEqual([]);
    expect(op('v(d)')).toBeCloseTo(dutyFor(50), 6);
  });

  test('a regulator is found regulating into a constant-power load that would hold its start-up down', () => {
    const { op, diagnostics } = runText(`VIN in 0 240\nX1 in sw sw 0 d PWMSW PARAMS: FS=80k RON=60m VD=0.4
XI sw a il ISENSE\nL1 a out 270u\nC1 out 0 25u\nXL out 0 LOADPOWER PARAMS: P=970
XV in out on VSENSE\nVR ref 0 140\nXA ref out e OPAMP PARAMS: GAIN=1e9 VMIN=0 VMAX=2.3
XM e il on out d CPMMOD PARAMS: RI=37m VRAMP=0.35 FS=80k L=270u DMAX=0.92`);
    expect(diagnostics).toEqual([]);
    expect(op('v(out)')).toBeCloseTo(140, 6);
  });

  test('a set point below the input saturates, and is not met by burning power past the peak', () => {
    const { op, messages } = runText(
      lossyBoost('VR r 0 10\nXA r out e OPAMP PARAMS: VMIN=0 VMAX=5\nXM e d PWMMOD PARAMS: DMAX=0.999'),
    );
    expect(op('v(out)')).toBeCloseTo(12 / 1.01, 8);
    expect(messages).toMatch(/XA is saturated at VMIN/);
  });

  test('a root past the peak loses to a saturated one, unless the nodesets choose it', () => {
    // out = 10 − d/10 is also met at d = 0.9917, with an efficiency below 1 %.
    const deck = lossyBoost(`VR r 0 10\nXA r out e OPAMP PARAMS: GAIN=10 VMIN=0 VMAX=5\nXM e d PWMMOD PARAMS: DMAX=0.999
.NODESET V(out)=9.901`);
    expect(runText(deck).op('v(out)')).toBeCloseTo(10 - 0.09917, 4);
    // The search still comes to that root first, but it does not bear these out.
    expect(runText(`${deck} V(in)=24`).op('v(out)')).toBeCloseTo(12 / 1.01, 8);
  });

  test('positive feedback is reported at its balance, and called unstable', () => {
    const { op, messages } = runText('V1 a 0 1\nXA out a out OPAMP PARAMS: GAIN=1e9');
    expect(op('v(out)')).toBeCloseTo(1, 6);
    expect(messages).toMatch(/unstable/);
  });

  test.each([-1, 1])('a nodeset chooses the state of a latch: %d', (side) => {
    const latch = `B1 b 0 V=limit(10*V(a), -1, 1)\nR1 b a 1k\nC1 a 0 1n\n.NODESET V(a)=${side}`;
    expect(runText(latch).op('v(a)')).toBeCloseTo(side, 9);
  });
});

test('a Newton step may leave a function’s domain, and the solution may not', () => {
  expect(runText('V1 a 0 5\nB1 b 0 V=ln(V(a)-4)+1/V(a)+sqrt(V(a)-1)').op('v(b)')).toBeCloseTo(2.2, 10);
  for (const formula of ['ln(V(a)-6)', '1/(V(a)-5)', 'sqrt(-V(a))']) {
    const { runs, diagnostics } = runText(`V1 a 0 5\nB1 b 0 V=${formula}`);
    expect(runs).toEqual([]);
    expect(diagnostics).toEqual([expect.objectContaining({ severity: 'error', parts: ['B1'] })]);
  }
});

test('a DC sweep of a parameter leaves out, and names, the values that have no operating point', () => {
  const deck =
    '.PARAM D=0\nVIN in 0 12\nL1 in sw 1m\nC1 out 0 1m\nR1 out 0 10\nVD d 0 {D}\nX1 sw 0 out sw d PWMSW PARAMS: FS=100k';
  const { run, signal, messages } = runText(`${deck}\n.DC PARAM D 0 1 0.25`);
  expect([...run('dc').axis.values]).toEqual([0, 0.25, 0.5, 0.75]);
  expect([...signal('dc', 'v(out)').values]).toEqual([12, 16, 24, 48].map((volts) => expect.closeTo(volts, 8)));
  expect(messages).toMatch(/leaves out D = 1\. No operating point/);
});

test('a sweep through zero ohms keeps each signal in its column', () => {
  const { signal } = runText('.PARAM R=1\nV1 a 0 6\nR1 a b {R}\nR2 b 0 2\n.DC PARAM R LIST 1 0 4');
  expect([...signal('dc', 'i(r1)').values]).toEqual([2, 3, 1].map((amperes) => expect.closeTo(amperes, 12)));
});

test('a current sink beside the load is output too, and stored energy does not count in the efficiency', () => {
  const { op, signal } = runText('V1 a 0 10\nR1 a b 1\nRLOAD b 0 8\nI1 b 0 1\nC1 b 0 1m\n.OP\n.TRAN 1u 10m UIC');
  expect([op('pout'), op('efficiency')]).toEqual([expect.closeTo(16, 9), expect.closeTo(80, 9)]);
  expect(signal('tran', 'efficiency').values.every((percent) => percent >= 0 && percent <= 80.001)).toBe(true);
});

test('a subcircuit can be the load', () => {
  const { op } = runText('V1 a 0 10\nR1 a b 1\nX1 b LAMP\n.SUBCKT LAMP p\nR1 p 0 9\n.ENDS');
  expect(op('efficiency')).toBeCloseTo(90, 9);
});

test('the load is guessed: a battery on charge, and not the winding in series with it', () => {
  const { power } = runText('V1 a 0 14\nR1 a b 1\nV2 b 0 12').run('op');
  expect(power).toMatchObject({ input: 28, output: 24, loads: [{ part: 'V2' }], losses: [{ part: 'R1', watts: 4 }] });
});

test('a regulator whose least duty gives too much is found there, not latched at its greatest', () => {
  expect(judgeConverter(12716)).toMatchObject({ verdict: 'right' });
});

test.each([2541, 2843, 5834, 6617, 31633])(
  'boundary-mode boost %i, set near its input, regulates or stalls',
  (seed) => {
    expect(judgeConverter(seed)).toMatchObject({ verdict: 'right' });
  },
);

test('a DC sweep names the values at which its point is unstable', () => {
  // The pole is at (G − 1)/C, so it is in the right half-plane for G > 1.
  const { messages } = runText('.PARAM G=0\nI1 0 a 1\nR1 a 0 1\nC1 a 0 1u\nG1 0 a a 0 {G}\n.DC PARAM G LIST 0 0.5 2 3');
  expect(messages).toMatch(/unstable at 2 values of G from 2 to 3/);
});
