/** A place in a deck. `file` is absent for the deck itself. */
export interface SourceLine {
  readonly file?: string;
  readonly line: number;
}

/** A user's mistake or a remark, as a value that points at what it is about. An exception means a bug. */
export interface Diagnostic {
  readonly severity: 'error' | 'warning' | 'note';
  /** A plain sentence that names the part or net itself. */
  readonly message: string;
  /** Names of the parts and nets to highlight. */
  readonly parts?: readonly string[];
  readonly nets?: readonly string[];
  readonly source?: SourceLine;
  /** The model that would answer what was asked, which the window offers to change to. */
  readonly offer?: 'switched';
}

export type Culprits = Pick<Diagnostic, 'parts' | 'nets' | 'source'>;

export const error = (message: string, at: Culprits = {}): Diagnostic => ({ severity: 'error', message, ...at });
export const warning = (message: string, at: Culprits = {}): Diagnostic => ({ severity: 'warning', message, ...at });
export const note = (message: string, at: Culprits = {}): Diagnostic => ({ severity: 'note', message, ...at });

export const hasErrors = (diagnostics: readonly Diagnostic[]): boolean =>
  diagnostics.some((diagnostic) => diagnostic.severity === 'error');

export const firstError = (diagnostics: readonly Diagnostic[] = []): Diagnostic | undefined =>
  diagnostics.find(({ severity }) => severity === 'error');

/** Carries diagnostics out of deep code. Every entry point catches it and returns them as values. */
export class Refusal extends Error {
  readonly diagnostics: readonly Diagnostic[];

  constructor(...diagnostics: Diagnostic[]) {
    super(diagnostics.map((diagnostic) => diagnostic.message).join('\n'));
    this.diagnostics = diagnostics;
  }
}

export const refusal = (message: string, at?: Culprits): Refusal => new Refusal(error(message, at));

/** "R1", "R1 and R2", "R1, R2 and R3"; a long list is cut short. */
export function listed(names: readonly string[]): string {
  if (names.length > 6) return `${names.slice(0, 5).join(', ')} and ${names.length - 5} more`;
  return names.length < 2 ? names.join('') : `${names.slice(0, -1).join(', ')} and ${names.at(-1)}`;
}
