import { expect, test } from 'vitest';
import { PatternBuilder } from '../../../solver/numeric/pattern-builder.ts';
import { SparseLu } from '../../../solver/numeric/sparse-lu.ts';
import { seeded } from '../../support/random.ts';

/** A shuffled diagonal, so that it has full structural rank, and a few more entries in each row. */
function randomPattern(size, random) {
  const pattern = new PatternBuilder(size);
  const columns = Array.from({ length: size }, (_, k) => [random.next(), k]).sort((a, b) => a[0] - b[0]);
  columns.forEach(([, column], row) => {
    pattern.entry(row, column);
    for (let k = 0; k < 2; k++) pattern.entry(row, Math.floor(random.next() * size));
  });
  return pattern;
}

/** The worst row's residual over the size of its terms. */
function backwardError(lu, rhs, width) {
  const { rows, columns } = lu.pattern;
  const at = (array, k) => [array[width * k], width === 2 ? array[2 * k + 1] : 0];
  const residuals = Array.from({ length: lu.pattern.size }, (_, row) => [...at(rhs, row), 0]);
  rows.forEach((row, k) => {
    const [[ar, ai], [xr, xi]] = [at(lu.values, k), at(lu.solution, columns[k])];
    residuals[row][0] -= ar * xr - ai * xi;
    residuals[row][1] -= ar * xi + ai * xr;
    residuals[row][2] += Math.hypot(ar, ai) * Math.hypot(xr, xi);
  });
  return Math.max(...residuals.map(([re, im, size]) => Math.hypot(re, im) / size));
}

test.each([
  [1, 12, 1500],
  [2, 12, 1500],
  [1, 300, 5],
  [2, 300, 5],
])('width %d, size %d: the residual stays small while the values drift', (width, size, rounds) => {
  const random = seeded(size + width);
  const lu = new SparseLu(randomPattern(size, random), width);
  const fresh = () => (random.next() - 0.5) * random.decades(1e-2, 1e2);
  lu.values.set(lu.values.map(fresh));
  for (let round = 0; round < rounds; round++) {
    lu.values[Math.floor(random.next() * lu.values.length)] = fresh();
    const rhs = lu.rhs.map(fresh);
    lu.rhs.set(rhs);
    expect(lu.factor()).toBe(true);
    lu.substitute();
    expect(backwardError(lu, rhs, width)).toBeLessThan(1e-7);
  }
});

function dense(rows) {
  const pattern = new PatternBuilder(rows.length);
  for (const row of rows.keys()) for (const column of rows.keys()) pattern.entry(row, column);
  const lu = new SparseLu(pattern);
  lu.values.set(rows.flat());
  return lu;
}

test('a pivot that has become zero is replaced', () => {
  const lu = dense([
    [2, 1],
    [1, 3],
  ]);
  expect(lu.factor()).toBe(true);
  expect(lu.determinantSign()).toBe(1);
  lu.values.set([0, 1, 1, 0]);
  lu.rhs.set([5, 7]);
  expect(lu.factor()).toBe(true);
  lu.substitute();
  expect([...lu.solution]).toEqual([7, 5]);
  expect(lu.determinantSign()).toBe(-1);
});

test('a singular matrix names a column that it does not determine', () => {
  const lu = dense([
    [1, 0, 2],
    [3, 0, 1],
    [1, 0, 1],
  ]);
  expect(lu.factor()).toBe(false);
  expect(lu.singularColumn).toBe(1);
});
