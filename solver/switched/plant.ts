import { initialStates, stateFloors } from '../analyses/initial-conditions.ts';
import { Sources } from '../analyses/sources.ts';
import type { Circuit, CircuitPart } from '../circuit/circuit.ts';
import { twinOf } from '../circuit/switching-rules.ts';
import { clockOf, type Settings } from '../circuit/values.ts';
import { innerValues } from '../compile/observer.ts';
import { type Prepared, prepare } from '../compile/prepare.ts';
import type { System } from '../compile/system.ts';
import type { Plant, Snapshot } from './motion.ts';
import { Switchgear } from './switchgear.ts';

/** For a block whose frequency is not known yet. It sets the size of steps, and no result. */
const NOMINAL_PERIOD = 10e-6;
/** `stateFloors` gives each state for this many volts or amperes. */
const FLOOR_UNIT = 1e-3;

/** A switched circuit, and where it starts. */
export interface Start {
  readonly plant: Plant;
  readonly snapshot: Snapshot;
}

/** Puts test sources into a circuit. Every part keeps its place in the list. */
export type Rigging = (parts: readonly CircuitPart[]) => readonly CircuitPart[];

export const hasBlocks = ({ parts }: Circuit): boolean => parts.some(({ definition }) => definition.switched);

const twinCircuits = new WeakMap<Circuit, Circuit>();

function withTwins(circuit: Circuit): Circuit {
  const twinned = twinCircuits.get(circuit) ?? {
    ...circuit,
    parts: circuit.parts.map((part) => {
      return { ...part, definition: twinOf(part.definition) };
    }),
  };
  twinCircuits.set(circuit, twinned);
  return twinned;
}

/** A junction heats over seconds, so the twins keep the losses that the averaged blocks have at their temperatures. */
function hotSettings({ circuit, system, settings }: Prepared): Settings {
  const heated = system.layout.instances.filter(({ template }) => template.replaced.length > 0);
  if (heated.length === 0) return settings;
  const values = innerValues(system);
  const hot = heated.flatMap(({ index, template }) =>
    template.replaced.map(([parameter, by]) => [`${circuit.parts[index].name}.${parameter}`, values[index][by]]),
  );
  return { ...settings, ...Object.fromEntries(hot) };
}

/** The shortest period of a clock, or of a block without one as the averaged system now has it. */
function shortestPeriod({ circuit, system, parts }: Prepared): number {
  const periods = circuit.parts.map((part, k) => {
    const { switched } = part.definition;
    if (!switched?.averagedFrequency) return 1 / (clockOf(part, parts[k]) ?? 0);
    const hertz = innerValues(system)[k][switched.averagedFrequency];
    return hertz > 10 && hertz < 1e8 ? 1 / hertz : NOMINAL_PERIOD;
  });
  return periods.reduce((least, period) => Math.min(least, period));
}

/** Copies the nets' voltages, and the unknowns that a part has in both forms. */
function copySolution(from: System, to: System): void {
  to.x.fill(0);
  for (const [net, unknown] of from.layout.nets)
    if (unknown >= 0) to.x[to.layout.nets.get(net) ?? -1] = from.x[unknown];
  for (const { index, template, unknowns } of from.layout.instances) {
    const twin = to.layout.instances[index];
    template.inner.forEach(({ name }, k) => {
      const place = twin.template.unknownNamed(name);
      if (place >= 0) to.x[twin.unknowns[place]] = from.x[unknowns[template.firstInner + k]];
    });
  }
}

function start(averaged: Prepared, rigging: Rigging | undefined, statesOf: (twin: Prepared) => Float64Array): Start {
  const period = shortestPeriod(averaged);
  const circuit = withTwins(averaged.circuit);
  const prepared = prepare(rigging ? { ...circuit, parts: rigging(circuit.parts) } : circuit, hotSettings(averaged));
  const { system } = prepared;
  system.clock.fill(0);
  system.history.fill(0);
  system.inputs.fill(0);
  system.inputs.set(new Sources(prepared).levels('start'));
  const states = statesOf(prepared);
  const scales = stateFloors(system).map((floor) => floor / FLOOR_UNIT);
  const gear = Switchgear.of(prepared);
  const flags = gear.startFlags.slice();
  gear.readBends(flags);
  return {
    plant: { prepared, gear, scales, period },
    snapshot: { states: states.map((state, k) => state / scales[k]), flags },
  };
}

/** The switched circuit, with the states that the averaged system has now. Throws a Refusal. */
export function startFromAveraged(averaged: Prepared, rigging?: Rigging): Start {
  return start(averaged, rigging, ({ system }) => {
    copySolution(averaged.system, system);
    system.updateStates();
    return system.states;
  });
}

/** The switched circuit at its initial conditions, and at the ambient temperature. Throws a Refusal. */
export function startFromInitialConditions(averaged: Prepared): Start {
  averaged.system.x.fill(0);
  return start(averaged, undefined, initialStates);
}
