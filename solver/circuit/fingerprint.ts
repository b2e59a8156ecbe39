import type { Circuit } from './circuit.ts';
import { memoised } from './memoised.ts';

/** A hash of the solver's sources, which the build puts in: another solver's results are stale. */
declare const SOLVER_HASH: string | undefined;
const SOLVER_VERSION = typeof SOLVER_HASH === 'string' ? SOLVER_HASH : 'not built';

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

/** Leaves out what cannot change a result: the lines of a deck, and the order of the parts and of their values. */
function essentials(key: string, value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (key === 'source' && 'line' in value) return undefined;
  if (key === 'definition' && 'type' in value) return value.type;
  if (Array.isArray(value)) return key === 'parts' ? value.map(text).sort() : value;
  if (value instanceof Map) return [...value];
  return key === 'values' ? Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)) : value;
}

const text = (value: unknown): string => JSON.stringify(value, essentials);

/** A field of the circuit counts unless it is set aside here. */
const hashOf = memoised(({ title, measurements, analyses, tree, innerNets, pins, ...simulated }: Circuit) =>
  hash(text(simulated)),
);

/** Stands for all that a result depends on. */
export function fingerprint(circuit: Circuit, analysisId: string, mode: string): string {
  return hash(text([SOLVER_VERSION, hashOf(circuit), circuit.analyses.find(({ id }) => id === analysisId), mode]));
}
