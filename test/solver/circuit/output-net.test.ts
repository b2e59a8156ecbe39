import { expect, it } from 'vitest';
import { outputTrace } from '../../../solver/circuit/output-net.ts';
import { deckDesign } from '../../../solver/schematic/deck-design.ts';
import { readDesign } from '../../../solver/schematic/read-design.ts';

const circuitOf = (lines: string) =>
  readDesign(deckDesign({ name: 'a.cir', text: `title\nV1 a 0 1\n${lines.replaceAll('; ', '\n')}\n` })).circuit;

it.each([
  ['its name, before the load', 'R1 a Vout 1; R2 Vout b 1; RLOAD b 0 1', 'v(vout)'],
  ['the load, before a capacitor', 'R1 a b 1; RLOAD 0 b 1; R2 a c 1; C1 c 0 1', 'v(b)'],
  ['both ends of a floating load', 'R1 a out 1; RLOAD out ret 1; R2 ret 0 1', 'v(out,ret)'],
  ['the last capacitor to ground', 'C1 a 0 1; R1 a b 1; C2 b 0 1; R2 b ampout 1; R3 ampout 0 1', 'v(b)'],
  ['the last resistor to ground', 'R1 a 0 1; R2 b 0 1; R3 a b 1', 'v(b)'],
  ['nothing, where nothing tells', 'I1 a 0 1', undefined],
])('guesses the output from %s', (_, lines, trace) => {
  expect(outputTrace(circuitOf(lines))).toBe(trace);
});

it('takes the load that it is told of, in any case', () => {
  expect(outputTrace(circuitOf('R1 a b 1; R2 b 0 1; R3 a c 1; RLOAD c 0 1'), ['r2'])).toBe('v(b)');
});
