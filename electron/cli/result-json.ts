import { type Check, type Run, rolesIn, type Signal } from '../../solver/analyses/result.ts';

const SLICE = 4096;

/** JSON in chunks, with each `Float64Array` as an array of numbers. */
function* jsonChunks(value: unknown): Generator<string> {
  if (value instanceof Float64Array) {
    yield '[';
    for (let start = 0; start < value.length; start += SLICE) {
      yield (start > 0 ? ',' : '') + JSON.stringify(Array.from(value.subarray(start, start + SLICE))).slice(1, -1);
    }
    yield ']';
  } else if (typeof value === 'object' && value !== null) {
    const isList = Array.isArray(value);
    const entries = Object.entries(value).filter(([, item]) => isList || item !== undefined);
    yield isList ? '[' : '{';
    for (const [index, [key, item]] of entries.entries()) {
      yield (index > 0 ? ',' : '') + (isList ? '' : `${JSON.stringify(key)}:`);
      yield* jsonChunks(item);
    }
    yield isList ? ']' : '}';
  } else {
    yield JSON.stringify(value) ?? 'null';
  }
}

export function* jsonLine(value: object): Generator<string> {
  yield* jsonChunks(value);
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

export const checkJson = (check: Check | undefined): object | undefined =>
  check && {
    status: check.status,
    reason: check.reason,
    rows: check.rows.map(({ signal, averaged, switched }) => ({ signal, averaged, switched })),
    at: check.at,
  };

/** The `runs` of docs/cli.md, for `jsonLine`. */
export const runsJson = (runs: readonly Run[]): object[] =>
  withoutRepeatedPoints(runs).map(({ analysis, step, axis, signals, caution, check }) => ({
    analysis,
    step,
    axis: axis?.values,
    signals: Object.fromEntries(signals.map((signal) => [signal.name, signalJson(signal)])),
    ...rolesIn({ signals }),
    caution,
    check: checkJson(check),
  }));
