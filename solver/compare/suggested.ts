import type { Analysis } from '../circuit/analysis.ts';
import type { Circuit } from '../circuit/circuit.ts';
import type { Statistic } from '../circuit/measurement.ts';
import { outputTrace } from '../circuit/output-net.ts';
import { hasSwitch } from '../circuit/switches.ts';
import type { DesignMeasurement } from '../schematic/design.ts';

type Suggestion = readonly [name: string, statistic: Statistic, expression: string | false | undefined];

function suggestionsFor(analysis: Analysis, circuit: Circuit): Suggestion[] {
  const output = outputTrace(circuit);
  switch (analysis.kind) {
    case 'op':
      return [
        ['Output', 'value', output],
        ['Efficiency', 'value', 'efficiency'],
        ['Losses', 'value', 'ploss'],
        ['Ripple', 'pp', hasSwitch(circuit) && output],
      ];
    case 'dc':
      return [
        ['Best efficiency', 'max', 'efficiency'],
        ['Worst efficiency', 'min', 'efficiency'],
        ['Output range', 'pp', output],
      ];
    case 'tran':
      return [
        analysis.fromInitialConditions ? ['Overshoot', 'overshoot', output] : ['Excursion', 'pp', output],
        ['Settling', 'settling', output],
      ];
    case 'ac':
      return [['Peak gain', 'max', output && `db(${output})`]];
    case 'loop':
      return [
        ['Crossover', 'value', 'crossover'],
        ['Phase margin', 'value', 'phase_margin'],
        ['Gain margin', 'value', 'gain_margin'],
      ];
    case 'tf':
      return [
        ['DC gain', 'value', 'gain'],
        ['Output resistance', 'value', 'rout'],
      ];
    default:
      return [];
  }
}

const ORDER: readonly Analysis['kind'][] = ['op', 'dc', 'tran', 'loop', 'ac', 'tf'];

/** What is worth measuring in a design that names nothing itself, from the first analysis of each kind. */
export function suggestedMeasurements(circuit: Circuit): DesignMeasurement[] {
  const taken = new Set(circuit.measurements?.map(({ name }) => name.toLowerCase()));
  return ORDER.flatMap((kind) => circuit.analyses.find((analysis) => analysis.kind === kind) ?? []).flatMap(
    (analysis) =>
      suggestionsFor(analysis, circuit).flatMap(([name, statistic, expression]) => {
        const id = name.toLowerCase();
        return expression && !taken.has(id) ? [{ id, name, analysisId: analysis.id, statistic, expression }] : [];
      }),
  );
}
