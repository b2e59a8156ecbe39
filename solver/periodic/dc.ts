import type { Context } from '../analyses/context.ts';
import { sweptValues } from '../analyses/dc.ts';
import { POWER_SIGNALS, powerSignals } from '../analyses/power.ts';
import type { Signal } from '../analyses/result.ts';
import type { AnalysisOf } from '../circuit/analysis.ts';
import { collecting } from '../circuit/check.ts';
import { type Diagnostic, Refusal } from '../circuit/diagnostic.ts';
import { steadyStateOf } from './run-steady-state.ts';
import type { SteadyState } from './steady-state.ts';

/** The periodic steady state at each value of a source or parameter. Values that have none are left out, and named. */
export function runSwitchedSweep(context: Context, analysis: AnalysisOf<'dc'>): void {
  const { circuit, settings } = context;
  const { points, where, axisOf } = sweptValues(context, analysis);
  const axis: number[] = [];
  const columns = new Map<string, { unit: string; values: number[] }>();
  /** By the message without its figures, which change along the sweep. */
  const remarks = new Map<string, { first: Diagnostic; values: number[] }>();
  let near: SteadyState | undefined;

  points.forEach((value, k) => {
    const progress = () => context.progress(k / points.length);
    const noticed: Diagnostic[] = [];
    collecting(noticed, () => {
      const at = { ...settings, [analysis.sweep.target]: value };
      const report = (...more: readonly Diagnostic[]) => noticed.push(...more);
      const steady = steadyStateOf({ ...context, settings: at, report, progress }, 'state', near);
      near = steady;
      noticed.push(...steady.remarks);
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
    context.report(
      first.severity === 'error'
        ? { ...first, severity: 'warning', message: `The sweep leaves out ${where(values)}. ${first.message}` }
        : { ...first, message: `At ${where(values)}: ${first.message}` },
    );
  }
  // The load is chosen once for the whole sweep.
  const signals: Signal[] = [...columns]
    .filter(([name, { values }]) => values.length === axis.length && !POWER_SIGNALS.includes(name))
    .map(([name, { unit, values }]) => ({ name, unit, values: Float64Array.from(values) }));
  context.emit({
    analysis: 'dc',
    switched: true,
    axis: axisOf(Float64Array.from(axis)),
    unsolved: [...points].filter((value) => !axis.includes(value)),
    signals: [...signals, ...powerSignals(circuit, signals)],
  });
}
