import { expect, test } from 'vitest';
import { provesDecay } from '../../../solver/numeric/decay.ts';
import { seeded } from '../../support/random.ts';
import { times } from '../control/decks.ts';

/** The companion matrix of up to three pairs of poles near 1 rad/s, with these dampings. */
function withDampings(draw, dampings) {
  const pairs = dampings.map((damping) => {
    const omega = draw.decades(0.03, 30);
    return [1, 2 * damping * omega, omega ** 2];
  });
  const [, ...coefficients] = pairs.reduce(times);
  return coefficients.map((value, row) => coefficients.map((_, k) => (k === 0 ? -value : Number(k === row + 1))));
}

test('proves damped systems stable, and never one with a pole on or beyond the axis', () => {
  for (let seed = 0; seed < 300; seed++) {
    const draw = seeded(seed);
    const damped = Array.from({ length: seed % 3 }, () => draw.decades(0.05, 3));
    expect(provesDecay(withDampings(draw, [...damped, 0.5])), `seed ${seed}`).toBe(true);
    expect(provesDecay(withDampings(draw, [...damped, -draw.loss(1e-7, 2)])), `seed ${seed}`).toBe(false);
  }
});
