import { afterEach, expect, test, vi } from 'vitest';
import { runText } from '../../support/decks.ts';

afterEach(() => vi.unstubAllGlobals());

function recordGeneratedCode() {
  const sources = [];
  const construct = (Original, args) => {
    sources.push(args.at(-1));
    return new Original(...args);
  };
  vi.stubGlobal('Function', new Proxy(Function, { construct }));
  return sources;
}

const deck = (ohms) => `.PARAM Zq1=2
VZq2 Zq3 0 SIN(1 1 1k) AC 1
RZq4 Zq3 Zq5 ${ohms}
CZq6 Zq5 0 1u
BZq7 Zq8 0 V=Zq1*V(Zq5)*I(RZq4)
.AC DEC 200 1 1meg
.TRAN 1u 5m`;

test('no name from a file reaches generated code, and new values need no new code', () => {
  const sources = recordGeneratedCode();
  expect(runText(deck('1k')).diagnostics).toEqual([]);
  expect(sources.length).toBeGreaterThan(5);
  expect(sources.join()).not.toMatch(/zq/i);
  sources.length = 0;
  expect(runText(deck('1.1k')).diagnostics).toEqual([]);
  expect(sources).toEqual([]);
});

test('a ladder of 2,000 resistors divides as it should', () => {
  const rungs = Array.from({ length: 2000 }, (_, k) => `R${k} n${k} ${k === 1999 ? 0 : `n${k + 1}`} 1`);
  expect(runText(`V1 n0 0 2000\n${rungs.join('\n')}`).op('v(n1500)')).toBeCloseTo(500, 7);
});
