import { describe, expect, test } from 'vitest';
import { rolesIn } from '../../../solver/analyses/result.ts';
import { measure } from '../../../solver/measure/measure.ts';
import { simulate } from '../../../solver/simulate/simulate.ts';
import { readText, runText } from '../../support/decks.ts';

/** Lossless but for 0.1 Ω in its inductor: into 10 Ω, 0.4/10 of the output is lost. */
const STAGE = 'VD d 0 0.5\nL1 in x 1m\nRW x sw 0.1\nX1 sw 0 out sw d PWMSW PARAMS: FS=100k\nC1 out 0 100u';
const boost = (more) => `VIN in 0 12\n${STAGE}\n${more}`;
const rolesOf = (deck) => rolesIn(runText(deck).run('op'));
const efficiencyOf = (deck) => runText(deck).op('efficiency');

describe('controlled sources', () => {
  const primary = 'VIN in 0 48\nR1 in p 0.1\nR2 s 0 1';
  test.each([
    ['E on the primary', 'EP p p1 s 0 4\nVP p1 0 0\nFS 0 s VP 4'],
    ['E on the secondary', 'ES s1 0 p 0 0.25\nVS s1 s 0\nFP p 0 VS 0.25'],
    ['formulas', 'BS s1 0 V=V(p)/4\nVS s1 s 0\nBP p 0 I=I(VS)/4'],
    ['a subcircuit', 'XT p s T\n.SUBCKT T p s\nES s1 0 p 0 0.25\nVS s1 s 0\nFP p 0 VS 0.25\n.ENDS'],
  ])('an ideal transformer of %s loses nothing', (_, transformer) => {
    const { op, run } = runText(`${primary}\n${transformer}`);
    expect(op('efficiency')).toBeCloseTo((100 * 16) / 16.1, 9);
    expect(rolesIn(run('op'))).toEqual({ sources: ['VIN'], loads: ['R2'] });
    expect(run('op').power.losses.map(({ part }) => part)).toEqual(['R1']);
  });

  test('a behavioural converter loses what it takes more than it gives', () => {
    const { run } = runText(
      'VIN in 0 12\nEO a 0 VALUE={5}\nVS a out 0\nGI in 0 VALUE={5*I(VS)/V(in)/0.8}\nB1 out 0 I=20/V(out)',
    );
    const { input, output, losses } = run('op').power;
    expect([input, output]).toEqual([expect.closeTo(25, 9), expect.closeTo(20, 9)]);
    expect(losses).toEqual([{ part: 'EO', detail: 'with GI', watts: expect.closeTo(5, 9) }]);
  });

  test('a behavioural supply and a behavioural load stay what they are', () => {
    const deck = 'B1 a 0 V=10+0.1*(9-V(b))\nR1 a b 1\nB2 b 0 I=V(b)/9';
    expect([rolesOf(deck), efficiencyOf(deck)]).toEqual([{ sources: ['B1'], loads: ['B2'] }, expect.closeTo(90, 9)]);
  });

  test('watts that only compute a signal are neither input nor loss', () => {
    expect(efficiencyOf(boost('R1 out 0 10\nRD d 0 1\nG1 0 m out 0 1\nRM m 0 1'))).toBeCloseTo(100 / 1.04, 9);
  });
});

test.each([
  ['a bleeder called a preload', 'R1 out 0 10\nRPRELOAD out 0 10k', ['R1']],
  ['a bleeder called a load', 'R1 out 0 10\nRLOAD_MIN out 0 10k', ['R1']],
  ['two like resistors', 'R1 out 0 20\nR2 out 0 30', ['R1', 'R2']],
  ['a sense resistor below it', 'R1 out s 10\nRS s 0 0.1\nE1 f 0 s 0 10', ['R1']],
  ['a divider that takes more', 'R1 out 0 100k\nRA out f 10k\nRB f 0 1k\nE1 e 0 f 0 1', ['R1']],
  ['a divider, at no load', 'ILOAD out 0 0\nRA out f 10k\nRB f 0 1k\nE1 e 0 f 0 1', ['ILOAD']],
  ['a quiescent current at the input', 'R1 out 0 10\nIQ in 0 0.5', ['R1']],
  ['a step of current on top', 'RLOAD out 0 1k\nI1 out 0 2', ['RLOAD', 'I1']],
  ['a string of LEDs', 'D1 out a LED\nD2 a b LED\nRS b 0 0.5\n.MODEL LED D(IS=1f N=12 RS=1)', ['D1', 'D2']],
  ['a battery behind its resistance', 'RB out b 0.1\nVB b 0 23', ['VB']],
  ['a battery that charges beside it', 'RLOAD out 0 20\nRB out b 2\nVB b 0 21', ['RLOAD', 'VB']],
  ['a clamp in breakdown', 'DZ 0 out Z\nR1 out 0 5k\n.MODEL Z D(BV=20 RS=5)', ['R1']],
  ['a named load at the input', 'R1 out 0 10\nRLOAD in 0 6', ['R1', 'RLOAD']],
  ['a ballast that outdoes each LED', 'D1 out a LED\nD2 a b LED\nRB b 0 50\n.MODEL LED D(IS=1f N=6)', ['D1', 'D2']],
  ['a diode in series', 'D1 out a PN\nR1 a 0 10\n.MODEL PN D(IS=1f)', ['R1']],
  ['a sink between input and output', 'R1 out 0 10\nIQ out in 10m', ['R1']],
  ['a short, which the winding outdoes', 'R1 out 0 1u', ['R1']],
  [
    'a second output',
    'R1 out 0 10\nX2 in s s 0 d PWMSW PARAMS: FS=100k\nL2 s aux 1m\nC2 aux 0 10u\nR2 aux 0 30',
    ['R1', 'R2'],
  ],
])('the load, with %s', (_, more, loads) => {
  expect(rolesOf(boost(more))).toEqual({ sources: ['VIN'], loads });
});

test.each([
  ['a tie that a name breaks', 'R1 out 0 20\nRLOAD out 0 20', ['RLOAD'], /R1 counts as a loss/],
  ['a bleeder that outdoes the load', 'R1 out 0 1k\nRLOAD out 0 10k', ['R1', 'RLOAD'], /R1 counts as output/],
  ['a heavy resistor at the input', 'R1 out 0 10\nR2 in 0 6', ['R1'], /R2 counts as a loss/],
  ['a supply that is sensed', 'R1 out 0 10\nVCC c 0 12\nRC c 0 100\nE1 e 0 c 0 1', ['R1'], /VCC is left out/],
])('the roles are in doubt with %s', (_, more, loads, doubt) => {
  expect(rolesOf(boost(more))).toEqual({ sources: ['VIN'], loads, doubt: expect.stringMatching(doubt) });
});

test('a bias supply is an input, and what it feeds is a loss', () => {
  const { op, run } = runText(boost('R1 out 0 10\nVCC c 0 12\nIDRV c 0 25m'));
  const output = (24 / 1.04) ** 2 / 10;
  expect(op('efficiency')).toBeCloseTo((100 * output) / (1.04 * output + 0.3), 6);
  expect(rolesIn(run('op'))).toEqual({ sources: ['VCC', 'VIN'], loads: ['R1'] });
});

test('a sink across a negative supply is no load', () => {
  const stage = 'VD d 0 0.25\nX1 0 sw sw n d PWMSW PARAMS: FS=200k\nL1 sw out 47u\nC1 out n 47u';
  expect(rolesOf(`VIN 0 n 48\n${stage}\nR1 out n 6\nIQ 0 n 10m`).loads).toEqual(['R1']);
});

test('a bus between two stages is an output, and their quiescent currents are no loads', () => {
  const stage = 'VD d 0 0.5\nX1 i sw sw 0 d PWMSW PARAMS: FS=400k SYNC=1\nL1 sw o 22u\nC1 o 0 47u\nIQ i 0 8m';
  const deck = `VIN in 0 48\nXA in bus S\nXB bus out S\nR1 bus 0 60\nR2 out 0 2\n.SUBCKT S i o\n${stage}\n.ENDS`;
  expect(rolesOf(deck)).toEqual({ sources: ['VIN'], loads: ['R1', 'R2'] });
});

test('what one winding hands to another is no loss of a switched circuit', () => {
  const deck = `VIN in 0 100\nVD d 0 0.4\nLP in dr 1m Rser=1\nLS 0 s 10u\nK1 LP LS 1
X1 dr 0 out s d PWMSW PARAMS: FS=100k RON=1\nCO out 0 100u\nRLOAD out 0 2\n.op`;
  const { op, run } = runText(deck, { mode: 'switched' });
  const { losses } = run('op').power;
  expect(losses.find(({ part }) => part === 'LP').watts).toBeCloseTo(op('irms_t(x1)') ** 2, 4);
  expect(losses.find(({ part }) => part === 'LS')).toBeUndefined();
});

test('a motor without a capacitor is the load, and its freewheeling diode is not', () => {
  const deck = 'VIN in 0 24\nVD d 0 0.1\nX1 in sw sw 0 d PWMSW PARAMS: FS=20k VD=0.7\nL1 sw a 1m\nRM a 0 1\nRB in 0 1k';
  expect(rolesOf(deck).loads).toEqual(['RM']);
});

test('in a sweep that turns the flow round, source and load change places', () => {
  const { signal, run } = runText('V1 a 0 10\nR1 a b 1\nV2 b 0 10\n.DC V1 LIST 8 9 12.5 20');
  expect([...signal('dc', 'efficiency').values]).toEqual([80, 90, 80, 50].map((percent) => expect.closeTo(percent, 9)));
  expect(rolesIn(run('dc'))).toEqual({ sources: ['V2', 'V1'], loads: ['V1', 'V2'] });
});

describe('a power stage in a subcircuit', () => {
  test.each([
    ['the load', `VIN in 0 12\nXA in S\n.SUBCKT S in\n${STAGE}\nR1 out 0 10\n.ENDS`, ['VIN'], ['XA.R1']],
    ['the source', `R1 out 0 10\nXA out S\n.SUBCKT S out\nVIN in 0 12\n${STAGE}\n.ENDS`, ['XA.VIN'], ['R1']],
  ])('that holds %s keeps its losses, in every analysis', (_, deck, sources, loads) => {
    const { run, signal } = runText(`${deck}\n.PARAM K=1\n.OP\n.TRAN 1u 1m\n.DC PARAM K LIST 1 2`);
    for (const analysis of ['op', 'dc', 'tran']) {
      expect(signal(analysis, 'efficiency').values.at(-1)).toBeCloseTo(100 / 1.04, 6);
      expect(rolesIn(run(analysis))).toEqual({ sources, loads });
    }
    expect(run('tran').signals.filter(({ name }) => name.includes('xa.'))).toEqual([]);
  });
});

test.each([
  ['a subcircuit', 'X1 a b COIL\n.SUBCKT COIL a b\nL1 a m 1m\nR1 m b 1\n.ENDS'],
  ['a part with parasitics', 'L1 a b 1m Rser=1 Rpar=1g'],
])('what %s stores is no loss', (_, coil) => {
  const { signal } = runText(`V1 a 0 10\n${coil}\nR2 b 0 9\n.TRAN 1u 100u UIC`);
  for (const percent of signal('tran', 'efficiency').values.slice(-400)) expect(percent).toBeCloseTo(90, 3);
});

test.each(['efficiency', '100 - (100 - efficiency)'])('the mean of %s is a ratio of energies', (expression) => {
  // 1 A and then 3 A go through 1 Ω into 9 V, for equal times.
  const { circuit } = readText(`I1 0 a PULSE(1 3 1m 1n)\nR1 a b 1\nV1 b 0 9\n.TRAN 1u 3m
.MEAS TRAN eta AVG {${expression}} FROM=0.5m TO=1.5m`);
  const [{ value }] = measure(circuit.measurements, simulate(circuit).runs);
  expect(value).toBeCloseTo((100 * 9 * 4) / (9 * 4 + 1 + 9), 3);
});

test('a device’s loss is that of its RMS current, and the balance still closes', () => {
  const { op, run } = runText(`VIN in 0 12\nVD d 0 0.5\nX1 in sw sw 0 d PWMSW PARAMS: FS=100k RON=10m RD=20m SYNC=1
L1 sw out 10u\nC1 out 0 1m\nI1 out 0 1`);
  const meanSquare = 1 + 3 ** 2 / 12;
  expect(op('pcond_t(x1)')).toBeCloseTo(0.5 * 0.01 * meanSquare, 4);
  expect(op('pcond_d(x1)')).toBeCloseTo(0.5 * 0.02 * meanSquare, 4);
  const { input, output, losses, rippleEstimate } = run('op').power;
  expect(losses.reduce((sum, { watts }) => sum + watts, output)).toBeCloseTo(input, 12);
  expect(rippleEstimate).toEqual([{ part: 'X1', detail: 'ripple', watts: expect.closeTo(0.015 * 0.75, 4) }]);
});
