import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { designSchema } from '../../solver/schematic/design.ts';
import { readDesign } from '../../solver/schematic/read-design.ts';
import { withSetting } from '../../solver/schematic/settings.ts';
import { simulate } from '../../solver/simulate/simulate.ts';

const read = (file) => JSON.parse(readFileSync(new URL(`../../assets/examples/${file}`, import.meta.url), 'utf8'));

/** Every variant of every example. */
export const EXAMPLES = read('index.json').flatMap(({ id, title, variants = [{ name: 'base' }] }) =>
  variants.map(({ name, file = `${id}.json`, settings = {} }) => ({
    id,
    title,
    variant: name,
    design: Object.entries(settings).reduce(
      (design, [target, text]) => withSetting(design, target, text),
      designSchema.parse(read(file)),
    ),
  })),
);

/** The runs of one analysis of an example, each as its signals by name, with `axis`. */
export function runsOf(id, analysisId, variant?) {
  const { design } = EXAMPLES.find((example) => example.id === id && (variant ?? example.variant) === example.variant);
  const { circuit } = readDesign(design);
  const { kind } = circuit.analyses.find((analysis) => analysis.id === analysisId);
  return simulate(circuit, { analysisIds: [analysisId] })
    .runs.filter((run) => run.analysis === kind)
    .map(({ axis, signals }) => ({ axis, ...Object.fromEntries(signals.map((signal) => [signal.name, signal])) }));
}

export function operatingPointOf(id, variant?) {
  const [run] = runsOf(id, 'op', variant);
  return (signal) => run[signal].values[0];
}

export function expectNear(actual, expected, relative = 1e-6) {
  expect(Math.abs(actual - expected), `${actual} against ${expected}`).toBeLessThanOrEqual(
    relative * Math.abs(expected),
  );
}
