import { expect, test } from 'vitest';
import { gaussJordan, solveDense } from '../../../solver/numeric/gauss-jordan.ts';

test('equations in very different units are solved', () => {
  const [x, y] = solveDense(Float64Array.of(1e-20, 1e-18, 3e-20, 1e9, -1e11, -1e9), 2);
  expect(x).toBeCloseTo(1, 14);
  expect(y).toBeCloseTo(0.02, 14);
});

test('a row that cancels to rounding leaves an unknown free, and one that is merely small does not', () => {
  expect([...gaussJordan(Float64Array.of(0.1, 0.3, 0.1 * 7, 2.1), 2, 2)]).toContain(-1);
  expect([...gaussJordan(Float64Array.of(1, 0, 1, 1e-30), 2, 2)]).not.toContain(-1);
});
