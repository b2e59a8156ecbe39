import { describe, expect, test } from 'vitest';
import { runText } from '../../support/decks.ts';

const BUCK =
  'VIN in 0 12\nX1 in sw sw 0 d PWMSW PARAMS: FS=100k SYNC=1\nL1 sw out 10u\nC1 out 0 1m Rser=0.1\nRLOAD out 0 100';

describe('a crossover', () => {
  // Above its resonance the loop gain is gain·12 V·0.1 Ω/(ω·10 µH), which is 1 at gain·19.1 kHz.
  const loop = (gain, more = '', to = '1meg') =>
    runText(`${BUCK}\nVR r 0 5\nEA c 0 r out ${gain}\nXP c d LOOPPROBE\n${more}\n.LOOP XP DEC 20 100 ${to}`);

  test('well below half the switching frequency is quiet, beside a slower converter too', () => {
    const slow = 'VS ds 0 0.5\nX2 in s2 s2 0 ds PWMSW PARAMS: FS=20k\nL2 s2 o2 1m\nC2 o2 0 1m\nR2 o2 0 5';
    expect(loop(1, slow).diagnostics).toEqual([]);
  });

  test.each([
    [2, '1meg', /crosses 0 dB at 38.\d kHz, near half the switching frequency of X1, 100 kHz/],
    [4, '1meg', /above half the switching frequency/],
    [4, '45k', /is still above 0 dB at/],
  ])('at a gain of %i, swept to %s, is warned of', (gain, to, message) => {
    const { diagnostics, run } = loop(gain, '', to);
    expect(diagnostics).toContainEqual(
      expect.objectContaining({ severity: 'warning', message: expect.stringMatching(message) }),
    );
    expect(run('loop').caution).toMatch(message);
  });
});

describe('a duty pin', () => {
  test.each([
    'VG d 0 PULSE(0 1 0 1n 1n 4u 10u)',
    'VG g 0 PULSE(0 10 0 1n 1n 4u 10u)\nRG g d 10',
    'VG r 0 PULSE(0 1 0 9.9u 0.1u 0 10u)\nB1 d 0 V=if(V(r)<0.4,1,0)',
  ])('that is driven like a gate is warned of', (drive) => {
    expect(runText(`${BUCK}\n${drive}`).messages).toMatch(
      /X1 has its duty pin driven like a gate, by pulses at 100 kHz from VG/,
    );
    expect(runText(`${BUCK}\n${drive}\n.TRAN 1u 20u UIC`, { mode: 'switched' }).messages).not.toMatch(/like a gate/);
  });

  test.each(['VG d 0 PULSE(0.2 0.8 1m 1u 1u 1m 2m)', 'VG g 0 PULSE(0.1 1 0 1n 1n 4u 10u)\nRG g d 1k\nCG d 0 1u'])(
    'that is stepped or filtered is not',
    (drive) => expect(runText(`${BUCK}\n${drive}`).diagnostics).toEqual([]),
  );
});

describe.each([
  'EA d 0 TABLE {100*V(r,out)} = (0,0) (0.9,0.9)',
  'BA d 0 V=limit(100*V(r,out), 0, 0.9)',
  'GA 0 d VALUE={limit(0.1*V(r,out), 0, 0.9m)}\nRA d 0 1k',
])('%s', (amplifier) => {
  const regulator = (volts) => runText(`${BUCK}\nVR r 0 ${volts} AC 1\n${amplifier}\n.AC DEC 1 1 10`);

  test('is quiet within its range', () => expect(regulator(5).diagnostics).toEqual([]));

  test('gets a warning and a caution at its limit', () => {
    const { messages, run } = regulator(15);
    expect(messages).toMatch(/^.A is saturated/);
    expect(run('ac').caution).toMatch(/No small signal passes a saturated part/);
  });
});

test('a clamp that is off, and a limit that leaves a way for the signal, are not saturated', () => {
  const deck = 'V1 a 0 1 AC 1\nG1 a 0 TABLE {V(a)} = (5,0) (6,1)\nB1 b 0 V=V(a)+limit(V(a),2,3)\n.AC DEC 1 1 10';
  expect(runText(deck).diagnostics).toEqual([]);
});
