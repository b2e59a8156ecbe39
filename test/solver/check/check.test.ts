import { describe, expect, test } from 'vitest';
import { verdictOn } from '../../../solver/analyses/verdict.ts';
import { loadDeck, simulate } from '../../../solver/index.ts';
import { checkPoint } from '../../../solver/simulate/check/point.ts';
import { measurePoints } from '../../../solver/studies/points.ts';
import { runStudy } from '../../../solver/studies/study.ts';
import { readText, runText } from '../../support/decks.ts';
import { BOUNDARY_BOOST, currentModeCharger, expectNear } from '../../support/switched.ts';
import { deck, measurement } from '../compare/designs.ts';

/** 24 V to 12 V at 200 kHz, with no loss but in what is added. */
const buck = (more = '', load = 'RLOAD out 0 4') =>
  `VIN in 0 24\nVD d 0 0.5 AC 1\nX1 in sw sw 0 d PWMSW PARAMS: FS=200k SYNC=1\nL1 sw out 47u\nC1 out 0 47u\n${load}\n${more}`;
/** It burns C·V²·f = 0.2304 W, which is a point of efficiency below 23 W. */
const SNUBBER = 'RS sw n 100\nCS n 0 2n';

function checked(text) {
  const result = runText(text, { check: true });
  const warnings = result.diagnostics.filter(({ severity }) => severity === 'warning');
  const { check } = result.runs.at(-1);
  return { ...result, warnings, check, row: (name) => check.rows.find(({ signal }) => signal === name) };
}

describe('an operating point', () => {
  test('that is right agrees without a word', () => {
    const { check, diagnostics } = checked(buck('.op'));
    expect([check, diagnostics]).toEqual([{ status: 'agrees', rows: [] }, []]);
  });

  test('with a snubber has both efficiencies, and names it', () => {
    const { row, warnings } = checked(buck(`${SNUBBER}\n.op`, 'RLOAD out 0 24'));
    expectNear(row('efficiency').averaged, 100, 1e-6);
    expectNear(row('efficiency').switched, (100 * 6) / 6.2304, 1e-4);
    expect(warnings).toMatchObject([{ parts: ['RS', 'CS'], offer: 'switched' }]);
    expect(warnings[0].message).toMatch(
      /efficiency is 100 % averaged and 96.3 % switched.*snubber of RS and CS.*230 mW/,
    );
  });

  test.each([
    [0.9, false],
    [1.1, true],
  ])('differs in efficiency only beyond a point: %f', (points, differs) => {
    // ±12 V across a resistor beside the inductor, against 36 W in the load.
    const ohms = 144 / ((36 * points) / (100 - points));
    const { row } = checked(buck(`RCORE sw out ${ohms}\n.op`));
    expect(row('efficiency') !== undefined).toBe(differs);
  });

  test('with a peak detector has the peak, and names the diode', () => {
    const { row, check } = checked(
      buck('D1 sw peak SHARP\nCP peak 0 1u\nRP peak 0 10k\n.model SHARP D(N=0.01 RS=1)\n.op'),
    );
    expectNear(row('v(peak)').switched, 24, 1e-3);
    expect(check.parts).toEqual(['D1']);
  });

  test('with leakage and a clamp names both', () => {
    const { row, check } = checked(`VIN in 0 100\nVD d 0 0.4\nLP in dr 1m\nLS 0 s 10u\nK1 LP LS 0.99
X1 dr 0 out s d PWMSW PARAMS: FS=100k RON=1 VD=0.4\nDC dr cl DF\nCC cl in 20n\nRC cl in 20k\n.model DF D(RS=0.2)
CO out 0 100u\nRLOAD out 0 2\n.op`);
    expect(row('vblock_t(x1)').switched).toBeGreaterThan(1.1 * row('vblock_t(x1)').averaged);
    expect(check.parts).toEqual(expect.arrayContaining(['K1', 'DC']));
  });

  test('does not magnify a mean near zero', () => {
    const { check } = checked(buck('.op', 'RLOAD out 0 1e9').replace('SYNC=1', 'SYNC=1 RON=1n RD=1n'));
    expect(check.rows.filter(({ signal }) => signal !== 'efficiency')).toEqual([]);
  });

  test('tells a spike that only ideal edges make from a lasting one', () => {
    const boost = (henries) => `VIN in 0 12\nVD d 0 0.5\nL1 in sw 22u\nX1 sw 0 out sw d PWMSW PARAMS: FS=200k RON=20m
C1 out 0 100u Rser=10m Lser=${henries}\nRLOAD out 0 12\n.op`;
    expect(checked(boost('1n')).check).toMatchObject({
      status: 'differs',
      reason: expect.stringMatching(/C1.*Only peaks differ/),
    });
    const { row, check } = checked(boost('100n'));
    expect([row('vblock_t(x1)') !== undefined, check.parts]).toEqual([true, expect.arrayContaining(['C1'])]);
    expect(check.reason).not.toMatch(/Only peaks/);
  });

  test('differs where only the switched circuit is unstable', () => {
    // Peak current mode without a ramp is unstable above a duty of one half; this modulator is told of a ramp's effect.
    const { row, check } = checked(`${currentModeCharger(8, 0.05).replace('L=100u', 'L=10m')}\n.op`);
    expect([row('stable'), check.reason]).toMatchObject([
      { averaged: 1, switched: 0 },
      expect.stringMatching(/subharmonic/),
    ]);
  });

  test('says that the switched circuit latches elsewhere', () => {
    // Beyond the peak of a lossy boost's gain, more duty gives less output, so the duty runs to its limit.
    const { check, row } = checked(`V1 in 0 12\nRL in a 0.3\nL1 a sw 100u\nX1 sw 0 out sw d PWMSW PARAMS: FS=100k
C1 out 0 100u\nRLOAD out 0 20\nE1 d 0 VALUE={limit(1e5*(2.5-v(out)*2.5/48),0,0.99)}\n.op`);
    expect([row('stable'), check.reason]).toEqual([undefined, expect.stringMatching(/latches.*X1 is 99 %/)]);
  });

  test('does not blame ripple for the stresses of a block that rests', () => {
    const { check } = checked(buck('X2 in s s 0 0 PWMSW PARAMS: FS=200k\nL2 s out 47u\n.op'));
    expect(check).toMatchObject({ parts: ['X2'], reason: expect.stringContaining('X2 does not switch') });
  });

  test('names the curved law of an LED under ripple', () => {
    const { check } = checked(`VIN in 0 24\nVD d 0 0.15\nX1 in sw sw 0 d PWMSW PARAMS: FS=200k RON=0.2 VD=0.4
L1 sw a 22u Rser=0.1\nD1 a b LED\nRS b 0 0.3\n.model LED D(IS=1e-18 N=2.7 RS=0.5)\n.op`);
    expect(check.reason).toMatch(/^The current of D1 .* curved law/);
  });

  test('allows a compensator’s capacitor the ripple of the control voltage that it follows', () => {
    const { check } = checked(`VIN in 0 12\nX1 in sw sw 0 d PWMSW PARAMS: FS=300k RON=20m SYNC=1\nL1 sw out 10u
C1 out 0 100u Rser=30m\nRLOAD out 0 2\nVR r 0 5\nG1 0 d r out 1m\nRC d c 1500\nCC c 0 200n\nCP d 0 100p\n.op`);
    expect(check.status).toBe('agrees');
  });

  test('is a note with PUBLISHED=1', () => {
    const large = BOUNDARY_BOOST.replace('RL x sw 0.1', 'RL x sw 1').replace('RL=0.1', 'RL=1 PUBLISHED=1');
    const { check, diagnostics } = checked(`${large}\nVC ctr 0 1\n.op`);
    expect(check).toMatchObject({ status: 'differs', isExpected: true });
    expect(diagnostics).toMatchObject([{ severity: 'note', message: expect.stringContaining('PUBLISHED=1') }]);
  });

  test('is unchecked, with the reason, where the clocks share no period', () => {
    const second = 'X2 in s2 s2 0 d PWMSW PARAMS: FS=141.4213k\nL2 s2 o2 47u\nC2 o2 0 47u\nR2 o2 0 4';
    const { check, warnings } = checked(buck(`${second}\n.op`));
    expect([check, warnings]).toMatchObject([
      { status: 'unchecked', reason: expect.stringMatching(/clocks of X1.*X2/) },
      [],
    ]);
  });

  test('is unchecked beyond a budget that is the same at every try', () => {
    const { circuit } = readText(buck('.op'));
    const statusWith = (budget) => checkPoint({ circuit, settings: {}, budget, onProgress() {} }).point.status;
    const budgets = Array.from({ length: 12 }, (_, k) => 3 ** (k + 1));
    const statuses = budgets.map(statusWith);
    expect([statuses[0], statuses.at(-1)]).toEqual(['unchecked', 'agrees']);
    expect(budgets.map(statusWith)).toEqual(statuses);
  });
});

describe('a loop gain', () => {
  const regulator = (gain) =>
    buck(`VR r 0 12\nXC r out c COMPTYPE3 PARAMS: FI=${gain} FZ1=3k FZ2=3k FP1=300k FP2=300k VMIN=0 VMAX=1
XP c d LOOPPROBE\n.LOOP XP DEC 10 100 1Meg`).replace('VD d 0 0.5 AC 1\n', '');

  test('agrees far below the switching frequency, and says where an average ends', () => {
    const { check, run } = checked(regulator(100));
    expect([check.status, run('loop').nyquist]).toEqual(['agrees', 100e3]);
  });

  test('has the margins that a switched sweep gives, where they differ', () => {
    const { check, warnings } = checked(regulator(1500));
    const switched = runText(regulator(1500), { mode: 'switched' });
    expect(check.rows.length).toBeGreaterThan(0);
    for (const row of check.rows) expectNear(row.switched, switched.signal('loop', row.signal).values[0], 1e-6);
    expect(warnings.filter(({ offer }) => offer)).toMatchObject([{ parts: ['X1'] }]);
  });
});

describe('other analyses', () => {
  const WITH_SNUBBER = (more, load = 'RLOAD out 0 1') => checked(buck(`${SNUBBER}\n${more}`, load));

  test.each(['.ac dec 5 10 1Meg', '.tran 1u 100u', '.tf v(out) VIN'])(
    '%s has its operating point’s verdict',
    (line) => {
      const { runs, warnings } = WITH_SNUBBER(line, 'RLOAD out 0 24');
      expect([...runs.map(({ check }) => check.status), warnings.length]).toEqual(['differs', 'differs', 1]);
    },
  );

  test('a transient is also checked at the load that it ends with', () => {
    const { check, runs } = WITH_SNUBBER('.tran 1u 100u', 'RLOAD out 0 24\nI1 out 0 PWL(0 10 10u 10 11u 0)');
    expect([runs[0].check.status, check.status, check.at]).toEqual(['agrees', 'differs', { i1: 0 }]);
  });

  test('a sweep names the end that differs', () => {
    const { check, warnings } = WITH_SNUBBER('.dc RLOAD 1 24 1');
    expect([check.at, warnings[0].message]).toEqual([{ rload: 24 }, expect.stringContaining('at rload = 24')]);
  });

  test('of many steps, the nominal one and the extremes are checked', () => {
    const { runs } = WITH_SNUBBER('.param R=1.2\n.step param R 1 2 0.1\n.op', 'RLOAD out 0 {R}');
    expect(runs.filter(({ check }) => check.status !== 'unchecked').map(({ step }) => step.r)).toEqual([1, 1.2, 2]);
    expect(verdictOn(runs).status).toBe('agrees');
  });

  test('a study is checked at its extremes when asked, and keeps its numbers', async () => {
    const design = deck(`buck\n${buck(SNUBBER, 'RLOAD out 0 1')}`, { measurements: [measurement('Out', 'v(out)')] });
    const range = { scale: 'linear', from: '1', to: '24', points: '20' };
    const study = { id: 's', name: 's', kind: 'sweep', sweeps: [{ target: 'RLOAD', range }] };
    const run = (check) =>
      runStudy(design, study, async (requests) => requests.map((each) => measurePoints(each)), { check });
    const [plain, { check, columns }] = [await run(false), await run(true)];
    expect([plain.check, columns]).toEqual([undefined, plain.columns]);
    expect(check).toMatchObject({ status: 'differs', at: { rload: 24 } });
  });
});

test('the library checks only when asked, and the check changes no result', () => {
  const run = (check) =>
    simulate(loadDeck(`buck\n${buck(`${SNUBBER}\n.op\n.dc RLOAD 1 24 1\n.ac dec 5 10 1k`)}`).circuit, { check });
  const plain = run(undefined);
  expect([plain.runs.some((each) => 'check' in each), plain.diagnostics]).toEqual([false, []]);
  expect(run(true).runs.map(({ check, ...rest }) => check && rest)).toEqual(plain.runs);
});

test('a circuit without a switch block has no verdict', () => {
  expect(checked('V1 a 0 1\nR1 a 0 1\n.op').check).toBeUndefined();
});
