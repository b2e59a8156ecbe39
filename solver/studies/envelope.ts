import type { Run } from '../analyses/result.ts';
import type { Circuit } from '../circuit/circuit.ts';
import { resample } from '../measure/curve.ts';
import { curveOf, evaluateTrace, resolvedFor } from '../measure/trace.ts';

export interface EnvelopeGrid {
  readonly analysisId: string;
  readonly expression: string;
  readonly x: Float64Array;
}

/** The lowest and highest that a waveform was at each x, over many runs and all their steps. NaN where none reached. */
export interface Envelope extends EnvelopeGrid {
  readonly low: Float64Array;
  readonly high: Float64Array;
}

export interface NominalTrace extends EnvelopeGrid {
  readonly unit: string;
  readonly axis: { readonly name: string; readonly unit: string; readonly logarithmic?: boolean };
}

const MOST_POINTS = 1000;

/** The solver's own points are dense where the waveform moves, so every k-th of them draws it best. */
function thinned(x: Float64Array): Float64Array {
  const count = Math.min(x.length, MOST_POINTS);
  return Float64Array.from({ length: count }, (_, k) => x[Math.round((k * (x.length - 1)) / Math.max(count - 1, 1))]);
}

/** The waveforms that the circuit's measurements are taken from, and a loop's Bode plot. */
export function tracesToBound(circuit: Circuit, runs: readonly Run[]): NominalTrace[] {
  return circuit.analyses.flatMap(({ id: analysisId, kind }) => {
    const run = runs.find((candidate) => candidate.analysisId === analysisId && candidate.axis);
    const axis = run?.axis;
    if (!run || !axis || axis.values.length < 2) return [];
    const measured = (circuit.measurements ?? []).filter((measurement) => measurement.analysisId === analysisId);
    const expressions = measured.map(({ expression }) => expression.trim().toLowerCase());
    return [...new Set([...(kind === 'loop' ? ['db(t)', 'ph(t)'] : []), ...expressions])].flatMap((expression) => {
      const { signal } = evaluateTrace(run, expression);
      if (!signal || signal.values.length < 2) return [];
      const x = thinned(curveOf(axis, signal).x);
      const { name, unit, logarithmic } = axis;
      return [{ analysisId, expression, x, unit: signal.unit, axis: { name, unit, logarithmic } }];
    });
  });
}

export function emptyEnvelope(grid: EnvelopeGrid): Envelope {
  const blank = (): Float64Array => new Float64Array(grid.x.length).fill(Number.NaN);
  return { ...grid, low: blank(), high: blank() };
}

/** Least and greatest do not round, so the order of the runs cannot matter. */
export function include({ low, high }: Envelope, heights: Float64Array): void {
  for (let k = 0; k < heights.length; k++) {
    if (heights[k] < low[k] || Number.isNaN(low[k])) low[k] = heights[k];
    if (heights[k] > high[k] || Number.isNaN(high[k])) high[k] = heights[k];
  }
}

export function widen(envelope: Envelope, runs: readonly Run[]): void {
  for (const run of runs) {
    if (run.analysisId !== envelope.analysisId || !run.axis) continue;
    const resolved = resolvedFor(run, envelope.expression);
    const { signal } = evaluateTrace(resolved, envelope.expression);
    if (signal) include(envelope, resample(curveOf(resolved.axis ?? run.axis, signal), envelope.x));
  }
}
