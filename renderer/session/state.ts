import { createStore } from 'zustand/vanilla';
import type { Project, RunRecord } from '../../electron/service/api.ts';
import type { Check, Result } from '../../solver/analyses/result.ts';
import type { CircuitReading } from '../../solver/circuit/circuit.ts';
import type { Culprits, Diagnostic } from '../../solver/circuit/diagnostic.ts';

/** The active variant's newest result for one analysis. */
export interface AnalysisState {
  readonly record?: RunRecord;
  readonly result?: Result;
  /** The design has changed since. */
  readonly stale: boolean;
  /** From 0 to 1, while it runs. */
  readonly progress?: number;
}

/** A run that the user is told of. */
export interface Job {
  readonly id: string;
  readonly variantId: string;
  readonly analysisId: string;
  readonly title: string;
  /** From 0 to 1. */
  readonly progress: number;
}

export type MainView = 'design' | 'compare' | 'studies';
export type SidePanel = 'inspector' | 'analyses' | 'parameters';

export interface SessionState {
  /** The active variant's design here is the one last saved; the one being edited is in `documentStore`. */
  readonly project: Project | undefined;
  /** The edited design as a circuit. Its `analyses` are the ones that can be run. */
  readonly reading: CircuitReading | undefined;
  /** By analysis id. */
  readonly analyses: Readonly<Record<string, AnalysisState>>;
  /** The averaged operating point, which follows every edit. */
  readonly operatingPoint: AnalysisState;
  /** Of the averaging check, on the averaged results that are in view. */
  readonly verdict: Check | 'pending' | undefined;
  /** Of the design and of its current results, without repeats. */
  readonly problems: readonly Diagnostic[];
  /** What the problem under the pointer is about. */
  readonly highlight: Culprits | undefined;
  /** Of all variants. */
  readonly jobs: readonly Job[];
  /** Whether the file holds every edit. */
  readonly saved: boolean;
  /** Why the last save failed. */
  readonly saveFailure: string | undefined;
  /** A slider is being dragged. */
  readonly tuning: boolean;
  readonly view: MainView;
  readonly panel: SidePanel;
}

export const sessionStore = createStore<SessionState>(() => ({
  project: undefined,
  reading: undefined,
  analyses: {},
  operatingPoint: { stale: false },
  verdict: undefined,
  problems: [],
  highlight: undefined,
  jobs: [],
  saved: true,
  saveFailure: undefined,
  tuning: false,
  view: 'design',
  panel: 'inspector',
}));
