import type { Analysis } from './analysis.ts';
import type { Circuit } from './circuit.ts';
import { refusal } from './diagnostic.ts';
import { pointsOf } from './ranges.ts';
import { Names } from './targets.ts';
import { type Settings, Values } from './values.ts';

const MAX_STEPS = 10_000;

/** Every combination of the stepped values, the outermost changing slowest. */
export function stepsOf(circuit: Circuit, { steps, source }: Analysis, settings: Settings): Settings[] {
  let combinations: Settings[] = [{}];
  for (const { target, range } of steps) {
    Names.of(circuit).target(target);
    const points = pointsOf(range, new Values(circuit, settings), `The step range of ${target}`, { source });
    if (combinations.length * points.length > MAX_STEPS) {
      throw refusal(`An analysis can have ${MAX_STEPS.toLocaleString('en')} steps at most.`, { source });
    }
    combinations = combinations.flatMap((outer) =>
      Array.from(points, (value) => ({ ...outer, [target.toLowerCase()]: value })),
    );
  }
  return combinations;
}
