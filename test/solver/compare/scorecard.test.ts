import { expect, it } from 'vitest';
import { assess } from '../../../solver/compare/assessment.ts';
import { compare } from '../../../solver/compare/comparison.ts';
import { changeText, scorecardOf, verdictOf } from '../../../solver/compare/scorecard.ts';
import { deckDesign } from '../../../solver/schematic/deck-design.ts';
import { withSetting } from '../../../solver/schematic/settings.ts';
import { deck, measurement, variantResults } from './designs.ts';

const near = (value: number, digits = 9) => expect.closeTo(value, digits);
const DIVIDER = 'divider\nV1 in 0 10\nR1 in out 1k\nRLOAD out 0 3k\nC1 out 0 1u\n';

function pair(text: string, more = {}) {
  const base = deck(text, more);
  return variantResults({ base, heavy: withSetting({ ...base, measurements: [] }, 'RLOAD', '1k') });
}

it('scores a design that names no measurement by what its analyses allow', () => {
  const { scorecard, losses, differences } = compare(pair(`${DIVIDER}.TRAN 10u 20m UIC\n`));
  const rows = Object.fromEntries(scorecard.map(({ name, scores }) => [name, scores]));
  expect(Object.keys(rows)).toEqual(['Output', 'Efficiency', 'Losses', 'Overshoot', 'Settling']);
  expect(rows.Output).toMatchObject([{ value: near(7.5) }, { value: near(5), change: near(-2.5), better: undefined }]);
  expect(rows.Efficiency).toMatchObject([
    { value: near(75), best: true },
    { value: near(50), better: false, best: false },
  ]);
  expect(losses).toEqual([{ name: 'R1', watts: [near(6.25e-3), near(25e-3)] }]);
  expect(changeText(rows.Output[1], 'V')).toBe('−2.5 V (−33.3 %)');
  expect(changeText(rows.Efficiency[1], '%')).toBe('−25 points');
  expect(differences.map(({ name }) => name)).toEqual(['RLOAD']);
});

it('lists the losses of a power stage by path, and any other subcircuit as one row', () => {
  const buck = `buck
.SUBCKT COIL a b
R1 a m 0.04
R2 m n 0.06
L1 n b 1
.ENDS
.SUBCKT STAGE in out d
X1 in sw sw 0 d PWMSW PARAMS: FS=200k RON=50m VD=0.4
XL sw out COIL
C1 out 0 100u
.ENDS
V1 in 0 24
VD d 0 0.5
XA in out d STAGE
RLOAD out 0 5
`;
  // Volt-second balance: D·24 − D′·VD = I·(D·RON + 0.1 + 5).
  const amps = 11.8 / 5.125;
  expect(compare(variantResults({ base: deck(buck) })).losses).toEqual([
    { name: 'XA.XL', watts: [near(0.1 * amps ** 2, 4)] },
    { name: 'XA.X1 diode conduction', watts: [near(0.2 * amps, 4)] },
    { name: 'XA.X1 transistor conduction', watts: [near(0.025 * amps ** 2, 4)] },
  ]);
});

it('calls no range over a sweep the best', () => {
  const { scores } = scorecardOf(pair(`${DIVIDER}.DC V1 0 10 1\n`)).find(({ name }) => name === 'Output range');
  expect(scores).toMatchObject([
    { value: near(7.5), best: false },
    { value: near(5), best: false, better: undefined },
  ]);
});

it("holds every variant to any variant's limits", () => {
  const rows = scorecardOf(pair(DIVIDER, { measurements: [measurement('Tap', 'v(out)', { min: '6' })] }));
  expect(rows[0].scores.map(({ pass }) => pass)).toEqual([true, false]);
  expect([0, 1].map((column) => verdictOf(rows, column).failed)).toEqual([0, 1]);
});

it('reads a limit of "60%" on the efficiency as 60, not as 0.6', () => {
  const [row] = scorecardOf(
    pair(DIVIDER, { measurements: [measurement('Efficiency', 'efficiency', { min: '60 %' })] }),
  );
  expect(row.scores.map(({ pass }) => pass)).toEqual([true, false]);
});

it('takes the ripple from the switched circuit, and the rest from the averaged one', () => {
  const buck =
    'buck\nVIN in 0 20\nVD d 0 0.5\nX1 in sw sw 0 d PWMSW PARAMS: FS=100k\nL1 sw out 100u\nC1 out 0 100u\nRLOAD out 0 2\n';
  const rows = scorecardOf(pair(buck));
  expect(rows.map(({ name, switched }) => [name, switched]).filter(([, switched]) => switched)).toEqual([
    ['Ripple', true],
  ]);
  // Δv = Δi/(8·C·fs), with Δi = v·(1 − d)/(L·fs) = 0.5 A.
  expect(rows.at(-1).scores[0].value / (0.5 / 80)).toBeCloseTo(1, 2);
});

it("gives limits to a deck's own measurement: τ·ln 2 to half the final value", () => {
  const text = `${DIVIDER}.TRAN 1u 5m UIC\n.MEAS TRAN half WHEN V(out)=3.75\n`;
  const [row] = scorecardOf(pair(text, { measurements: [measurement('half', 'half', { max: '600u' })] }));
  expect(row.scores[0]).toMatchObject({ value: near(750e-6 * Math.LN2, 6), pass: true });
  expect(row.scores[1]).toMatchObject({ value: near(500e-6 * Math.log(4), 6), pass: false });
});

it('never passes what is stale, unreadable, unmeasurable or broken', () => {
  const measurements = [
    measurement('Tap', 'v(out)', { min: '1' }),
    measurement('Typo', 'v(out)', { min: '1..' }),
    measurement('Absent', 'v(nowhere)', { min: '1' }),
  ];
  const base = deck(DIVIDER, { measurements });
  const [good, stale, broken] = variantResults({ base, stale: base, broken: deck(`${DIVIDER}V2 in 0 5\n`) });
  stale.outcomes = stale.outcomes.map((outcome) => ({ ...outcome, stale: true }));
  const rows = scorecardOf([good, stale, broken]);
  expect(Object.fromEntries(rows.map(({ name, scores }) => [name, scores.map(({ pass }) => pass)]))).toEqual({
    Tap: [true, undefined, false],
    Typo: [false, undefined, false],
    Absent: [false, undefined, false],
  });
  expect(rows[0].scores[2].problem).toMatch(/V1|V2/);
});

it('gives each step a row, and fails a step that a variant could not run', () => {
  const text = `${DIVIDER.replace('1u', '{CAP}')}.PARAM CAP=1u\n.TRAN 10u 20m UIC\n.STEP V1 LIST 4 8\n`;
  const measurements = [measurement('End', 'v(out)', { analysisId: 'tran', statistic: 'final', max: '5' })];
  const rows = scorecardOf(pair(text, { measurements }));
  expect(rows.map(({ name, scores }) => [name, ...scores.flatMap(({ value, pass }) => [value, pass])])).toEqual([
    ['End (v1 = 4)', near(3, 4), true, near(2, 4), true],
    ['End (v1 = 8)', near(6, 4), false, near(4, 4), true],
  ]);
  const failing = deck(text.replace('1k', '1k\nC2 out 0 {1u*(6-V1.DC)}'));
  const [, second] = scorecardOf(variantResults({ base: deck(text, { measurements }), failing }));
  expect(second.scores[1]).toMatchObject({ pass: false, problem: expect.stringContaining('C2') });
});

it.each([
  [{ min: '1' }, [true, false], false],
  [{ max: '9' }, [false, true], true],
  [{ min: '1', max: '9' }, [false, false], undefined],
])('with the limits %j, the best of 7.5 V and 5 V is %j', (limits, best, better) => {
  const [{ scores }] = scorecardOf(pair(DIVIDER, { measurements: [measurement('Tap', 'v(out)', limits)] }));
  expect([scores.map((score) => score.best), scores[1].better]).toEqual([best, better]);
});

it('takes the ripple of a circuit of plain switches from its steady state', () => {
  const text =
    'chopper\nV1 in 0 12\nVG g 0 PULSE(0 1 0 1n 1n 5u 10u)\nS1 in out g 0 M\n.MODEL M SW(VT=0.5)\nRLOAD out 0 1\n.OP';
  const { plan } = assess(deckDesign({ name: 'a.cir', text }, []));
  expect([...plan].flatMap(([{ name }, model]) => (model === 'switched' ? name : []))).toEqual(['Ripple']);
});
