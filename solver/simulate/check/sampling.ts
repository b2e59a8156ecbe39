import { collecting } from '../../circuit/check.ts';
import type { Circuit } from '../../circuit/circuit.ts';
import { Names } from '../../circuit/targets.ts';
import type { Settings, Values } from '../../circuit/values.ts';
import { named } from '../../expression/expr.ts';

/** The values that the circuit itself gives to some targets. NaN for one that it leaves open. */
export function nominalOf(values: Values, circuit: Circuit, targets: readonly string[]): Settings {
  const givenTo = (name: string): number => {
    const target = Names.of(circuit).target(name);
    if ('parameter' in target) return values.number(named(target.parameter), name);
    return values.part(target.part).numbers[target.definition.name];
  };
  return Object.fromEntries(targets.map((name) => [name, collecting([], () => givenTo(name)) ?? Number.NaN]));
}

/**
 * The indices of the point nearest to the nominal one, and then of the corners of a grid; or of all, if they are `few`.
 * The middle of a target's range stands in for a nominal value that lies outside it.
 */
export function nominalAndExtremes(points: readonly Settings[], nominal: Settings, few: number): number[] {
  if (points.length <= few) return [...points.keys()];
  const ranges = Object.keys(nominal).map((target) => {
    const sorted = Float64Array.from(points, (point) => point[target]).sort();
    const [low, high] = [sorted[0], sorted[sorted.length - 1]];
    const centre = nominal[target] >= low && nominal[target] <= high ? nominal[target] : sorted[sorted.length >> 1];
    return { target, low, high, centre };
  });
  const distances = points.map((point) =>
    ranges.reduce(
      (sum, { target, low, high, centre }) => sum + (Math.abs(point[target] - centre) / (high - low) || 0),
      0,
    ),
  );
  const nearest = distances.reduce((best, distance, k) => (distance < distances[best] ? k : best), 0);
  const corners = [...points.keys()].filter((k) =>
    ranges.every(({ target, low, high }) => [low, high].includes(points[k][target])),
  );
  return [...new Set([nearest, ...corners])];
}
