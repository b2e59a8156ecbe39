import type { Run } from '../../solver/analyses/result.ts';
import type { Circuit } from '../../solver/circuit/circuit.ts';
import { outputNets, outputTrace } from '../../solver/circuit/output-net.ts';
import { hasSwitchBlock } from '../../solver/circuit/switches.ts';

const MOST_INDUCTORS = 2;

/** The signals of a run that vary along its axis. */
export const plottableSignals = ({ axis, signals }: Run): Run['signals'] =>
  signals.filter(({ values }) => values.length === axis?.values.length);

/** What an engineer looks at first: the output voltage, with the inductor currents in time or the efficiency in a sweep. */
export function defaultTraces(run: Run, circuit: Circuit, loads?: readonly string[]): string[][] {
  const names = plottableSignals(run).map(({ name }) => name);
  // A run that keeps only some signals may lack the output.
  const isKept = outputNets(circuit, loads).every((net) => names.includes(`v(${net.toLowerCase()})`));
  const output =
    (isKept && outputTrace(circuit, loads)) || (names.findLast((name) => name.startsWith('v(')) ?? names[0]);
  const inductors = circuit.parts
    .filter(({ definition }) => definition.element === 'inductor')
    .map(({ name }) => `i(${name.toLowerCase()})`);
  const isConverter = hasSwitchBlock(circuit) || run.switched;
  const inTime = run.analysis === 'tran' || run.analysis === 'period';
  const others = inTime ? inductors : run.analysis === 'dc' && isConverter ? ['efficiency'] : [];
  const second = others.filter((name) => name !== output && names.includes(name)).slice(0, MOST_INDUCTORS);
  return [output === undefined ? [] : [output], second].filter((traces) => traces.length > 0);
}
