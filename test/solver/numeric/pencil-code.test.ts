import { expect, test } from 'vitest';
import { PatternBuilder } from '../../../solver/numeric/pattern-builder.ts';
import { pencilRoutines } from '../../../solver/numeric/pencil-code.ts';
import { choosePivots } from '../../../solver/numeric/pivot-order.ts';
import { SparseLu } from '../../../solver/numeric/sparse-lu.ts';
import { seeded } from '../../support/random.ts';

function randomPencil(random, size) {
  const pattern = new PatternBuilder(size);
  for (let row = 0; row < size; row++) {
    pattern.entry(row, (row + 3) % size);
    for (let k = 0; k < 2; k++) pattern.entry(row, Math.floor(random.next() * size));
  }
  const G = Float64Array.from(pattern.rows, () => random.between(-2, 2));
  const C = G.map(() => (random.next() < 0.3 ? random.between(-1, 1) : 0));
  return { pattern, G, C };
}

// A study's numbers must not depend on which of its threads has generated the code already.
test.each(Array.from({ length: 20 }, (_, seed) => seed))('pencil %i has the very answers of the complex LU', (seed) => {
  const random = seeded(seed);
  const { pattern, G, C } = randomPencil(random, 8);
  const lu = new SparseLu(pattern, 2);
  const factorAt = (omega) => {
    lu.values.set([...G].flatMap((g, k) => [g, omega * C[k]]));
    expect(lu.factor()).toBe(true);
  };
  while (!lu.provenPlan) factorAt(1);
  const problem = { G, C, sources: [[2, -1]], wanted: [0, 5], answers: new Float64Array(4) };
  const routines = pencilRoutines(problem, lu.provenPlan.order, lu.provenPlan.arrays.weights);
  for (const omega of [0.5, 1.3, 2]) {
    G[0] *= 1.1;
    routines.update();
    expect(routines.solve(omega)).toBe(true);
    factorAt(omega);
    lu.rhs.fill(0)[4] = -1;
    lu.substitute();
    expect([...problem.answers].map((value) => value + 0)).toEqual([0, 1, 10, 11].map((k) => lu.solution[k] + 0));
  }
});

test('a pivot that vanishes is told', () => {
  const pattern = new PatternBuilder(1);
  pattern.entry(0, 0);
  const { elimination } = choosePivots(pattern, Float64Array.of(0, 1), 2);
  const [G, C, answers] = [Float64Array.of(0), Float64Array.of(2), new Float64Array(2)];
  const routines = pencilRoutines({ G, C, sources: [[0, 1]], wanted: [0], answers }, elimination, new Float64Array(0));
  routines.update();
  expect(routines.solve(0.25)).toBe(true);
  expect(answers[1]).toBe(-2);
  expect(routines.solve(0)).toBe(false);
});
