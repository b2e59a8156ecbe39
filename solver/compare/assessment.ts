import type { Result } from '../analyses/result.ts';
import type { CircuitReading } from '../circuit/circuit.ts';
import type { Diagnostic } from '../circuit/diagnostic.ts';
import type { Design, DesignMeasurement } from '../schematic/design.ts';
import { readMeasurements } from '../schematic/read-analyses.ts';
import { readDesign } from '../schematic/read-design.ts';
import { type MeasuringPlan, type Model, planMeasuring, type RequiredRun } from './measuring.ts';
import { suggestedMeasurements } from './suggested.ts';

/** A design, and what has to be run and measured to judge it. */
export interface Assessment extends CircuitReading {
  /** With the measurements in force, which may be another variant's or suggested ones. */
  readonly design: Design;
  readonly model: Model;
  readonly plan: MeasuringPlan;
  /** The names of the suggested measurements that the user has not edited. One without a value is left out. */
  readonly suggested: ReadonlySet<string>;
  /** The measurements with a field that cannot be read. They are not in the plan, and must not seem to pass. */
  readonly unreadable: readonly { readonly measurement: DesignMeasurement; readonly problem: string }[];
  /** Each analysis on the design's own model, then what only measurements need. */
  readonly requests: readonly RequiredRun[];
}

export interface Outcome extends RequiredRun {
  readonly result: Result;
  /** The design has changed since. */
  readonly stale: boolean;
}

/** A variant with the results of its runs: one column of a comparison. */
export interface VariantResult extends Assessment {
  readonly id: string;
  readonly name: string;
  readonly note: string;
  readonly colour: number;
  /** One for each request that has been run. */
  readonly outcomes: readonly Outcome[];
}

/** Each name once, in the order of its first appearance. */
export function measurementsOfAll(designs: readonly Design[]): DesignMeasurement[] {
  const all = designs.flatMap((design) => design.measurements);
  return all.filter(({ name }, at) => all.findIndex((other) => other.name.toLowerCase() === name.toLowerCase()) === at);
}

const isAsSuggested = (measurement: DesignMeasurement, suggestion: DesignMeasurement): boolean =>
  Object.entries(measurement).every(([field, text]) => !text || text === suggestion[field as keyof DesignMeasurement]);

/** `shared` are the measurements of all variants. Each design takes its own version of one where it has that. */
export function assess(given: Design, shared: readonly DesignMeasurement[] = given.measurements): Assessment {
  const own = (other: DesignMeasurement): DesignMeasurement =>
    given.measurements.find(({ name }) => name.toLowerCase() === other.name.toLowerCase()) ?? other;
  const suggestions = suggestedMeasurements(readDesign({ ...given, measurements: [] }).circuit);
  const design = { ...given, measurements: shared.length > 0 ? shared.map(own) : suggestions };
  const suggested = design.measurements.filter((measurement) =>
    suggestions.some((one) => isAsSuggested(measurement, one)),
  );
  const { circuit, diagnostics } = readDesign(design);
  const model = design.switched ? 'switched' : 'averaged';
  const plan = planMeasuring(circuit, model);
  const extra = [...plan].filter(([, mode]) => mode !== model).map(([{ analysisId }]) => analysisId);
  const requests: RequiredRun[] = [
    ...circuit.analyses.map(({ id }): RequiredRun => ({ analysisId: id, mode: model })),
    ...[...new Set(extra)].map((analysisId): RequiredRun => ({ analysisId, mode: 'switched' })),
  ];
  const unreadable = design.measurements.flatMap((measurement) => {
    const faults: Diagnostic[] = [];
    readMeasurements(circuit, [measurement], faults);
    return faults.map(({ message }) => ({ measurement, problem: message }));
  });
  return {
    design,
    circuit,
    diagnostics,
    model,
    plan,
    requests,
    unreadable,
    suggested: new Set(suggested.map(({ name }) => name)),
  };
}

export const outcomeOf = ({ outcomes }: VariantResult, { analysisId, mode }: RequiredRun): Outcome | undefined =>
  outcomes.find((outcome) => outcome.analysisId === analysisId && outcome.mode === mode);
