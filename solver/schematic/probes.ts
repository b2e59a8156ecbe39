import type { Analysis } from '../circuit/analysis.ts';
import type { CircuitReading } from '../circuit/circuit.ts';
import { innerParts, pathOfSignal, signalsIn, withDots } from '../circuit/inner-signals.ts';
import { printExpression } from '../expression/print.ts';
import { traceOf } from '../netlist/read-measurements.ts';
import type { Design } from './design.ts';

/** The signals inside subcircuits that a design asks of an analysis, to measure, print, keep or plot them. */
export function probesOf(
  analysis: Analysis,
  { circuit, traces }: Omit<CircuitReading, 'diagnostics'>,
  view: Design['view'],
): string[] {
  if (innerParts(circuit).size === 0) return [];
  const { id } = analysis;
  const expressions = [
    ...(circuit.measurements ?? []).filter(({ analysisId }) => analysisId === id).map(({ expression }) => expression),
    ...(traces?.[id] ?? []),
    ...(('saved' in analysis && analysis.saved) || []),
    ...('output' in analysis && analysis.output ? [printExpression(analysis.output)] : []),
    ...(view.plots[id]?.panes.flatMap((pane) => pane.traces) ?? []),
    ...(view.compared?.[id] ?? []),
  ];
  // vdb(xa.sw) needs v(xa.sw), but a block may have a readout with such a name.
  const signals = expressions.flatMap((text) => [text, traceOf(text)]).flatMap(signalsIn);
  return [...new Set(signals.map(withDots))].filter((signal) => pathOfSignal(circuit, signal)).sort();
}
