import type { Run, Signal } from '../../solver/analyses/result.ts';

const SLICE = 4096;

/** JSON in pieces, with each `Float64Array` as an array of numbers. */
function* jsonPieces(value: unknown): Generator<string> {
  if (value instanceof Float64Array) {
    yield '[';
    for (let start = 0; start < value.length; start += SLICE) {
      yield (start > 0 ? ',' : '') + JSON.stringify(Array.from(value.subarray(start, start + SLICE))).slice(1, -1);
    }
    yield ']';
  } else if (Array.isArray(value)) {
    yield '[';
    for (const [index, item] of value.entries()) {
      if (index > 0) yield ',';
      yield* jsonPieces(item);
    }
    yield ']';
  } else if (typeof value === 'object' && value !== null) {
    yield '{';
    for (const [index, [key, item]] of Object.entries(value)
      .filter((entry) => entry[1] !== undefined)
      .entries()) {
      yield `${index > 0 ? ',' : ''}${JSON.stringify(key)}:`;
      yield* jsonPieces(item);
    }
    yield '}';
  } else {
    yield JSON.stringify(value) ?? 'null';
  }
}

export function* jsonLine(value: object): Generator<string> {
  yield* jsonPieces(value);
  yield '\n';
}

/**
 * Each analysis brings the operating point that it started from. Of those at one step, only one is kept:
 * the `op` analysis's own, if there is one.
 */
export function withoutRepeatedPoints(runs: readonly Run[]): Run[] {
  const starters = new Set(
    runs.filter((run) => run.analysis !== 'op' && run.analysis !== 'period').map((run) => run.analysisId),
  );
  const points = new Map<string, Run>();
  const keyOf = (run: Run): string => JSON.stringify([run.switched ?? false, run.step]);
  for (const run of runs) {
    if (run.analysis !== 'op') continue;
    const kept = points.get(keyOf(run));
    if (!kept || (starters.has(kept.analysisId) && !starters.has(run.analysisId))) points.set(keyOf(run), run);
  }
  return runs.filter((run) => run.analysis !== 'op' || points.get(keyOf(run)) === run);
}

const signalJson = ({ values, imaginary }: Signal): object => (imaginary ? { re: values, im: imaginary } : values);

/** The `runs` of docs/cli.md, for `jsonLine`. */
export const runsJson = (runs: readonly Run[]): object[] =>
  withoutRepeatedPoints(runs).map(({ analysis, step, axis, signals, caution }) => ({
    analysis,
    step,
    axis: axis?.values,
    signals: Object.fromEntries(signals.map((signal) => [signal.name, signalJson(signal)])),
    caution,
  }));
