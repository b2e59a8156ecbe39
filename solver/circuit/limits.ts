import { type Refusal, refusal, type SourceLine } from './diagnostic.ts';

/** Far above real use. Past any of them a deck is refused, with the limit named. */
export const LIMITS = {
  /** Of a deck and all that it includes. */
  characters: 32_000_000,
  files: 1000,
  includeDepth: 20,
  statements: 500_000,
  /** With its continuation lines. */
  statementLength: 2_000_000,
  wordLength: 300,
  subcircuitDepth: 50,
  /** Of the flat circuit: each counts once per instance that holds it. */
  parts: 200_000,
  parameters: 200_000,
  /** Of a part's or net's name with its instances' names before it. */
  nameLength: 1000,
  /** Of one expression, and of all together, once functions are expanded. */
  expressionTerms: 20_000,
  deckTerms: 2_000_000,
  expressionDepth: 500,
  diagnostics: 200,
} as const;

/** Stops the reading: nothing after it could be trusted, or finished in time. */
export const pastLimit = (what: string, limit: number, unit: string, source?: SourceLine): Refusal =>
  refusal(`${what} more than ${limit.toLocaleString('en-US')} ${unit}, which is the limit.`, { source });
