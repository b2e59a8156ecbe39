import { beforeAll, expect, it } from 'vitest';
import { build } from '../../../electron/launch/build.ts';
import { workplace } from './workplace.ts';

beforeAll(() => build('node'), 120_000);

/** 1 mA into R ∥ 1 µF, and 2 mA from 1 ms on. With a negative R it has an operating point, and then runs away. */
const runaway = (more: string) => `runaway
.PARAM R=-1k
I1 0 out PULSE(1m 2m 1m 1u)
R1 out 0 {R}
C1 out 0 1u
.TRAN 1m 2
.MEAS TRAN top MAX V(out)
${more}
`;

const printed = (deck: string, command: string, ...flags: string[]) =>
  JSON.parse(workplace({ 'a.cir': deck }).voltsec(command, 'a.cir', ...flags, '--json').stdout);
const valuesOf = (measurements, wanted: string) =>
  measurements.filter(({ name }) => name.startsWith(wanted)).map(({ value }) => value);
const two = expect.closeTo(2, 5);

it('a transient that fails is not measured at the operating point that it started from', () => {
  const { runs, measurements } = printed(runaway(''), 'run');
  expect(runs.map(({ analysis }) => analysis)).toEqual(['op']);
  expect(measurements).toEqual([{ name: 'top', unit: '', problem: 'Its analysis has no result.' }]);
});

it('a step that fails keeps its row, without a value', () => {
  const deck = runaway('.STEP PARAM R LIST -1k 1k');
  expect(valuesOf(printed(deck, 'run').measurements, 'top')).toEqual([undefined, two]);
  expect(valuesOf(printed(deck, 'compare').variants[0].measurements, 'top')).toEqual([undefined, two]);
  const allFail = printed(runaway('.STEP PARAM R LIST -1k -2k'), 'compare');
  expect(valuesOf(allFail.variants[0].measurements, 'top')).toEqual([undefined, undefined]);
});

it('a study has no value where a point fails, or stops short of the window', () => {
  const deck = runaway('.PARAM STOP=2\n.MEAS TRAN late AVG V(out) FROM=0.5 TO=2').replace('1m 2\n', '1m {STOP}\n');
  const { measurements } = printed(deck, 'study', '--sweep', 'R=-1k,1k', '--sweep', 'STOP=1,2');
  expect(measurements.find(({ name }) => name === 'late').values).toEqual([null, null, null, two]);
});

it('nothing is measured across a value that a sweep leaves out', () => {
  // At X = 2 the capacitance is negative.
  const deck = `gap
.PARAM X=0
V1 out 0 {X*X}
R1 out 0 1
C1 out 0 {(abs(X-2)-0.5)*1u}
.DC PARAM X 0 4 1
.MEAS DC there FIND V(out) AT=2
.MEAS DC all AVG V(out)
.MEAS DC above MAX V(out) FROM=3 TO=4
`;
  expect(valuesOf(printed(deck, 'run').measurements, '')).toEqual([undefined, undefined, expect.closeTo(16, 9)]);
});
