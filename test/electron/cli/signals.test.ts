import { beforeAll, describe, expect, it } from 'vitest';
import { build } from '../../../electron/launch/build.ts';
import { deckDesign } from '../../../solver/schematic/deck-design.ts';
import { runDesign } from '../../../solver/tasks/run-design.ts';
import { workplace } from './workplace.ts';

beforeAll(() => build('node'), 120_000);

/** 8 V across 1 Ω, 1 Ω and 2 Ω: 2 A, with 6 V at the tap and 4 V at the output. */
const DECK = `chain
.SUBCKT PAIR a b
R1 a tap 1
R2 tap b 1
.ENDS
V1 in 0 8 AC 1
XA in out PAIR
RLOAD out 0 2
.OP
.DC V1 0 8 4
.AC DEC 1 1 10
.TRAN 1m
.SAVE V(in)
.MEAS TRAN drop AVG V(in,out)
.MEAS TRAN share AVG efficiency`;

describe('run --signals', () => {
  const run = (...words: string[]) => workplace({ 'a.cir': DECK }).voltsec('run', 'a.cir', '--signals', ...words);

  it('prints those alone in every analysis, inner ones too, and still measures', () => {
    const { runs, measurements } = JSON.parse(run(' V( XA:tap )  i(rload)', '--json').stdout);
    expect(runs.map(({ analysis }) => analysis).sort()).toEqual(['ac', 'dc', 'op', 'tran']);
    for (const { signals } of runs) expect(Object.keys(signals)).toEqual(['v(xa.tap)', 'i(rload)']);
    expect(runs.find(({ analysis }) => analysis === 'tran').signals['v(xa.tap)'].at(-1)).toBeCloseTo(6, 9);
    expect(measurements.map(({ value }) => value)).toEqual([expect.closeTo(4, 9), expect.closeTo(50, 9)]);
  });

  it('names the source and the load wherever it prints a power', () => {
    const { voltsec, runs } = workplace({ 'chain.cir': DECK });
    expect(runs('chain.cir', '--signals', 'efficiency')[0]).toMatchObject({ sources: ['V1'], loads: ['RLOAD'] });
    expect(voltsec('run', 'chain.cir').stdout).toContain('Power is taken from V1 to RLOAD.');
  });

  it('lists them all in the summary and in CSV', () => {
    const { stdout } = run('v(out)', '--signals', 'p(rload)');
    expect(stdout).toMatch(/p\(rload\) +8 W +8 W +8 W +8 W/);
    expect(stdout).not.toContain('v(in)');
    expect(run('v(out)', '--csv').stdout).toMatch(
      /^analysis,v1,frequency,time,v\(out\),re\(v\(out\)\),im\(v\(out\)\)\n/,
    );
  });

  it('stores nothing else in a transient but what is measured', () => {
    const design = deckDesign({ name: 'a.cir', text: DECK }, []);
    const { runs } = runDesign(design, { kind: 'tran', signals: ['i(xa.r1)'] }).result;
    const names = runs.find(({ analysis }) => analysis === 'tran').signals.map(({ name }) => name);
    expect(names.sort()).toEqual(['efficiency', 'i(xa.r1)', 'v(in)', 'v(out)']);
  });

  it.each([
    ['v(out) v(uot)', 1, 'v(uot): the circuit has no net "uot"'],
    ['i(xa.l1)', 1, 'the circuit has no part "xa.l1"'],
    ['v(in, out)', 1, 'v(in,out): ask for the voltage of each net'],
    ['duty(rload)', 1, 'no signal duty(rload) in the result of any analysis'],
    [' ', 2, "as in 'v(out) i(l1)'"],
  ])('refuses "%s"', (names, status, message) => {
    expect(run(names)).toMatchObject({ status, stderr: expect.stringContaining(message) });
  });
});

describe('--switched', () => {
  // The averaged switch node stands at D·12 V, and the switched one reaches 12 V.
  const BUCK = `buck
VIN in 0 12
VD d 0 0.5
X1 in sw sw 0 d PWMSW PARAMS: FS=100k
L1 sw out 100u
C1 out 0 10u
RLOAD out 0 2
.TRAN 100u`;
  const peakOf = (...words: string[]) => {
    const { stdout } = workplace({ 'a.cir': BUCK }).voltsec(...words, '--measure', 'peak=tran:max:v(sw)', '--json');
    const printed = JSON.parse(stdout);
    const { value, values } = (printed.variants?.[0] ?? printed).measurements.find(({ name }) => name === 'peak');
    return value ?? values;
  };

  it('compares the switched circuit', () => {
    expect(peakOf('compare', 'a.cir')).toBeCloseTo(6, 2);
    expect(peakOf('compare', 'a.cir', '--switched')).toBeCloseTo(12, 2);
  });

  it('studies the switched circuit', () => {
    const peaks = peakOf('study', 'a.cir', '--sweep', 'VIN=10,20', '--switched');
    expect(peaks).toEqual([expect.closeTo(10, 2), expect.closeTo(20, 2)]);
  });
});
