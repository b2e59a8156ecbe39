import { GROUND } from '../expression/expr.ts';
import type { Circuit, Path } from './circuit.ts';
import { memoised } from './memoised.ts';

// Signals inside a subcircuit are named by their path: `v(xa.sw)`, `i(xa.l1)`, `p(xa.xb)`.

const PROBE = /([\p{L}_][\p{L}\d_]*)\s*\(([^()]*)\)/gu;

/** What encloses each inner part and each inner instance, by its lower-case name. */
export const innerParts = memoised(({ parts }: Circuit): ReadonlyMap<string, Path> => {
  const paths = new Map<string, Path>();
  for (const { name, path } of parts) {
    if (path) paths.set(name.toLowerCase(), path);
    for (let k = 1; path && k < path.length; k++) paths.set(path[k].toLowerCase(), path.slice(0, k));
  }
  return paths;
});

/** The top-level instance that holds a part, or else the part itself. */
export const holderOf = (circuit: Circuit, part: string): string =>
  innerParts(circuit).get(part.toLowerCase())?.[0] ?? part;

/** What encloses the net or part that a signal is of. Undefined at the top level. */
export function pathOfSignal(circuit: Circuit, signal: string): Path | undefined {
  const [, quantity, subject] = /([^()]*)\(([^()]*)\)/.exec(signal) ?? [];
  if (quantity !== 'v') return innerParts(circuit).get(subject);
  return circuit.innerNets?.get(subject) ?? circuit.pins?.get(subject)?.path;
}

/** For the voltage of an instance's pin, `v(x1.a)`, that of the net which the pin is on. */
export function voltageAtPin({ pins }: Circuit, signal: string): string | undefined {
  const pin = signal.startsWith('v(') ? pins?.get(signal.slice(2, -1)) : undefined;
  return pin && `v(${pin.net})`;
}

/** The inner ones of these signals, each pin's with the voltage that it is copied from. */
export const probesAmong = (circuit: Circuit, signals: readonly string[]): string[] => [
  ...new Set(
    signals
      .filter((signal) => pathOfSignal(circuit, signal))
      .flatMap((signal) => [signal, voltageAtPin(circuit, signal) ?? signal]),
  ),
];

/** The signals of nets and parts that a trace expression is made from. */
export function signalsIn(trace: string): string[] {
  return [...trace.toLowerCase().matchAll(PROBE)].flatMap(([, quantity, subjects]) =>
    subjects.split(',').flatMap((subject) => (subject.trim() === GROUND ? [] : `${quantity}(${subject.trim()})`)),
  );
}

/** LTspice writes the net `x1.sw` as `x1:sw`. */
export const withDots = (name: string): string => name.replaceAll(':', '.');

/** Whether a signal is at the top level, or among an analysis's `probes`, perhaps as the `pp( )` of one. */
export const isShown = (circuit: Circuit, signal: string, probes: readonly string[] = []): boolean =>
  !pathOfSignal(circuit, signal) || probes.includes(signalsIn(signal)[0]);

/** The lower-case names that a signal can be of. */
const subjectsOf = memoised(({ parts, pins }: Circuit) => ({
  net: new Set([...parts.flatMap(({ nets }) => nets), ...(pins?.keys() ?? [])].map((net) => net.toLowerCase())),
  part: new Set(parts.flatMap(({ name, path = [] }) => [name, ...path]).map((name) => name.toLowerCase())),
}));

/** As a clause, if the signal is of no net or part of the circuit. */
export function whyNoSignal(circuit: Circuit, signal: string): string | undefined {
  const [, quantity, subject] = /([^()]*)\(([^()]*)\)/.exec(signal) ?? [];
  const kind = quantity === 'v' ? 'net' : 'part';
  if (subject === undefined || subjectsOf(circuit)[kind].has(subject)) return undefined;
  return `the circuit has no ${kind} "${subject}"`;
}
