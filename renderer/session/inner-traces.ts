import { innerParts, pathOfSignal } from '../../solver/circuit/inner-signals.ts';
import { mentions } from '../../solver/measure/mentions.ts';
import type { TraceOutcome } from '../../solver/measure/trace.ts';
import { sampleRuns, type TracePage, tryTrace } from '../figures/pages.ts';
import { sessionStore } from './state.ts';

// A result has only those signals inside subcircuits that were asked for. The next run records any other.

/** By name, the units of the inner signals that the page's analysis can record. */
export function innerSignalsFor(page: TracePage): Map<string, string> {
  const { reading, operatingPoint } = sessionStore.getState();
  if (!reading || page.usual || innerParts(reading.circuit).size === 0) return new Map();
  const { circuit } = reading;
  // The circuit tells the voltages and currents even if it has no operating point.
  const twoTerminal = circuit.parts.filter(({ path, nets }) => path && nets.length === 2);
  const signals = [
    ...[...(circuit.innerNets?.keys() ?? []), ...(circuit.pins?.keys() ?? [])].map((net) => ({
      name: `v(${net})`,
      unit: 'V',
    })),
    ...twoTerminal.map(({ name }) => ({ name: `i(${name.toLowerCase()})`, unit: 'A' })),
    ...(operatingPoint.result?.runs[0]?.signals.filter(({ name }) => pathOfSignal(circuit, name)) ?? []),
  ];
  const offered = page.runs[0].analysis === 'ac' ? signals.filter(({ name }) => /^(v|i|duty)\(/.test(name)) : signals;
  return new Map(offered.map(({ name, unit }) => [name, unit]));
}

/** As `tryTrace`, with stand-ins for inner signals that are not recorded yet: good for a check and a unit, not to draw. */
export function checkTrace(page: TracePage, trace: string): TraceOutcome {
  const isMentioned = mentions([trace]);
  const wanted = [...innerSignalsFor(page)].filter(([name]) => isMentioned(name));
  const runs = sampleRuns(page).map((run) => {
    const standIns = wanted.map(([name, unit], k) => {
      // They differ, so that no difference of two is zero.
      const values = new Float64Array(run.axis?.values.length ?? 1).fill(k + 1);
      return { name, unit, values, imaginary: run.analysis === 'ac' ? values : undefined };
    });
    return { ...run, signals: [...run.signals, ...standIns] };
  });
  return tryTrace({ ...page, runs }, trace);
}
