import type { AnalysisKind } from '../../solver/circuit/analysis.ts';
import type { Circuit } from '../../solver/circuit/circuit.ts';
import { GROUND } from '../../solver/expression/expr.ts';
import { formatValue } from '../../solver/expression/format.ts';
import type { DesignAnalysis, DesignSweep } from '../../solver/schematic/design.ts';
import { documentStore, edit } from '../editor/document.ts';
import { showAnalysis, showPanel } from '../session/actions.ts';
import { sessionStore } from '../session/state.ts';
import { findTarget, numberOf, targetsOf } from './targets.ts';

const ownParts = (circuit: Circuit) => circuit.parts.filter((part) => !part.owner);

export const sourcesOf = (circuit: Circuit): string[] =>
  ownParts(circuit)
    .filter(({ definition }) => definition.waveform && definition.group === 'source')
    .map(({ name }) => name);

export const probesOf = (circuit: Circuit): string[] =>
  ownParts(circuit)
    .filter(({ definition }) => definition.type === 'loopprobe')
    .map(({ name }) => name);

/** The likeliest first: a net called out, then those across a capacitor. */
export function outputsOf(circuit: Circuit): string[] {
  const parts = ownParts(circuit);
  const netsOf = (element: string) =>
    parts.filter((part) => part.definition.element === element).flatMap((part) => part.nets);
  const all = parts.flatMap((part) => part.nets);
  const nets = new Set([
    ...all.filter((net) => /^v?o(ut)?(put)?$/i.test(net)),
    ...netsOf('capacitor').reverse(),
    ...all,
  ]);
  const currents = parts.filter((part) => part.nets.length === 2).map(({ name }) => `I(${name})`);
  return [...[...nets].filter((net) => net !== GROUND).map((net) => `V(${net})`), ...currents];
}

/** A sweep about the target's present value, which runs as it stands. */
export function sweepAbout(circuit: Circuit, target: string, scale: 'list' | 'linear'): DesignSweep {
  const value = numberOf(findTarget(circuit, target), circuit) || 1;
  const [from, middle, to] = [0.5, 1, 1.5].map((factor) => formatValue(value * factor, 4));
  return {
    target,
    range: scale === 'list' ? { scale, values: `${from} ${middle} ${to}` } : { scale, from, to, points: '101' },
  };
}

export const firstTarget = (circuit: Circuit, taken: readonly string[] = []): string =>
  targetsOf(circuit).find(({ name, value }) => value && !taken.includes(name))?.name ?? '';

function newAnalysis(kind: AnalysisKind, id: string, circuit: Circuit): DesignAnalysis {
  const common = { id, steps: [] };
  const [[input = ''], [output = ''], [probe = '']] = [sourcesOf(circuit), outputsOf(circuit), probesOf(circuit)];
  const frequencies = { scale: 'decade', from: '10', to: '100k', points: '50' } as const;
  switch (kind) {
    case 'op':
      return { ...common, kind };
    case 'dc':
      return { ...common, kind, sweep: sweepAbout(circuit, input || firstTarget(circuit), 'linear') };
    case 'ac':
      return { ...common, kind, frequencies, input: circuit.parts.some(({ values }) => values.AC) ? undefined : input };
    case 'tran':
      return { ...common, kind, stop: '10m', fromInitialConditions: true };
    case 'loop':
      return { ...common, kind, probe, frequencies };
    default:
      return { ...common, kind, output, input };
  }
}

/** Adds an analysis whose settings suit the circuit, and brings it to the front. */
export function addAnalysis(kind: AnalysisKind): void {
  const circuit = sessionStore.getState().reading?.circuit;
  if (!circuit) return;
  // Results and plots are kept by id, so that of a removed analysis is not used again.
  const { analyses, view } = documentStore.getState().design;
  const taken = new Set([...[...analyses, ...circuit.analyses].map(({ id }) => id), ...Object.keys(view.plots)]);
  let id: string = kind;
  for (let number = 2; taken.has(id); number++) id = `${kind}${number}`;
  edit('Add analysis', (design) => void design.analyses.push(newAnalysis(kind, id, circuit)));
  showAnalysis(id);
  showPanel('analyses');
}
