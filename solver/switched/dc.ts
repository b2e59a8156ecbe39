import type { Context } from '../analyses/context.ts';
import { findOperatingPoint, type OperatingPoint } from '../analyses/operating-point.ts';
import { POWER_SIGNALS, powerSignals } from '../analyses/power.ts';
import type { Signal } from '../analyses/result.ts';
import type { AnalysisOf } from '../circuit/analysis.ts';
import { collecting } from '../circuit/check.ts';
import { type Diagnostic, Refusal } from '../circuit/diagnostic.ts';
import { pointsOf } from '../circuit/ranges.ts';
import { Names } from '../circuit/targets.ts';
import { Values } from '../circuit/values.ts';
import { prepare } from '../compile/prepare.ts';
import { formatQuantity } from '../expression/format.ts';
import { startFromAveraged } from './plant.ts';
import { steadyStateFrom } from './steady-state.ts';

/** The periodic steady state at each value of a source or parameter. Values that have none are left out, and named. */
export function runSwitchedSweep(context: Context, { sweep, source }: AnalysisOf<'dc'>): void {
  const { circuit, settings } = context;
  const target = Names.of(circuit).target(sweep.target);
  const unit = 'definition' in target ? target.definition.unit : '';
  const points = pointsOf(sweep.range, new Values(circuit, settings), `The sweep of ${sweep.target}`, { source });
  const axis: number[] = [];
  const columns = new Map<string, { unit: string; values: number[] }>();
  /** By the message without its figures, which change along the sweep. */
  const remarks = new Map<string, { first: Diagnostic; values: number[] }>();
  let near: OperatingPoint | undefined;

  points.forEach((value, k) => {
    const progress = () => context.progress(k / points.length);
    const noticed: Diagnostic[] = [];
    collecting(noticed, () => {
      const averaged = prepare(circuit, { ...settings, [sweep.target]: value });
      near = findOperatingPoint(averaged, { near });
      const steady = steadyStateFrom(startFromAveraged(averaged), 'dc', progress);
      noticed.push(...averaged.warnings, ...steady.remarks);
      axis.push(value);
      for (const { name, unit, values } of steady.signals) {
        const column = columns.get(name) ?? { unit, values: [] };
        columns.set(name, column);
        column.values.push(values[0]);
      }
    });
    for (const first of noticed) {
      const key = first.message.replace(/ [\d.e+-]+ \S+/g, '');
      if (!remarks.has(key)) remarks.set(key, { first, values: [] });
      remarks.get(key)?.values.push(value);
    }
  });

  if (axis.length === 0) throw new Refusal(...[...remarks.values()].map(({ first }) => first));
  for (const { first, values } of remarks.values()) {
    const [from, to] = [values[0], values[values.length - 1]].map((value) => formatQuantity(value, unit, 4));
    const where =
      values.length === 1
        ? `${sweep.target} = ${from}`
        : `${values.length} values of ${sweep.target} from ${from} to ${to}`;
    context.report(
      first.severity === 'error'
        ? { ...first, severity: 'warning', message: `The sweep leaves out ${where}. ${first.message}` }
        : { ...first, message: `At ${where}: ${first.message}` },
    );
  }
  // The load is chosen once for the whole sweep.
  const signals: Signal[] = [...columns]
    .filter(([name, { values }]) => values.length === axis.length && !POWER_SIGNALS.includes(name))
    .map(([name, { unit, values }]) => ({ name, unit, values: Float64Array.from(values) }));
  const logarithmic = sweep.range.scale === 'decade' || sweep.range.scale === 'octave';
  context.emit({
    analysis: 'dc',
    switched: true,
    axis: { name: sweep.target.toLowerCase(), unit, values: Float64Array.from(axis), logarithmic },
    signals: [...signals, ...powerSignals(circuit, signals)],
  });
}
