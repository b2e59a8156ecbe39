import type { Run } from '../../solver/analyses/result.ts';
import type { Circuit } from '../../solver/circuit/circuit.ts';

const OUTPUT_NAMES = [/^v\((v?_?out(put)?|vo|o)\)$/, /^v\(.*(out|load).*\)$/];
const MOST_INDUCTORS = 2;

/** The signals of a run that vary along its axis. */
export const plottableSignals = ({ axis, signals }: Run): Run['signals'] =>
  signals.filter(({ values }) => values.length === axis?.values.length);

/** By its name; or else the load's net, or the net of the last capacitor to ground. */
function outputVoltage(names: readonly string[], circuit: Circuit, loads: readonly string[]): string | undefined {
  const isLoad = (name: string): boolean => loads.some((load) => load.toLowerCase() === name.toLowerCase());
  const grounded = circuit.parts.filter(
    ({ nets, definition }) => definition.element === 'capacitor' && nets.includes('0'),
  );
  const nets = [...circuit.parts.filter(({ name }) => isLoad(name)), ...grounded.reverse()].flatMap(
    (part) => part.nets,
  );
  const candidates = [
    ...OUTPUT_NAMES.map((pattern) => names.find((name) => pattern.test(name))),
    ...nets.map((net) => `v(${net.toLowerCase()})`),
    names.findLast((name) => name.startsWith('v(')),
  ];
  return candidates.find((name) => name !== undefined && names.includes(name));
}

/** What an engineer looks at first: the output voltage, with the inductor currents in time or the efficiency in a sweep. */
export function defaultTraces(run: Run, circuit: Circuit, loads: readonly string[]): string[][] {
  const names = plottableSignals(run).map(({ name }) => name);
  const output = outputVoltage(names, circuit, loads) ?? names[0];
  const inductors = circuit.parts
    .filter(({ definition }) => definition.element === 'inductor')
    .map(({ name }) => `i(${name.toLowerCase()})`);
  const isConverter = circuit.parts.some(({ definition }) => definition.group === 'switch');
  const inTime = run.analysis === 'tran' || run.analysis === 'period';
  const others = inTime ? inductors : run.analysis === 'dc' && isConverter ? ['efficiency'] : [];
  const second = others.filter((name) => name !== output && names.includes(name)).slice(0, MOST_INDUCTORS);
  return [output === undefined ? [] : [output], second].filter((traces) => traces.length > 0);
}
