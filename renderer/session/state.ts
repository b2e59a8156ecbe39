import { createStore } from 'zustand/vanilla';
import type { Project, RunRecord } from '../../electron/service/api.ts';
import type { Result } from '../../solver/analyses/result.ts';
import type { CircuitReading } from '../../solver/circuit/circuit.ts';
import type { Diagnostic } from '../../solver/circuit/diagnostic.ts';

/** The active variant's newest result for one analysis. */
export interface AnalysisState {
  readonly record?: RunRecord;
  readonly result?: Result;
  /** The design has changed since. */
  readonly stale: boolean;
  /** From 0 to 1, while it runs. */
  readonly progress?: number;
}

export interface SessionState {
  /** The active variant's design here is the one last saved; the one being edited is in `documentStore`. */
  readonly project: Project | undefined;
  /** The edited design as a circuit. Its `analyses` are the ones that can be run. */
  readonly reading: CircuitReading | undefined;
  /** By analysis id. */
  readonly analyses: Readonly<Record<string, AnalysisState>>;
  /** The averaged operating point, which follows every edit. */
  readonly operatingPoint: AnalysisState;
  /** Of the design and of its current results, without repeats. */
  readonly problems: readonly Diagnostic[];
}

export const sessionStore = createStore<SessionState>(() => ({
  project: undefined,
  reading: undefined,
  analyses: {},
  operatingPoint: { stale: false },
  problems: [],
}));
