import type { AnalysisOf } from '../circuit/analysis.ts';
import { collecting, distinct } from '../circuit/check.ts';
import { type Diagnostic, Refusal, warning } from '../circuit/diagnostic.ts';
import { pointsOf } from '../circuit/ranges.ts';
import { Names } from '../circuit/targets.ts';
import { Values } from '../circuit/values.ts';
import { Observer, TOP_LEVEL_SIGNALS, withProbes } from '../compile/observer.ts';
import { prepare } from '../compile/prepare.ts';
import { formatQuantity } from '../expression/format.ts';
import type { Context } from './context.ts';
import { findOperatingPoint, type OperatingPoint } from './operating-point.ts';
import { powerSignals, withPowers } from './power.ts';
import { Recorder } from './recorder.ts';
import { ValidityLog } from './validity.ts';

/** The values of a sweep. `where` names some of them in a message, and `axisOf` makes a run's axis of some. */
export function sweptValues({ circuit, settings }: Context, { sweep, source }: AnalysisOf<'dc'>) {
  const target = Names.of(circuit).target(sweep.target);
  const unit = 'definition' in target ? target.definition.unit : '';
  const points = pointsOf(sweep.range, new Values(circuit, settings), `The sweep of ${sweep.target}`, { source });
  const where = (values: readonly number[]): string => {
    const [from, to] = [values[0], values[values.length - 1]].map((value) => formatQuantity(value, unit, 4));
    return values.length === 1
      ? `${sweep.target} = ${from}`
      : `${values.length} values of ${sweep.target} from ${from} to ${to}`;
  };
  const logarithmic = sweep.range.scale === 'decade' || sweep.range.scale === 'octave';
  const axisOf = (values: Float64Array) => ({ name: sweep.target.toLowerCase(), unit, values, logarithmic });
  return { points, unit, where, axisOf };
}

/** The operating point at each value of a source or parameter. Values that have none are left out, and named. */
export function runDcSweep(context: Context, analysis: AnalysisOf<'dc'>): void {
  const { circuit, settings } = context;
  const { sweep } = analysis;
  const { points, unit, where, axisOf } = sweptValues(context, analysis);
  const selection = withPowers(circuit, withProbes(TOP_LEVEL_SIGNALS, analysis.probes));
  const log = new ValidityLog();
  const warnings = new Set<Diagnostic>();
  const failures: Diagnostic[] = [];
  const [failed, runaways]: number[][] = [[], []];
  let table: { first: Observer; recorder: Recorder } | undefined;
  let near: OperatingPoint | undefined;

  points.forEach((value, k) => {
    context.progress(k / points.length);
    const solved = collecting(failed.length === 0 ? failures : [], () => {
      const prepared = prepare(circuit, { ...settings, [sweep.target]: value });
      for (const noticed of prepared.warnings) warnings.add(noticed);
      return { system: prepared.system, point: findOperatingPoint(prepared, { near }) };
    });
    near = solved?.point;
    if (!solved) {
      failed.push(value);
      return;
    }
    const observer = Observer.of(solved.system, selection);
    observer.read();
    table ??= { first: observer, recorder: new Recorder(observer.signals, points.length) };
    table.recorder.add(value, inOrderOf(table.first, observer));
    log.note(observer.checks, observer.flags, value);
    if (solved.point.runsAway) runaways.push(value);
  });

  context.report(...distinct([...warnings]));
  if (!table) throw new Refusal(...failures);
  for (const failure of failures) {
    context.report({
      ...failure,
      severity: 'warning',
      message: `The sweep leaves out ${where(failed)}. ${failure.message}`,
    });
  }
  if (runaways.length > 0) context.report(warning(`The operating point is unstable at ${where(runaways)}.`));
  context.report(...log.ofSweep(circuit, sweep.target, unit));
  const { axis, signals } = table.recorder.finish();
  context.emit({
    analysis: 'dc',
    axis: axisOf(axis),
    unsolved: failed,
    signals: [...signals, ...powerSignals(circuit, signals)],
  });
}

/** A value such as R = 0 changes the equations' form, and with it the order of the signals. */
function inOrderOf(first: Observer, observer: Observer): Float64Array {
  if (observer === first) return observer.values;
  const places = new Map(observer.signals.map(({ name }, k) => [name, k]));
  return Float64Array.from(first.signals, ({ name }) => observer.values[places.get(name) ?? -1] ?? 0);
}
