import { describe, expect, it } from 'vitest';
import { signalNamed } from '../../../solver/analyses/result.ts';
import { fingerprint } from '../../../solver/circuit/fingerprint.ts';
import { measure } from '../../../solver/measure/measure.ts';
import { deckDesign } from '../../../solver/schematic/deck-design.ts';
import { readDesign } from '../../../solver/schematic/read-design.ts';
import { simulate } from '../../../solver/simulate/simulate.ts';
import { measurePoints } from '../../../solver/studies/points.ts';

const BOOST = `boost
.SUBCKT COIL a b
R1 a mid 0.2
L1 mid b 1m
.ENDS
.SUBCKT STAGE in out d
XL in sw COIL
X1 sw 0 out sw d PWMSW PARAMS: FS=100k RON=0.1 VD=0.5
C1 out 0 100u
.ENDS
VIN in 0 12 AC 1
VD d 0 0.5
XA in out d STAGE
RLOAD out 0 10
`;
// Volt-second balance: 12 = I·(0.2 + D·RON) + D′·(VD + D′·I·R).
const AMPS = (12 - 0.25) / (0.2 + 0.05 + 2.5);

const designOf = (lines: string, view = {}) => ({
  ...deckDesign({ name: 'boost.cir', text: BOOST + lines }),
  view: { plots: {}, sliders: [], ...view },
});
const circuitOf = (lines: string, view = {}) => readDesign(designOf(lines, view)).circuit;
const plotted = (id: string, ...traces: string[]) => ({ plots: { [id]: { panes: [{ traces }] } } });
const innerNames = (run) => run.signals.map(({ name }) => name).filter((name) => name.includes('xa.'));

describe.each(['averaged', 'switched'])('%s', (mode) => {
  const runOf = (kind: string, lines: string, view = {}) =>
    simulate(circuitOf(lines, view), { mode }).runs.find(({ analysis }) => analysis === kind);

  it('an operating point has every inner signal, after the top level’s', () => {
    const run = runOf('op', '.OP');
    const value = (name: string) => signalNamed(run, name).values[0];
    expect(value('i(xa.xl.l1)')).toBeCloseTo(AMPS, 2);
    expect(value('v(xa.xl.mid)')).toBeCloseTo(12 - 0.2 * AMPS, 2);
    expect(value('duty(xa.x1)')).toBeCloseTo(0.5, 6);
    expect(value('p(xa.xl)')).toBeCloseTo(0.2 * AMPS ** 2, 2);
    expect(value('p(xa)')).toBeCloseTo(0.25 * AMPS ** 2 + 0.25 * AMPS, 2);
    const inner = innerNames(run);
    expect(run.signals.slice(-inner.length).map(({ name }) => name)).toEqual(inner);
  });

  it('the power balance lists the losses inside by path', () => {
    const { input, output, losses } = runOf('op', '.OP').power;
    const lost = (part: string) => losses.reduce((sum, item) => sum + (item.part.startsWith(part) ? item.watts : 0), 0);
    expect(lost('XA.XL.R1')).toBeCloseTo(0.2 * AMPS ** 2, 2);
    expect(lost('XA.X1')).toBeCloseTo(0.05 * AMPS ** 2 + 0.25 * AMPS, 2);
    expect(losses.filter(({ part }) => part === 'XA.X1').length).toBeGreaterThan(1);
    expect(lost('')).toBeCloseTo(input - output, 6);
  });

  it.each([
    ['tran', '.TRAN 1u 50u', {}, []],
    ['tran', '.TRAN 1u 50u\n.PRINT TRAN V(XA:sw, out)', {}, ['v(xa.sw)']],
    ['tran', '.TRAN 1u 50u\n.SAVE I(XA.XL.L1)', plotted('tran', 'v(xa.sw)'), ['v(xa.sw)', 'i(xa.xl.l1)']],
    ['tran', '.TRAN 1u 50u', plotted('tran', '100*duty(xa.x1)'), ['duty(xa.x1)']],
    ['tran', '.TRAN 1u 50u\n.AC DEC 1 1 10', plotted('ac', 'v(xa.sw)'), []],
    ['ac', '.AC DEC 1 10 100', plotted('ac', 'vdb(xa.sw)'), ['v(xa.sw)']],
    ['dc', '.DC VD 0.4 0.5 0.1', {}, []],
    ['dc', '.DC VD 0.4 0.5 0.1', { compared: { dc: ['p(xa.xl)'] } }, ['p(xa.xl)']],
  ])('%s has those asked for by %j and %j', (kind, lines, view, names) => {
    expect(innerNames(runOf(kind, lines, view))).toEqual(names);
  });

  it.each(['OP', 'TRAN 1u 50u', 'TRAN 1u 50u\n.SAVE V(d)', 'DC VD 0.4 0.5 0.1'])('a pin is its net in .%j', (line) => {
    const [kind, find] = [line.split(' ')[0], line === 'OP' ? 'FIND' : 'MAX'];
    const circuit = circuitOf(`.${line}\n.MEAS ${kind} a ${find} V(XA.in)\n.MEAS ${kind} b ${find} V(XA:XL:a)`);
    const values = measure(circuit.measurements, simulate(circuit, { mode }).runs).map(({ value }) => value);
    expect(values).toEqual([expect.closeTo(12, 9), expect.closeTo(12, 9)]);
  });

  it('a pin may be on an inner net, or on ground', () => {
    const run = runOf('tran', 'XG 0 g COIL\nRG g 0 1\n.TRAN 1u 50u\n.SAVE V(xa.xl.b) V(xg.a)');
    expect(signalNamed(run, 'v(xa.xl.b)').values).toEqual(signalNamed(run, 'v(xa.sw)').values);
    expect(signalNamed(run, 'v(xg.a)').values).toEqual(run.axis.values.map(() => 0));
  });

  it('a measurement reads one', () => {
    const circuit = circuitOf('.TRAN 1u 50u\n.MEAS TRAN amps AVG I(XA:XL:L1)');
    const [{ value }] = measure(circuit.measurements, simulate(circuit, { mode }).runs);
    expect(value).toBeCloseTo(AMPS, 1);
  });
});

it('only an inner trace makes a result stale', () => {
  const print = (...traces: string[]) =>
    fingerprint(circuitOf('.TRAN 1u 1m', plotted('tran', ...traces)), 'tran', 'averaged');
  expect(print('v(out)', 'p(xa)')).toBe(print());
  expect(print('v(xa.sw)')).not.toBe(print());
});

it('a study measures inner signals', () => {
  const design = designOf('.OP\n.MEAS OP amps FIND I(XA:XL:L1)\n.MEAS OP share FIND p(xa.xl)/pin');
  const request = { design, names: ['amps', 'share'], targets: ['VIN'], count: 1, envelopes: [] };
  const [amps, share] = measurePoints({ ...request, points: Float64Array.of(12) }).columns;
  expect(amps.values[0]).toBeCloseTo(AMPS, 6);
  expect(share.values[0]).toBeCloseTo((0.2 * AMPS) / 12, 6);
});

it('a study measures a pin', () => {
  const design = designOf('.OP\n.MEAS OP volts FIND V(xa.xl.b)');
  const request = { design, names: ['volts'], targets: ['VIN'], count: 1, envelopes: [] };
  const [volts] = measurePoints({ ...request, points: Float64Array.of(12) }).columns;
  expect(volts.values[0]).toBeCloseTo(12 - 0.2 * AMPS, 6);
});

describe('a signal on an output line', () => {
  const warningsOf = (line: string) =>
    readDesign(designOf(`.TRAN 1u 50u\n${line}`)).diagnostics.filter(({ severity }) => severity !== 'note');

  it.each([
    ['.print tran v(out) v(nope)', '.PRINT: there is no signal v(nope), as the circuit has no net "nope".'],
    ['.SAVE V(XA:sww)', '.SAVE: there is no signal v(xa:sww), as the circuit has no net "xa.sww".'],
    ['.PLOT TRAN VDB(out,b)', '.PLOT: there is no signal v(b), as the circuit has no net "b".'],
    ['.SAVE duty(x9)', '.SAVE: there is no signal duty(x9), as the circuit has no part "x9".'],
    ['.PROBE I(XA.L9)', '.PROBE: there is no signal i(xa.l9), as the circuit has no part "xa.l9".'],
  ])('is warned of if it is mistyped: %s', (line, message) => {
    expect(warningsOf(line)).toMatchObject([{ severity: 'warning', message, source: { line: 16 } }]);
  });

  it.each([
    '.PROBE V(*) I(alias(*)) V(xa.*)',
    '.SAVE all',
    '.PRINT TRAN V(out,0) V(out,gnd) V([out]) V(XA:sw) V(xa.in) p(xa) duty(xa.x1) abs(pin)',
  ])('is not otherwise: %s', (line) => {
    expect(warningsOf(line)).toEqual([]);
  });
});
