import { expect, test } from 'vitest';
import { findRoot } from '../../../solver/numeric/root.ts';

/** The root, and each x at which f was asked for. */
function search(f, low, high, derivative?) {
  const asked = [];
  const watched = (x) => {
    asked.push(x);
    return f(x);
  };
  const slope = derivative && (() => derivative(asked.at(-1) ?? high));
  const root = findRoot(watched, { low, high, atLow: f(low), atHigh: f(high) }, { absolute: 1e-12 }, slope);
  return { root, asked };
}

test.each([
  ['a rising function', (x) => x * x - 2, 0, 2, Math.SQRT2],
  ['a falling one', Math.cos, 0, 3, Math.PI / 2],
  ['one that is level on either side', (x) => Math.tanh(1e4 * (x - 0.3)), 0, 1, 0.3],
  ['a jump', (x) => (x > 0.7 ? 1 : -1), 0, 1, 0.7],
  ['an exponential', (x) => Math.exp(x) - 2, 0, 10, Math.LN2],
  ['a zero at the low end', (x) => x, 0, 1, 0],
  ['a zero at the high end', (x) => 1 - x, 0, 1, 1],
])('%s has its root found from within the bracket', (_, f, low, high, expected) => {
  const { root, asked } = search(f, low, high);
  expect(root).toBeCloseTo(expected, 11);
  expect(asked.filter((x) => x < low || x > high)).toEqual([]);
});

test('a smooth function takes a few steps, and fewer with its slope', () => {
  const f = (x) => x ** 3 - 5;
  const [secants, tangents] = [search(f, 1, 2), search(f, 1, 2, (x) => 3 * x * x)];
  expect(tangents.root).toBeCloseTo(Math.cbrt(5), 14);
  expect(secants.asked.length).toBeLessThan(8);
  expect(tangents.asked.length).toBeLessThan(secants.asked.length);
});

test('Newton’s steps that crawl down an exponential give way to bisection', () => {
  const { root, asked } = search((x) => Math.exp(x) - 2, 0, 500, Math.exp);
  expect(root).toBeCloseTo(Math.LN2, 11);
  expect(asked.length).toBeLessThan(40);
});

test('a secant through a huge value does not pass for convergence', () => {
  expect(search((x) => Math.exp(x) - 2, 0, 100).root).toBeCloseTo(Math.LN2, 11);
});
