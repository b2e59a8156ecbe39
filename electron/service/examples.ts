import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import type { Design } from '../../solver/schematic/design.ts';
import { withSetting } from '../../solver/schematic/settings.ts';
import { designFromJson } from '../storage/design-json.ts';
import type { NewVariant } from '../storage/variants.ts';
import type { ExampleSummary } from './api.ts';
import { ServiceError } from './failure.ts';
import { EXAMPLES } from './locations.ts';

/** A variant is the example's design, or that of another file, with the settings applied. */
const variantSchema = z.object({
  name: z.string(),
  note: z.string().optional(),
  file: z.string().optional(),
  settings: z.record(z.string(), z.string()).default({}),
});

const indexSchema = z.array(
  z.object({
    id: z.string(),
    title: z.string(),
    summary: z.string(),
    group: z.string(),
    variants: z
      .array(variantSchema)
      .min(1)
      .prefault([{ name: 'base' }]),
  }),
);

const textOf = (file: string): string => readFileSync(join(EXAMPLES, file), 'utf8');
const readIndex = (): z.infer<typeof indexSchema> => indexSchema.parse(JSON.parse(textOf('index.json')));
const readExample = (file: string): Design => designFromJson(file, textOf(file));

export const listExamples = (): ExampleSummary[] =>
  readIndex().map(({ variants: _, ...example }) => ({ ...example, design: readExample(`${example.id}.json`) }));

export function exampleProject(id: string): { name: string; variants: NewVariant[] } {
  const example = readIndex().find((entry) => entry.id === id);
  if (!example) throw new ServiceError('invalid', `There is no example "${id}".`);
  const variants = example.variants.map(({ name, note, file = `${id}.json`, settings }) => ({
    name,
    note,
    design: Object.entries(settings).reduce(
      (design, [target, text]) => withSetting(design, target, text),
      readExample(file),
    ),
  }));
  return { name: example.title, variants };
}
