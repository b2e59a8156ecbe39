import { describe, expect, test } from 'vitest';
import { deckOf, randomConverter } from '../../support/converters.ts';
import { relativeError, runText } from '../../support/decks.ts';
import { rippleResistancesOf, surroundingsOf } from '../../support/steady-state.ts';

const found = (deck) => runText(deck).run('op').found.X1;
const boost = (more = '', pins = 'sw 0 out sw') => `VIN in 0 12
L1 in x 100u\nRL x sw 0.1\nC1 out c 100u\nRC c 0 0.5\nRLOAD out 0 10\nVD d 0 0.5
X1 ${pins} d PWMSW PARAMS: FS=100k RON=0.1
${more}`;
const OUTPUT = (0.5 * 10) / 10.5;
const BOOST = {
  L: 100e-6,
  RE: expect.closeTo(OUTPUT, 9),
  RLON: expect.closeTo(0.1, 9),
  RLOFF: expect.closeTo(0.1 + OUTPUT, 9),
};

test('RE and L of random converters are those found by inspection', () => {
  for (let seed = 0; seed < 150; seed++) {
    const converter = randomConverter(seed, { block: 'PWMSW', closed: false });
    const [got, expected] = [found(deckOf(converter)), surroundingsOf(converter)];
    expect(relativeError(got.L, expected.L), `seed ${seed}`).toBeLessThan(1e-6);
    expect(Math.abs(got.RE - expected.RE), `seed ${seed}`).toBeLessThan(1e-6 * expected.RE + 1e-9);
    // Each is the small real part of the inductor's impedance, and has that one's rounding.
    const reactance = 2 * Math.PI * converter.FS * converter.L;
    rippleResistancesOf(converter).forEach((ohms, k) => {
      expect(Math.abs((got[['RLON', 'RLOFF'][k]] ?? 0) - ohms), `seed ${seed}`).toBeLessThan(
        1e-6 * ohms + 1e-8 * reactance,
      );
    });
  }
});

test.each([
  ['a capacitor across the transistor', 'CS sw 0 1n'],
  ['an RC snubber across the diode', 'RS sw s 10\nCS s out 2n'],
  [
    'a second converter on the same input',
    'L2 sw2 o2 1m\nC2 o2 0 1m\nR2 o2 0 5\nX2 in sw2 sw2 0 d PWMSW PARAMS: FS=1meg',
  ],
])('%s changes neither', (_, more) => expect(found(boost(more))).toEqual(BOOST));

test.each([
  ['a diode at the input', boost('DR src in PN').replace('VIN in', 'VIN src')],
  [
    'an LED with no capacitor',
    'VIN in 0 24\nVD d 0 0.1\nX1 in sw sw 0 d PWMSW PARAMS: FS=1meg\nL1 sw a 100u\nDF 0 in PN\nD1 a 0 PN',
  ],
])('L is found through %s', (_, deck) => expect(found(`${deck}\n.MODEL PN D(RS=1)`).L).toBe(100e-6));

test('an input filter and a damping resistor are no part of L', () => {
  const filtered = boost('LF src in 47u\nCF in 0 22u\nRP in x 5k').replace('VIN in', 'VIN src');
  expect(found(filtered).L).toBe(100e-6);
});

test('coupled inductors in a SEPIC give (L + M)/2', () => {
  const sepic = `VIN in 0 12\nL1 in sw 100u\nC2 sw m 10u\nL2 0 m 100u\nK1 L1 L2 0.9\nC1 out 0 100u\nR1 out 0 10
VD d 0 0.5\nX1 sw 0 out m d PWMSW PARAMS: FS=100k`;
  expect(found(sepic).L).toBeCloseTo(95e-6, 12);
});

test('both are found again at each step, and a given value wins', () => {
  const { runs } = runText(boost('.OP\n.STEP PARAM R LIST 1 2').replace('RC c 0 0.5', '.PARAM R=1\nRC c 0 {R}'));
  expect(runs.map((run) => run.found.X1.RE)).toEqual([expect.closeTo(10 / 11, 9), expect.closeTo(20 / 12, 9)]);
  expect(found(boost().replace('RON=0.1', 'RE=0 RLON=0 RLOFF=1'))).toEqual({ L: 100e-6 });
});

test('where the circuit gives no answer, the value is asked for', () => {
  expect(runText(boost().replace('L1 in x 100u', 'R9 in x 1')).messages).toMatch(/X1 cannot find its L .* give L/);
  const unfiltered =
    'VIN src 0 12\nLF src in 1u\nL1 sw out 10u\nR1 out 0 1\nVD d 0 0.5\nX1 in sw sw 0 d PWMSW PARAMS: FS=100k';
  expect(runText(unfiltered).messages).toMatch(/X1 cannot find its RE .* give RE/);
});

test.each([
  ['its transistor', '0 sw out sw'],
  ['its diode', 'sw 0 sw out'],
  ['both devices', '0 sw sw out'],
])('a block with %s turned round is called backwards', (_, pins) => {
  expect(runText(boost('', pins)).messages).toMatch(/X1 is wired backwards/);
});

describe('RE of a capacitor bank', () => {
  const bank = (capacitors) =>
    found(`VIN in 0 12\nVD d 0 0.5\nL1 in sw 22u\nX1 sw 0 out sw d PWMSW PARAMS: FS=200k\nI1 out 0 2\n${capacitors}`);

  test.each(['C1 out 0 100u Rser=10m Lser=2n', 'C1 out a 100u\nR1 a b 10m\nLE b 0 2n'])(
    'is the ESR behind an ESL',
    (each) => {
      expect(bank(each)).toMatchObject({ L: 22e-6, RE: expect.closeTo(0.01, 5) });
    },
  );

  test.each([0.2e-6, 1e-6, 10e-6, 47e-6])('is what %f F leaves of the pulses in a lossy one', (farads) => {
    // A square wave through a first-order lag keeps the share 1 − tanh(q)/q of its mean square, with q = T/(4·τ).
    const q = 5e-6 / (4 * 0.2 * farads);
    expect(
      relativeError(bank(`C1 out 0 1 Rser=0.2\nC2 out 0 ${farads}`).RE, 0.2 * (1 - Math.tanh(q) / q)),
    ).toBeLessThan(0.005);
  });

  test('is found behind an input filter', () => {
    const { RE, L } = found(`VIN in 0 24\nVD d 0 0.25\nLF in f 4.7u Rser=50m\nCF f 0 22u Rser=5m Lser=1n
X1 f sw sw 0 d PWMSW PARAMS: FS=300k\nL1 sw out 10u\nC1 out 0 100u\nR1 out 0 1`);
    expect([RE, L]).toEqual([expect.closeTo(0.005, 4), expect.closeTo(10e-6, 8)]);
  });

  test('is found behind an input filter and a transformer', () => {
    const { RE } = found(`VIN line 0 48\nVD d 0 0.4\nLF line in 1m\nCF in 0 10u Rser=50m Lser=2n\nLM in dr 500u
XT in dr 0 s XFMR PARAMS: N=0.5\nX1 dr 0 out s d PWMSW PARAMS: FS=100k\nC1 out 0 100u Rser=10m\nI1 out 0 1`);
    expect(RE).toBeCloseTo(0.05 + 0.01 / 0.5 ** 2, 3);
  });
});

describe('windings', () => {
  const COUPLED = 'LP in dr 1m Rser=2\nLS 0 s 10u Rser=30m\nK1 LP LS 1';
  const flyback = (windings, given = '') =>
    `VIN in 0 100\nVD d 0 0.5\n${windings}\nX1 dr 0 out s d PWMSW PARAMS: FS=100k ${given}\nC1 out 0 1m Rser=10m\nI1 out 0 5`;

  test('that are coupled give N, L and RE', () => {
    const { run, op } = runText(flyback(COUPLED));
    expect(run('op').found.X1).toMatchObject({ N: expect.closeTo(0.1, 12), L: 1e-3, RE: expect.closeTo(2 + 3 + 1, 3) });
    // The primary carries 1 A while it conducts, and the secondary 10 A.
    expect(op('v(out)')).toBeCloseTo(0.1 * (100 - 2) - 0.03 * 10 - 0.01 * 5, 4);
  });

  test.each([
    ['with leakage', COUPLED.replace('LS 1', 'LS 0.97'), 0.1],
    ['of an ideal transformer', 'LM in dr 1m\nXT in dr 0 s XFMR PARAMS: N=0.1', 0.1],
    ['with a snubber across one', 'LM in dr 1m\nXT in dr 0 s XFMR PARAMS: N=0.1\nRS s x 100\nCS x 0 1n', 0.1],
    ['of a tapped inductor', 'L1 in dr 1m\nL2 dr s 4m\nK1 L1 L2 1', 3],
  ])('%s give N', (_, windings, N) => {
    expect(found(flyback(windings))).toMatchObject({ N: expect.closeTo(N, 6), L: 1e-3 });
  });

  test('give N again at each step, and to the switched twin', () => {
    const deck = `${flyback(COUPLED.replace('10u', '{LS}'))}\n.PARAM LS=10u\n.OP\n.STEP PARAM LS LIST 10u 40u`;
    expect(runText(deck).runs.map((run) => run.found.X1.N)).toEqual([0.1, 0.2].map((N) => expect.closeTo(N, 12)));
    expect(runText(flyback(COUPLED), { mode: 'switched' }).op('imean(x1)')).toBeCloseTo(1, 2);
  });

  test('contradict an N that is not theirs, and one the wrong way round', () => {
    expect(runText(flyback(COUPLED, 'N=0.1')).diagnostics).toEqual([]);
    expect(runText(flyback(COUPLED, 'N=10')).messages).toMatch(/X1 has N = 10, but its windings have the ratio 0.1,/);
    expect(runText(flyback(COUPLED.replace('LS 0 s', 'LS s 0'))).messages).toMatch(/X1 is wired backwards/);
  });
});

describe('a current-mode modulator', () => {
  const buck = (given) => `VIN in 0 12\nX1 in sw sw 0 d PWMSW PARAMS: FS=300k SYNC=1\nXI sw a il ISENSE\nL1 a out 5u
VOUT out 0 3\nVC c 0 0.5\nEON on 0 in out 1\nXM c il on out d CPMMOD PARAMS: RI=0.1 ${given}`;

  test.each(['averaged', 'switched'])('takes FS and L from its block, %s', (mode) => {
    const { op, diagnostics } = runText(buck(''), { mode });
    // The peak is 5 A, and the ripple 9 V·0.25/(5 µH·300 kHz).
    expect([op('i(l1)'), diagnostics]).toEqual([expect.closeTo(5 - 1.5 / 2, 6), []]);
  });

  test('names a given value that is not the circuit’s', () => {
    expect(runText(buck('FS=300k L=5u')).diagnostics).toEqual([]);
    expect(runText(buck('L=10u')).messages).toMatch(/^XM has L = 10 µH, but X1 has 5 µH/);
    expect(runText(buck('FS=200k')).messages).toMatch(/^XM has FS = 200 kHz, but X1 has 300 kHz/);
  });

  test('asks for them where it drives no block', () => {
    expect(runText('V1 a 0 1\nXM a a a a d CPMMOD').messages).toMatch(/XM cannot find its FS .* Give FS/);
  });
});
