import { afterEach, expect, test, vi } from 'vitest';
import { fingerprint } from '../../../solver/circuit/fingerprint.ts';
import { readText } from '../../support/decks.ts';

const DECK = `.PARAM RL=10
V1 in 0 PULSE(0 5 1u)
R1 in out {RL}
R2 out 0 20
L1 out 0 1m
L2 b 0 4m
K1 L1 L2 0.9
B1 c 0 V=2*V(out)
E1 e 0 out 0 3
X1 b HALF PARAMS: R=7
.SUBCKT HALF p PARAMS: R=1
R1 p mid {R}
R2 mid 0 5
.ENDS
.IC V(b)=1
.NODESET V(c)=2
.OPTIONS RELTOL=1e-8
.SAVE V(out)
.STEP PARAM RL LIST 1 2
.TRAN 1u 1m
.AC DEC 10 1 1k`;

function circuitOf(deck) {
  const { circuit, diagnostics } = readText(deck);
  expect(diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
  return circuit;
}
const transientOf = ({ analyses }) => analyses.find(({ kind }) => kind === 'tran').id;
const printOf = (circuit, mode = 'averaged') => fingerprint(circuit, transientOf(circuit), mode);
const ORIGINAL = circuitOf(DECK);

test.each([
  ['a parameter', 'RL=10', 'RL=11'],
  ['a value', 'out 0 20', 'out 0 21'],
  ['a waveform', '5 1u', '5 2u'],
  ['the wiring', 'R2 out 0', 'R2 in 0'],
  ['the order of two pins', 'L2 b 0', 'L2 0 b'],
  ['a part’s name, which its signals bear', 'R2 out', 'R3 out'],
  ['a formula', '2*V(out)', '2*V(in)'],
  ['a coupling', 'L2 0.9', 'L2 0.8'],
  ['an instance’s parameter', 'R=7', 'R=8'],
  ['a value in a subcircuit', 'mid 0 5', 'mid 0 6'],
  ['the wiring in a subcircuit', 'R2 mid 0', 'R2 mid p'],
  ['an initial condition', 'V(b)=1', 'V(b)=2'],
  ['a nodeset', 'V(c)=2', 'V(c)=3'],
  ['the tolerance', '1e-8', '1e-9'],
  ['what is saved', '.SAVE V(out)', '.SAVE V(in)'],
  ['a step', 'LIST 1 2', 'LIST 1 3'],
  ['the analysis', '1u 1m', '1u 2m'],
  ['how it starts', '1u 1m', '1u 1m UIC'],
])('a result is stale after a change of %s', (_, from, to) => {
  expect(printOf(circuitOf(DECK.replace(from, to)))).not.toBe(printOf(ORIGINAL));
});

test('a result is stale for another type of part, other loads, another mode, or a field that circuits may gain', () => {
  const capacitor = circuitOf('V1 a 0 1\nC1 a 0 1').parts.find(({ name }) => name === 'C1').definition;
  const parts = ORIGINAL.parts.map((part) => (part.name === 'R2' ? { ...part, definition: capacitor } : part));
  const changes = [{}, { parts }, { loads: ['R1'] }, { loads: ['R2'] }, { temperature: 85 }];
  const prints = [...changes.map((change) => printOf({ ...ORIGINAL, ...change })), printOf(ORIGINAL, 'switched')];
  expect(new Set(prints).size).toBe(prints.length);
});

test.each([
  ['a comment that moves every line', '.PARAM', '* note\n.PARAM'],
  ['the order of the parts', 'R2 out 0 20\nL1 out 0 1m', 'L1 out 0 1m\nR2 out 0 20'],
  ['another analysis', '1 1k', '1 2k'],
  ['a measurement', '.AC', '.MEAS TRAN top MAX V(out)\n.AC'],
])('a result stays fresh after %s', (_, from, to) => {
  expect(printOf({ ...circuitOf(DECK.replace(from, to)), title: 'another' })).toBe(printOf(ORIGINAL));
});

afterEach(() => vi.unstubAllGlobals());

test('the results of another solver are stale', async () => {
  vi.stubGlobal('SOLVER_HASH', 'another');
  vi.resetModules();
  const other = await import('../../../solver/circuit/fingerprint.ts');
  expect(other.fingerprint(ORIGINAL, transientOf(ORIGINAL), 'averaged')).not.toBe(printOf(ORIGINAL));
});
