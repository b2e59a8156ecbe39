import type { AnalysisKind } from '../circuit/analysis.ts';
import type { Diagnostic } from '../circuit/diagnostic.ts';

/**
 * Names are lower case: `v(net)`, `i(part)`, `p(part)` for the power that it absorbs, a block's readouts such as
 * `duty(x1)`, and `pin`, `pout`, `ploss` and `efficiency` (in %) for the whole circuit. Values are finite.
 */
export interface Signal {
  readonly name: string;
  readonly unit: string;
  /** One value per point of the axis, or a single one. The real part, where there is an imaginary one. */
  readonly values: Float64Array;
  readonly imaginary?: Float64Array;
  /** Of `pin`, `pout`, `ploss` and `efficiency`: the parts that were taken as sources, and as loads, and any doubt of that. */
  readonly roles?: { readonly sources: readonly string[]; readonly loads: readonly string[]; readonly doubt?: string };
  /** Of `efficiency` through time: it is 100·part/whole, and its mean over a window is the ratio of their integrals. */
  readonly ratio?: { readonly part: Float64Array; readonly whole: Float64Array };
}

export type ComplexSignal = Signal & { readonly imaginary: Float64Array };

export interface PowerItem {
  readonly part: string;
  /** Which of the part's losses, where it has several: "transistor conduction". */
  readonly detail?: string;
  readonly watts: number;
}

/** input = output + the sum of the losses. */
export interface PowerBalance {
  readonly input: number;
  readonly output: number;
  readonly sources: readonly PowerItem[];
  readonly loads: readonly PowerItem[];
  readonly losses: readonly PowerItem[];
  /** Loss from current ripple, which averaging leaves out: an estimate, and no part of the balance. */
  readonly rippleEstimate: readonly PowerItem[];
}

/** A signal whose averaged value is not the switched circuit's. `stable` is 1 or 0. */
export interface CheckRow {
  readonly signal: string;
  readonly unit: string;
  readonly averaged: number;
  readonly switched: number;
}

/** The verdict on an averaged result, held against the switched circuit's steady state. */
export interface Check {
  readonly status: 'agrees' | 'differs' | 'unchecked';
  /** In sentences: the likely cause of `differs`, why it is `unchecked`, or a reservation to `agrees`. */
  readonly reason?: string;
  /** The signals that differ, the most telling first. Those of the operating point, unless the run is a `loop`. */
  readonly rows: readonly CheckRow[];
  /** The parts that `reason` names. */
  readonly parts?: readonly string[];
  /** It differs, as the user must expect of a block with PUBLISHED=1: a note, and no warning. */
  readonly isExpected?: boolean;
  /** In a sweep or a study: the point that the verdict is about, by lower-case target. */
  readonly at?: Readonly<Record<string, number>>;
}

/**
 * One analysis at one step.
 * - `period` is one period of the switched steady state, beside the `op` run that holds its means and `pp( )`.
 * - `tf` has `gain`, `rin` and `rout`.
 * - `loop` has the complex `t`, `zout`, `zin` and `line`, and the single `crossover`, `phase_margin`, `gain_margin`.
 * - `pz` has no axis, and the complex `poles` and `zeros` in Hz.
 */
export interface Run {
  readonly analysis: AnalysisKind | 'period';
  /** The analysis that was asked for; an `op` run also comes with each analysis that starts from one. */
  readonly analysisId: string;
  readonly switched?: boolean;
  /** Stepped values, by lower-case target. */
  readonly step?: Readonly<Record<string, number>>;
  readonly axis?: Signal & {
    readonly logarithmic?: boolean;
    /** The points lie on smooth curves, and each jump or corner is two points at one time. Else they join straight. */
    readonly smooth?: boolean;
  };
  /** `dc` only: the swept values that have no solution, and are left out of the axis. */
  readonly unsolved?: readonly number[];
  readonly signals: readonly Signal[];
  /** `op` only. */
  readonly power?: PowerBalance;
  /** `op` only: what was found from the circuit, by part name and parameter, as in `found.X1.RE`. */
  readonly found?: Readonly<Record<string, Readonly<Record<string, number>>>>;
  /** Why a small-signal plot of this run would mislead: the operating point is saturated or unstable. */
  readonly caution?: string;
  /** On the averaged runs of a circuit with a switch block, if the check was asked for. */
  readonly check?: Check;
  /** Averaged `ac` and `loop` only: half the slowest switching frequency that bears on it, in Hz. */
  readonly nyquist?: number;
}

/** One signal's averaged value beside the switched circuit's steady state. */
export interface VerificationRow {
  readonly signal: string;
  readonly unit: string;
  readonly step?: Readonly<Record<string, number>>;
  readonly averaged: number;
  readonly mean: number;
  readonly ripple: number;
  /** (averaged − mean)/|mean|; absent where the mean is zero. */
  readonly error?: number;
}

export interface Result {
  readonly runs: readonly Run[];
  readonly diagnostics: readonly Diagnostic[];
  readonly verification?: readonly VerificationRow[];
}

/** `verify` gives the averaged runs, the switched runs and the table that compares them. */
export type RunMode = 'averaged' | 'switched' | 'verify';

/** The parts that a run's power signals take as sources and as loads. */
export const rolesIn = ({ signals }: Pick<Run, 'signals'>): Signal['roles'] =>
  signals.find(({ roles }) => roles)?.roles;

export const signalNamed = (run: Pick<Run, 'signals'>, name: string): Signal | undefined =>
  run.signals.find((signal) => signal.name === name);
