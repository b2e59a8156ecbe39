import type { Analysis } from '../circuit/analysis.ts';
import type { CircuitReading } from '../circuit/circuit.ts';
import { innerParts, probesAmong, signalsIn, withDots } from '../circuit/inner-signals.ts';
import { memoised } from '../circuit/memoised.ts';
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
    ...(view.probed?.[id] ?? []),
  ];
  // vdb(xa.sw) needs v(xa.sw), but a block may have a readout with such a name.
  const signals = expressions.flatMap((text) => [text, traceOf(text)]).flatMap(signalsIn);
  return probesAmong(circuit, signals.map(withDots)).sort();
}

/** Each analysis id with an expression that a comparison takes from it, where that may name an inner signal. */
const comparedByPath = memoised(({ measurements, view }: Design) =>
  [
    ...measurements.map(({ analysisId, expression }) => [analysisId, expression]),
    ...Object.entries(view.compared ?? {}).flatMap(([id, traces]) => traces.map((trace) => [id, trace])),
  ].filter(([, text]) => signalsIn(text).some((signal) => /[.:]/.test(signal))),
);

/** A variant as it is run: it also records the inner signals by which any of the variants is compared. */
export function withSharedProbes(design: Design, variants: readonly Design[]): Design {
  const probed = new Map<string, string[]>();
  for (const [id, text] of variants.flatMap(comparedByPath)) probed.set(id, [...(probed.get(id) ?? []), text]);
  return probed.size === 0 ? design : { ...design, view: { ...design.view, probed: Object.fromEntries(probed) } };
}
