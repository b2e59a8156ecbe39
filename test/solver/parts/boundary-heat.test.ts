import { expect, test } from 'vitest';
import { relativeError, runText } from '../../support/decks.ts';

test('a junction in boundary conduction has the heat of its triangular current', () => {
  const { op } = runText(`VIN in 0 12\nL1 in sw 50u\nVOUT out 0 36\nVC c 0 3\nVA a 0 12\nVB b 0 -24
    X1 sw 0 out 0 c a b BCMSW PARAMS: RON=10m RD=20m RTH=1k RTHD=500\n.OP`);
  const meanSquare = 3 ** 2 / 3;
  expect(relativeError(op('tj_t(x1)') - 25, 1000 * 0.01 * meanSquare * (2 / 3))).toBeLessThan(0.005);
  expect(relativeError(op('tj_d(x1)') - 25, 500 * 0.02 * meanSquare * (1 / 3))).toBeLessThan(0.005);
});
