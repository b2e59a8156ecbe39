import { z } from 'zod';
import type { Check, Run } from '../analyses/result.ts';
import type { Circuit } from '../circuit/circuit.ts';
import type { Diagnostic } from '../circuit/diagnostic.ts';
import { firstError } from '../circuit/diagnostic.ts';
import { type Limits, type Model, measureAsPlanned, measuredName, planMeasuring } from '../compare/measuring.ts';
import { RecentlyUsed } from '../compile/recently-used.ts';
import { mentions } from '../measure/mentions.ts';
import { designSchema } from '../schematic/design.ts';
import { readDesign } from '../schematic/read-design.ts';
import { simulate } from '../simulate/simulate.ts';
import { verdictAt } from './check-points.ts';
import { type Envelope, emptyEnvelope, type NominalTrace, tracesToBound, widen } from './envelope.ts';

/** One measurement at each point. */
export interface Column extends Limits {
  /** With its step, where its analysis has several. */
  readonly name: string;
  readonly measurement: string;
  readonly unit: string;
  /** NaN where it has no value. */
  readonly values: Float64Array;
  /** Why the first of those has none. */
  readonly problem?: string;
}

/** What went wrong at a point, or why its result is doubtful. */
export interface Remark {
  readonly point: number;
  readonly failed: boolean;
  readonly message: string;
}

export interface Measurements {
  readonly columns: readonly Column[];
  readonly remarks: readonly Remark[];
  readonly envelopes: readonly Envelope[];
  /** The waveforms chosen for envelopes, if the request said `find`. */
  readonly traces: readonly NominalTrace[];
  /** The verdicts at the points that have one, if the request said `check`. */
  readonly checks: readonly Check[];
}

const numbers = z.custom<Float64Array>((value) => value instanceof Float64Array);
export const pointsRequest = z.object({
  design: designSchema,
  /** The measurements that are wanted. */
  names: z.array(z.string()),
  targets: z.array(z.string()),
  count: z.int().min(1),
  /** For each point in turn, a value for each target. */
  points: numbers,
  /** The waveforms to bound and where, or `find` to choose them from the first point. */
  envelopes: z.union([
    z.literal('find'),
    z.array(z.object({ analysisId: z.string(), expression: z.string(), x: numbers })),
  ]),
  check: z.boolean().optional(),
});
export type PointsRequest = z.output<typeof pointsRequest>;

/** A step would override the study's value for the same target. */
function withoutSteps(circuit: Circuit, targets: readonly string[]): Circuit {
  const studied = new Set(targets.map((target) => target.toLowerCase()));
  const analyses = circuit.analyses.map((analysis) => ({
    ...analysis,
    steps: analysis.steps.filter(({ target }) => !studied.has(target.toLowerCase())),
  }));
  return { ...circuit, analyses };
}

/** The wanted measurements, and the earlier ones that their expressions use. */
function withMeasurements(circuit: Circuit, names: readonly string[]): Circuit {
  const needed = new Set(names.map((name) => name.toLowerCase()));
  const measurements = (circuit.measurements ?? []).toReversed().filter(({ name, expression }) => {
    if (!needed.has(name.toLowerCase())) return false;
    for (const word of expression.toLowerCase().match(/[\p{L}\d_]+/gu) ?? []) needed.add(word);
    return true;
  });
  return { ...circuit, measurements: measurements.reverse() };
}

function remarkOn(point: number, diagnostics: readonly Diagnostic[]): Remark[] {
  const worst = firstError(diagnostics) ?? diagnostics.find(({ severity }) => severity === 'warning');
  return worst ? [{ point, failed: worst.severity === 'error', message: worst.message }] : [];
}

/** A study's chunks all bring the same design. */
const lastRead = new RecentlyUsed<Circuit>(1);

/** Simulates and measures each point, with only the analyses that the measurements need. */
export function measurePoints(input: PointsRequest, onProgress: (fraction: number) => void = () => {}): Measurements {
  const { design, names, targets, count, points, check } = input;
  const asRead = lastRead.get(JSON.stringify(design), () => readDesign(design).circuit);
  // A circuit of its own, so that nothing of another chunk's search or pivots carries over.
  const circuit = withMeasurements(withoutSteps(asRead, targets), names);
  const plan = planMeasuring(circuit, design.switched ? 'switched' : 'averaged');
  const analysesOn = (mode: Model): string[] =>
    circuit.analyses
      .map(({ id }) => id)
      .filter((id) => [...plan].some(([m, on]) => on === mode && m.analysisId === id));
  // The probes hold the nets behind the pins that are measured.
  const probes = circuit.analyses.flatMap((analysis) => analysis.probes ?? []);
  const expressions = [...[...plan.keys()].map(({ expression }) => expression), ...probes];
  const isMentioned = mentions(expressions);
  const wanted =
    input.envelopes === 'find'
      ? undefined
      : { key: `mentioned in ${expressions.join('\n')}`, includes: isMentioned, includesInner: isMentioned };
  const work = [...new Set(plan.values())].map((mode) => ({ mode, analysisIds: analysesOn(mode), wanted, check }));

  const columns = new Map<string, { -readonly [Key in keyof Column]: Column[Key] }>();
  const remarks: Remark[] = [];
  const checks: Check[] = [];
  let traces: NominalTrace[] = [];
  let envelopes = input.envelopes === 'find' ? [] : input.envelopes.map(emptyEnvelope);
  const blank = Object.fromEntries(targets.map((target) => [target, Number.NaN]));
  for (let point = 0; point < count; point++) {
    const settings = { ...blank };
    for (let k = 0; k < targets.length; k++) settings[targets[k]] = points[point * targets.length + k];
    const report = (fraction: number): void => onProgress((point + fraction) / count);
    const results = new Map(work.map((job) => [job.mode, simulate(circuit, { ...job, settings, onProgress: report })]));
    const remark = remarkOn(
      point,
      [...results.values()].flatMap((result) => result.diagnostics),
    );
    remarks.push(...remark);
    // What a failed point did compute may be cut short, so none of it counts.
    const runsOf = (mode: Model): readonly Run[] => (remark[0]?.failed ? [] : (results.get(mode)?.runs ?? []));

    for (const measured of measureAsPlanned(plan, runsOf)) {
      const { measurement, value, unit, problem } = measured;
      if (!names.includes(measurement.name)) continue;
      const name = measuredName(measured);
      const { min, max } = measurement;
      const column = columns.get(name) ?? {
        name,
        measurement: measurement.name,
        unit,
        min,
        max,
        values: new Float64Array(count).fill(Number.NaN),
      };
      columns.set(name, column);
      if (value === undefined) column.problem ??= remark[0]?.failed ? remark[0].message : problem;
      else [column.values[point], column.unit] = [value, unit];
    }

    const runs = runsOf(design.switched ? 'switched' : 'averaged');
    if (point === 0 && input.envelopes === 'find') {
      traces = tracesToBound(circuit, runs);
      envelopes = traces.map(emptyEnvelope);
    }
    if (check) checks.push(...verdictAt(settings, runs));
    for (const envelope of envelopes) widen(envelope, runs);
    report(1);
  }
  return { columns: [...columns.values()], remarks, envelopes, traces, checks };
}
