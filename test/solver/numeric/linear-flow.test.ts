import fc from 'fast-check';
import { expect, test } from 'vitest';
import { LinearFlow } from '../../../solver/numeric/linear-flow.ts';

test('a forced, damped rotation follows its closed form for any step, repeated or not', () => {
  const decades = (low, high) => fc.double({ min: low, max: high, noNaN: true }).map((power) => 10 ** power);
  const property = fc.property(decades(-3, 2), decades(-3, 2), decades(-6, 0.5), (decay, omega, h) => {
    // It turns about (1, 0).
    const flow = new LinearFlow(Float64Array.of(-decay, -omega, decay, omega, -decay, -omega, 0, 0, 0), 3, 1);
    const to = new Float64Array(3);
    for (let use = 0; use < 5; use++) {
      flow.repeat(Float64Array.of(2, 0, 1), h, to);
      expect(to[0]).toBeCloseTo(1 + Math.exp(-decay * h) * Math.cos(omega * h), 12);
      expect(to[1]).toBeCloseTo(Math.exp(-decay * h) * Math.sin(omega * h), 12);
    }
  });
  fc.assert(property, { seed: 1 });
});

test('a slow mode keeps its precision beside one that is 1e15 times as fast', () => {
  const flow = new LinearFlow(Float64Array.of(-1e-3, 0, 0, 1e12, -1e12, 0, 0, 0, 0), 3, 1);
  const z = Float64Array.of(1, 0, 1);
  flow.advance(z, 0.7, z);
  expect(z[0]).toBeCloseTo(Math.exp(-0.7e-3), 14);
  expect(z[1]).toBeCloseTo(Math.exp(-0.7e-3), 13);
});
