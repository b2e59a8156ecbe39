import * as voltsec from 'voltsec';

// A program written against the types of version 0.1.0. It is only compiled, against the built library.

type Kind = 'op' | 'dc' | 'ac' | 'tran' | 'tf' | 'loop' | 'pz';
type RunMode = 'averaged' | 'switched' | 'verify';
type Numbers = Readonly<Record<string, number>>;

interface Signal {
  readonly name: string;
  readonly unit: string;
  readonly values: Float64Array;
  readonly imaginary?: Float64Array;
}

type PowerItems = readonly { readonly part: string; readonly detail?: string; readonly watts: number }[];

interface Run<Kinds> {
  readonly analysis: Kinds | 'period';
  readonly analysisId: string;
  readonly switched?: boolean;
  readonly step?: Numbers;
  readonly axis?: Signal & { readonly logarithmic?: boolean };
  readonly signals: readonly Signal[];
  readonly power?: {
    readonly input: number;
    readonly output: number;
    readonly sources: PowerItems;
    readonly loads: PowerItems;
    readonly losses: PowerItems;
    readonly rippleEstimate: PowerItems;
  };
  readonly found?: Readonly<Record<string, Numbers>>;
  readonly caution?: string;
}

interface Diagnostic {
  readonly severity: 'error' | 'warning' | 'note';
  readonly message: string;
  readonly parts?: readonly string[];
  readonly nets?: readonly string[];
  readonly source?: { readonly file?: string; readonly line: number };
}

interface Result<Kinds> {
  readonly runs: readonly Run<Kinds>[];
  readonly diagnostics: readonly Diagnostic[];
  readonly verification?: readonly {
    readonly signal: string;
    readonly unit: string;
    readonly step?: Numbers;
    readonly averaged: number;
    readonly mean: number;
    readonly ripple: number;
    readonly error?: number;
  }[];
}

interface Circuit<Kinds> {
  readonly title: string;
  readonly analyses: readonly { readonly id: string; readonly kind: Kinds }[];
}

interface Loaded<Kinds> {
  readonly circuit: Circuit<Kinds>;
  readonly diagnostics: readonly Diagnostic[];
}

interface SimulateOptions {
  readonly analysisIds?: readonly string[];
  readonly mode?: RunMode;
  readonly settings?: Numbers;
  readonly onProgress?: (fraction: number) => void;
}

interface Released<Kinds> {
  circuit: Circuit<Kinds>;
  diagnostic: Diagnostic;
  loaded: Loaded<Kinds>;
  options: SimulateOptions;
  result: Result<Kinds>;
  run: Run<Kinds>;
  mode: RunMode;
  signal: Signal;
}

interface Current {
  circuit: voltsec.Circuit;
  diagnostic: voltsec.Diagnostic;
  loaded: voltsec.Loaded;
  options: voltsec.SimulateOptions;
  result: voltsec.Result;
  run: voltsec.Run;
  mode: voltsec.RunMode;
  signal: voltsec.Signal;
}

/** With every optional field required, so that one that has gone is noticed. */
type Whole<T> = T extends Float64Array | ((...args: never) => unknown) ? T : { [Key in keyof T]-?: Whole<T[Key]> };

/** What a program reads is still there. There may be further kinds of analysis. */
export const read = (current: Current): Released<string> => current;
export const readOptional = (current: Whole<Current>): Whole<Released<string>> => current;
/** What a program makes is still accepted: no field has become required. */
export const made = (released: Released<Kind>): Current => released;

/** `any`, as from an import that the declarations cannot resolve, would pass all of the above. */
type HoldsAny<T> = 0 extends 1 & T
  ? true
  : T extends Float64Array | string | number | boolean | undefined | ((...args: never) => unknown)
    ? never
    : T extends readonly (infer Item)[]
      ? HoldsAny<Item>
      : { [Key in keyof T]-?: HoldsAny<T[Key]> }[keyof T];
export const typed = (found: HoldsAny<Current>): never => found;

export const functions: {
  loadDeck: (text: string, includes?: Readonly<Record<string, string>>) => voltsec.Loaded;
  loadDesign: (json: unknown) => voltsec.Loaded;
  simulate: (circuit: Circuit<Kind>, options?: SimulateOptions) => voltsec.Result;
  signalNamed: (run: Run<Kind>, name: string) => voltsec.Signal | undefined;
  Refusal: new (...diagnostics: Diagnostic[]) => Error & { readonly diagnostics: readonly Diagnostic[] };
} = voltsec;

export const shortestCalls = (): voltsec.Result => voltsec.simulate(voltsec.loadDeck('').circuit);
export const diagnosticsOf = (refusal: voltsec.Refusal): readonly Diagnostic[] => refusal.diagnostics;
