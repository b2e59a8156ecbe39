import type { Expr } from '../expression/expr.ts';
import { ANALYSES, type Entry, type Field, type FieldType } from './analysis-table.ts';
import type { SourceLine } from './diagnostic.ts';

/** The values that a sweep takes. `points` counts per decade or octave, or in all. */
export type Range =
  | { readonly scale: 'list'; readonly values: readonly Expr[] }
  | { readonly scale: 'step'; readonly from: Expr; readonly to: Expr; readonly step: Expr }
  | { readonly scale: 'linear' | 'decade' | 'octave'; readonly from: Expr; readonly to: Expr; readonly points: Expr };

/** A parameter (`RLOAD`), a part's main value (`VIN`, `C1`) or a part's parameter (`X1.RON`), and its values. */
export interface Sweep {
  readonly target: string;
  readonly range: Range;
}

interface Common {
  /** Stable within a design: results are stored under it. */
  readonly id: string;
  /** Outermost first. */
  readonly steps: readonly Sweep[];
  readonly source?: SourceLine;
  /** An operating point that the file does not ask for: it is run only by its id. */
  readonly implicit?: boolean;
  /** The signals inside subcircuits that it is asked for. An operating point has them all anyway. */
  readonly probes?: readonly string[];
}

/** What a field of each type holds, once it is read. */
interface FieldValues {
  sweep: Sweep;
  frequencies: Range;
  time: Expr;
  start: boolean;
  source: string;
  probe: string;
  output: Expr;
  signals: readonly string[];
}

export type AnalysisKind = keyof typeof ANALYSES;
type ValuesByType = Record<FieldType, unknown>;
type FieldsOf<Kind extends AnalysisKind> = (typeof ANALYSES)[Kind]['fields'];
type NamesWith<Fields, Trait> = { [Name in keyof Fields]: Fields[Name] extends Trait ? Name : never }[keyof Fields];
type Filled<Fields, Values extends ValuesByType> = {
  -readonly [Name in keyof Fields]: Fields[Name] extends Field ? Values[Fields[Name]['type']] : never;
};
type Settings<Fields, Values extends ValuesByType> = Partial<Filled<Fields, Values>> &
  Omit<Filled<Fields, Values>, NamesWith<Fields, { ifAbsent: string }>>;

/** A union over the table: each kind with its fields, but for those like `Without`. `Values` says what they hold. */
export type KindAndSettings<Values extends ValuesByType = FieldValues, Without = never> = {
  [Kind in AnalysisKind]: { kind: Kind } & Settings<Omit<FieldsOf<Kind>, NamesWith<FieldsOf<Kind>, Without>>, Values>;
}[AnalysisKind];

export type Analysis = Common & Readonly<KindAndSettings>;
export type AnalysisOf<Kind extends AnalysisKind> = Extract<Analysis, { kind: Kind }>;

export const ANALYSIS_KINDS = Object.keys(ANALYSES) as AnalysisKind[];
export const EXPORTED_KINDS = ANALYSIS_KINDS.filter((kind) => ANALYSES[kind].exportedAs);

/** A field with its name and its value in one analysis. Its `type` tells the type of the value. */
export type Setting<Values extends ValuesByType = FieldValues> = {
  [Type in FieldType]: Field & { readonly name: string; readonly type: Type; readonly value: Values[Type] | undefined };
}[FieldType];

/** All of an analysis's settings, or those of these names. */
export function settingsOf<Values extends ValuesByType = FieldValues>(
  analysis: { readonly kind: AnalysisKind },
  names?: readonly string[],
): Setting<Values>[] {
  const { fields }: Entry = ANALYSES[analysis.kind];
  return (names ?? Object.keys(fields)).map((name) => ({ ...fields[name], name, value: Reflect.get(analysis, name) }));
}

/** Whether its result runs along a swept value, frequency or time. */
export const hasAxis = (kind: AnalysisKind): boolean =>
  settingsOf({ kind }).some(({ type }) => type === 'sweep' || type === 'frequencies' || type === 'time');
