import type { Circuit } from '../../solver/circuit/circuit.ts';
import { formatValue } from '../../solver/expression/format.ts';
import type { DesignSweep, Study, Tolerance } from '../../solver/schematic/design.ts';
import { findTarget, nameOfTarget, numberOf, targetsOf } from '../editor/targets.ts';
import { STUDY_NAMES } from '../report/study-table.ts';

const TYPICAL_PERCENT: Readonly<Record<string, number>> = { resistor: 1, inductor: 20, capacitor: 20 };

/** For each resistor, inductor and capacitor. */
export function typicalTolerances(circuit: Circuit): Tolerance[] {
  return circuit.parts.flatMap(({ name, definition, owner }) => {
    const percent = TYPICAL_PERCENT[definition.type];
    if (owner || !percent) return [];
    const target = nameOfTarget(name, definition, definition.parameters[0], circuit.parameters);
    return numberOf(findTarget(circuit, target), circuit) ? [{ target, percent, distribution: 'uniform' }] : [];
  });
}

/** A sweep about the target's present value, between these multiples of it. */
export function sweepOf(circuit: Circuit, target: string, from = 0.75, to = 1.25): DesignSweep {
  const value = numberOf(findTarget(circuit, target), circuit) || 1;
  return {
    target,
    range: { scale: 'linear', from: formatValue(from * value, 4), to: formatValue(to * value, 4), points: '11' },
  };
}

export const settableTargets = (circuit: Circuit): string[] =>
  targetsOf(circuit)
    .filter((target) => numberOf(target, circuit))
    .map(({ name }) => name);

/** Load and line, where their names give them away; else the first value there is. */
function firstSweeps(circuit: Circuit): DesignSweep[] {
  const names = settableTargets(circuit);
  const [load, line] = [/^[rip]?_?load(\.[rp])?$/i, /^v_?(in|g|line)$/i].map((pattern) =>
    names.find((name) => pattern.test(name)),
  );
  const sweeps = [load && sweepOf(circuit, load, 0.5, 2), line && sweepOf(circuit, line)].filter((sweep) => !!sweep);
  return sweeps.length > 0 ? sweeps : [sweepOf(circuit, names[0] ?? '')];
}

export function newStudy(kind: Study['kind'], circuit: Circuit, others: readonly Study[]): Study {
  let name = STUDY_NAMES[kind];
  for (let count = 2; others.some((other) => other.name === name); count++) name = `${STUDY_NAMES[kind]} ${count}`;
  const common = { id: crypto.randomUUID(), name };
  if (kind === 'sweep') return { ...common, kind, sweeps: firstSweeps(circuit) };
  return kind === 'monte-carlo' ? { ...common, kind, runs: 1000, seed: 1 } : { ...common, kind };
}
