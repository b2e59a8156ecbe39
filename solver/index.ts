import type { Circuit } from './circuit/circuit.ts';
import { type Diagnostic, error, hasErrors, Refusal } from './circuit/diagnostic.ts';
import { deckDesign } from './schematic/deck-design.ts';
import { type Design, designSchema } from './schematic/design.ts';
import { readDesign } from './schematic/read-design.ts';

// The solver as a library. What is exported here is public, and has to keep working.

export { type Result, type Run, type RunMode, type Signal, signalNamed } from './analyses/result.ts';
export { type SimulateOptions, simulate } from './analyses/simulate.ts';
export { type Circuit, type Diagnostic, Refusal };

export interface Loaded {
  readonly circuit: Circuit;
  /** Warnings and notes. */
  readonly diagnostics: readonly Diagnostic[];
}

function load(design: Design): Loaded {
  const { circuit, diagnostics } = readDesign(design);
  if (hasErrors(diagnostics)) throw new Refusal(...diagnostics.filter(({ severity }) => severity === 'error'));
  return { circuit, diagnostics };
}

/** `includes` holds the texts that `.LIB` and `.INC` name. Throws a `Refusal` that lists the deck's errors. */
export function loadDeck(text: string, includes: Readonly<Record<string, string>> = {}): Loaded {
  const libraries = Object.entries(includes).map(([name, text]) => ({ name, text }));
  return load(deckDesign({ name: 'deck', text }, libraries));
}

/** Takes the parsed JSON of a design file. Throws a `Refusal` that lists its errors. */
export function loadDesign(json: unknown): Loaded {
  const parsed = designSchema.safeParse(json);
  if (parsed.success) return load(parsed.data);
  throw new Refusal(
    ...parsed.error.issues.slice(0, 20).map(({ path, message }) => error(`${path.join('.')}: ${message}`)),
  );
}
