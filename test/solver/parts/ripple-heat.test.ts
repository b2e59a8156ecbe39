import { expect, test } from 'vitest';
import { relativeError, runText } from '../../support/decks.ts';

test('a junction in boundary conduction has the heat of its triangular current', () => {
  const { op } = runText(`VIN in 0 12\nL1 in sw 50u\nVOUT out 0 36\nVC c 0 3\nVA a 0 12\nVB b 0 -24
    X1 sw 0 out 0 c a b BCMSW PARAMS: RON=10m RD=20m RTH=1k RTHD=500\n.OP`);
  const meanSquare = 3 ** 2 / 3;
  expect(relativeError(op('tj_t(x1)') - 25, 1000 * 0.01 * meanSquare * (2 / 3))).toBeLessThan(0.005);
  expect(relativeError(op('tj_d(x1)') - 25, 500 * 0.02 * meanSquare * (1 / 3))).toBeLessThan(0.005);
});

test.each(['PWMSW PARAMS: RON=1m', 'IGBTDTS PARAMS: RIGBT=1m'])(
  'so has that of %s in discontinuous conduction',
  (block) => {
    const { op } = runText(`VIN in 0 12\nL1 in sw 4u\nVOUT out 0 36\nVD d 0 0.1
    X1 sw 0 out sw d ${block} FS=100k RD=2m RTH=100k RTHD=100k\n.OP`);
    // The current rises to 3 A in a tenth of the period, and falls in a twentieth.
    const meanSquare = 3 ** 2 / 3;
    expect(relativeError(op('tj_t(x1)') - 25, 1e5 * 0.001 * meanSquare * 0.1)).toBeLessThan(0.005);
    expect(relativeError(op('tj_d(x1)') - 25, 1e5 * 0.002 * meanSquare * 0.05)).toBeLessThan(0.005);
  },
);

test('a synchronous switch without an inductor has the heat of its mean current', () => {
  const { op } = runText(
    'VIN in 0 12\nI1 sw 0 2\nVD d 0 0.5\nX1 in sw sw 0 d PWMSW PARAMS: FS=100k RON=0.1 SYNC=1 RTH=10',
  );
  expect(op('tj_t(x1)')).toBeCloseTo(25 + 10 * 0.5 * 0.1 * 2 ** 2, 8);
});
