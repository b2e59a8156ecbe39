import type { Expr } from '../expression/expr.ts';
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
}

export type Analysis = Common &
  (
    | { readonly kind: 'op' }
    | { readonly kind: 'dc'; readonly sweep: Sweep }
    /** With `input`, that source alone gets AC 1; otherwise every source has its own AC value. */
    | { readonly kind: 'ac'; readonly frequencies: Range; readonly input?: string }
    | {
        readonly kind: 'tran';
        readonly stop: Expr;
        /** Nothing is stored before this time. */
        readonly start?: Expr;
        /** SPICE's print step: the default edge of a pulse, and no limit on the step. */
        readonly printStep?: Expr;
        readonly maxStep?: Expr;
        /** Start from the initial conditions (UIC), not from the operating point. */
        readonly fromInitialConditions: boolean;
        /** The lower-case signals to keep, in place of the circuit's choice. */
        readonly saved?: readonly string[];
      }
    /** `output` is V(net), V(net, net) or I(part); `input` names a source. */
    | { readonly kind: 'tf'; readonly output: Expr; readonly input: string }
    /** With `output` and `input`, also the closed loop's impedances and line rejection. */
    | {
        readonly kind: 'loop';
        readonly probe: string;
        readonly frequencies: Range;
        readonly output?: Expr;
        readonly input?: string;
      }
    /** Poles of the circuit, and zeros from `input` to `output`. */
    | { readonly kind: 'pz'; readonly output: Expr; readonly input: string }
  );

export type AnalysisKind = Analysis['kind'];
export type AnalysisOf<Kind extends AnalysisKind> = Extract<Analysis, { kind: Kind }>;
