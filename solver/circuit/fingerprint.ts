import type { Circuit, CircuitPart } from './circuit.ts';

/** Raise it whenever the solver's numbers change, which makes every stored result stale. */
const SOLVER_VERSION = 2;

/** Two 32-bit FNV-style hashes with different multipliers. */
function hash(text: string): string {
  let [a, b] = [0x811c9dc5, 0x9e3779b9];
  for (let k = 0; k < text.length; k++) {
    a = Math.imul(a ^ text.charCodeAt(k), 0x01000193);
    b = Math.imul(b ^ text.charCodeAt(k), 0x85ebca6b);
    b ^= b >>> 15;
  }
  return [a, b].map((half) => (half >>> 0).toString(16).padStart(8, '0')).join('');
}

const withoutLines = (key: string, value: unknown): unknown => (key === 'source' ? undefined : value);
const text = (value: unknown): string => JSON.stringify(value, withoutLines);

const partText = ({ name, definition, nets, values }: CircuitPart): string =>
  text([name, definition.type, nets, Object.entries(values).sort(([a], [b]) => (a < b ? -1 : 1))]);

const bodies = new WeakMap<Circuit, string>();

/** Stands for all that a result depends on. Where parts are drawn, and what is measured or plotted, is left out. */
export function fingerprint(circuit: Circuit, analysisId: string, mode: string): string {
  const { parts, parameters, couplings, initialVoltages, nodesets, saved, loads, tolerance } = circuit;
  const body =
    bodies.get(circuit) ??
    hash(
      parts.map(partText).sort().join() +
        text([parameters, couplings, initialVoltages, nodesets, saved, loads, tolerance]),
    );
  bodies.set(circuit, body);
  return hash(text([SOLVER_VERSION, body, circuit.analyses.find(({ id }) => id === analysisId), mode]));
}
