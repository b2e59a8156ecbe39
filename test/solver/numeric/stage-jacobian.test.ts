import { expect, test } from 'vitest';
import { prepare } from '../../../solver/compile/prepare.ts';
import { cubicWeights, NODES, RADAU_RATES, WEIGHTS } from '../../../solver/numeric/collocation.ts';
import { gmres, ritzValues } from '../../../solver/numeric/krylov.ts';
import { StageJacobian } from '../../../solver/numeric/stage-jacobian.ts';
import { readText } from '../../support/decks.ts';

test('the nodes and weights integrate up to the fourth power', () => {
  for (let power = 0; power <= 4; power++) {
    expect(WEIGHTS.reduce((sum, weight, k) => sum + weight * NODES[k] ** power, 0)).toBeCloseTo(1 / (power + 1), 14);
  }
  const weights = cubicWeights(0.3, new Float64Array(6));
  const ofCube = (first) => NODES.reduce((sum, node, k) => sum + weights[first + k] * node ** 3, 0);
  expect([ofCube(0), ofCube(3)]).toEqual([expect.closeTo(0.027, 14), expect.closeTo(0.27, 14)]);
});

test.each([
  ['in loops', 1],
  ['in generated code', 5000],
])('the three stages are solved together %s', (_, uses) => {
  const deck = 'V1 a 0 1\nR1 a b 2\nL1 b c 1u\nL2 d 0 4u\nK1 L1 L2 0.9\nC1 c d 1u\nC2 c 0 2u\nG1 d 0 b c 0.3\nR2 d 0 5';
  const { system } = prepare(readText(`${deck}\n.OP`).circuit, {});
  const jacobian = new StageJacobian(system);
  const h = 1e-6;
  for (const stage of [0, 1, 2]) {
    system.load();
    for (const k of system.lu.values.keys()) system.lu.values[k] *= 1 + stage / 3;
    jacobian.takeStage(stage);
  }
  jacobian.choosePivots(h);
  for (let use = 0; use < uses; use++) expect(jacobian.factor(RADAU_RATES, h)).toBe(true);

  const wanted = jacobian.solution.map((_, k) => Math.sin(1 + k));
  const { rows, columns } = system.lu.pattern;
  for (const stage of [0, 1, 2]) {
    jacobian.resistive[stage].forEach((value, k) => {
      jacobian.rhs[3 * rows[k] + stage] += value * wanted[3 * columns[k] + stage];
    });
    system.reactive.entries.forEach((entry, k) => {
      const perStep = (jacobian.reactive[stage][k] / h) * wanted[3 * columns[entry] + stage];
      for (const row of [0, 1, 2]) jacobian.rhs[3 * rows[entry] + row] += RADAU_RATES[3 * row + stage] * perStep;
    });
  }
  jacobian.solve();
  for (const [k, value] of wanted.entries()) expect(jacobian.solution[k]).toBeCloseTo(value, 10);
});

test('Krylov methods solve a triangular system, and find its largest eigenvalue', () => {
  const size = 60;
  const times = (x) => x.map((value, k) => (k === 0 ? 3 : 1 + k / size) * value + 0.01 * (x[k + 1] ?? 0));
  const wanted = Float64Array.from({ length: size }, (_, k) => Math.cos(k));
  const found = gmres(times, times(wanted), 1e-12, size);
  for (const [k, value] of wanted.entries()) expect(found[k]).toBeCloseTo(value, 9);
  expect(ritzValues(times, size, 30).at(-1).re).toBeCloseTo(3, 8);
});
