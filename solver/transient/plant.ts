import { initialStates, stateFloors } from '../analyses/initial-conditions.ts';
import { Sources } from '../analyses/sources.ts';
import type { Circuit, CircuitPart } from '../circuit/circuit.ts';
import { type Diagnostic, listed, note, Refusal } from '../circuit/diagnostic.ts';
import { memoised } from '../circuit/memoised.ts';
import type { PartDefinition, PartValues } from '../circuit/part.ts';
import { twinOf } from '../circuit/switching-rules.ts';
import { clockOf, type Settings, Values } from '../circuit/values.ts';
import { hasJumps } from '../compile/jumps.ts';
import { innerValues } from '../compile/observer.ts';
import { type Prepared, prepare } from '../compile/prepare.ts';
import { RecentlyUsed } from '../compile/recently-used.ts';
import type { System } from '../compile/system.ts';
import { frequenciesOf, mayBeLinear } from './corners.ts';
import { applies, EventTable, TermTable } from './event-table.ts';
import type { Excitation } from './excitation.ts';
import type { Plant, Snapshot } from './stepper.ts';

/** `stateFloors` gives each state for this many volts or amperes. */
const FLOOR_UNIT = 1e-3;
/** Dense matrices stop paying beyond this many. */
const MOST_EXACT = { states: 128, unknowns: 600, work: 1e6 };
/** A formula's comparisons may be nested so deep, and still start in their right positions. */
const DEEPEST_NESTING = 8;

/** Which circuit is run, and in which form. */
export interface Recipe {
  readonly circuit: Circuit;
  readonly settings: Settings;
  /** Each block as its switched twin. */
  readonly switched: boolean;
  /** The indices of the parts that chatter, and so change over a narrow band in place of switching. */
  readonly softened: ReadonlySet<number>;
  /** The length of a source's edge that the user left at zero; by default a nanosecond. */
  readonly edge?: number;
}

/** A circuit, and where it starts. */
export interface Start {
  readonly plant: Plant;
  readonly snapshot: Snapshot;
  readonly sources: Sources;
}

/** Parts that switch without end in no time. */
export class Chattering extends Refusal {
  readonly parts: readonly number[];

  constructor(diagnostic: Diagnostic, parts: readonly number[]) {
    super(diagnostic);
    this.parts = parts;
  }
}

export const hasBlocks = ({ parts }: Circuit): boolean => parts.some(({ definition }) => definition.switched);

export const isPiecewiseLinear = ({ states, x, layout }: System): boolean =>
  states.length <= MOST_EXACT.states &&
  x.length <= MOST_EXACT.unknowns &&
  layout.instances.every(({ template }) => mayBeLinear(template));

/** Each source that moves adds two columns to the matrices, and may bring positions of the switches of its own. */
export const exactnessPays = ({ states }: System, { drives: { length } }: Excitation): boolean =>
  length < 4 || length * (states.length + 2 * length) ** 3 <= MOST_EXACT.work;

const withJumps = {
  held: memoised((definition: PartDefinition): PartDefinition => ({ ...definition, jumps: 'held' })),
  softened: memoised((definition: PartDefinition): PartDefinition => ({ ...definition, jumps: 'softened' })),
};

const jumpsInFormula = memoised(({ definition, values }: CircuitPart): boolean =>
  definition.parameters.some(({ name, kind }) => kind === 'formula' && values[name] && hasJumps(values[name])),
);

/** Whether it is a switch, or has a formula with a comparison or a step. */
export const switchesByItself = (part: CircuitPart): boolean =>
  part.definition.abruptForm !== undefined || jumpsInFormula(part);

function formOf(part: CircuitPart, values: () => PartValues, switched: boolean, isSoftened: boolean): PartDefinition {
  const { definition } = part;
  if (switched && definition.switched) return twinOf(definition);
  if (jumpsInFormula(part)) return withJumps[isSoftened ? 'softened' : 'held'](definition);
  return (!isSoftened && definition.abruptForm?.(values())) || definition;
}

const formsByCircuit = memoised((_: Circuit) => new RecentlyUsed<Circuit>(4));

/** Every part keeps its place in the list. */
function inTransientForm({ circuit, settings, switched, softened }: Recipe): Circuit {
  const values = new Values(circuit, settings);
  const forms = circuit.parts.map((part, k) => formOf(part, () => values.part(k), switched, softened.has(k)));
  const changed = forms.flatMap((form, k) => (form === circuit.parts[k].definition ? [] : `${k}${form.jumps ?? ''}`));
  if (changed.length === 0) return circuit;
  return formsByCircuit(circuit).get(changed.join(), () => ({
    ...circuit,
    parts: circuit.parts.map((part, k) => (forms[k] === part.definition ? part : { ...part, definition: forms[k] })),
  }));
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

/** Those at which the blocks without a clock run, as the averaged system now has it. */
function freeFrequencies({ circuit, system }: Prepared): number[] {
  const hertz = circuit.parts.flatMap(({ definition: { switched } }, k) =>
    switched?.averagedFrequency ? innerValues(system)[k][switched.averagedFrequency] : [],
  );
  return hertz.filter((frequency) => frequency > 10 && frequency < 1e8);
}

/** Those of the sines and sawteeth that are written as formulas of time. */
export function formulaFrequencies(system: System): number[] {
  const table = system.extra('formula frequencies', () => new TermTable(system, frequenciesOf));
  table.read();
  return [...table.values].filter((hertz) => hertz > 0 && hertz < Infinity);
}

export function clockFrequencies({ circuit, parts, system }: Prepared): number[] {
  return system.layout.instances.flatMap(({ index, template }) =>
    template.tick ? (clockOf(circuit.parts[index], parts[index]) ?? []) : [],
  );
}

/** Copies the nets' voltages, and the unknowns that a part has in both forms. One may have become a flag. */
function copySolution(from: System, to: System, flags: Float64Array): void {
  if (from === to) return;
  to.x.fill(0);
  to.x.set(from.x.subarray(0, from.netCount));
  for (const { index, template, unknowns } of from.layout.instances) {
    const other = to.layout.instances[index];
    template.inner.forEach(({ name }, k) => {
      const value = from.x[unknowns[template.firstInner + k]];
      const term = other.template.values.get(name);
      if (term?.op === 'input') flags[other.firstInput + term.value] = value > 0.99 ? 1 : 0;
      else if (term?.op === 'unknown' && term.value >= other.template.firstInner)
        to.x[other.unknowns[term.value]] = value;
    });
    const [sensed, copy] = [template.currentUnknown, other.template.currentUnknown];
    if (sensed !== undefined && copy !== undefined) to.x[other.unknowns[copy]] = from.x[unknowns[sensed]];
  }
}

/** Sets the comparators as the system's present solution has them. */
function readComparators({ inputs }: System, events: EventTable, flags: Float64Array): void {
  for (let round = 0, hasChanged = true; hasChanged && round < DEEPEST_NESTING; round++) {
    for (const input of events.flagInputs) inputs[input] = flags[input];
    events.watched.read();
    hasChanged = false;
    for (const rule of events.rules) {
      const excess = events.watched.values[rule.condition];
      if (!rule.comparator || !applies(rule, flags) || !(excess > 0)) continue;
      for (const [flag, value] of rule.to) flags[flag] = value;
      if (rule.counts) flags[rule.counts.input] += rule.counts.sign * Math.ceil(excess);
      hasChanged = true;
    }
  }
}

/**
 * The circuit with the states that its DC form, `averaged`, now has; or else at its initial conditions.
 * `typicalTime` stands for its period where nothing in it repeats faster. Throws a Refusal.
 */
export function startOf(
  recipe: Recipe,
  averaged: Prepared | undefined,
  isAtPoint: boolean,
  typicalTime: number,
): Start {
  if (!isAtPoint) averaged?.system.x.fill(0);
  const isTwin = averaged && recipe.switched;
  const free = isTwin && isAtPoint ? freeFrequencies(averaged) : [];
  const prepared = prepare(inTransientForm(recipe), isTwin ? hotSettings(averaged) : recipe.settings);
  const { system } = prepared;
  const sources = new Sources(prepared, recipe.edge);
  const events = EventTable.of(system, isPiecewiseLinear(system));
  const flags = events.startFlags.slice();
  system.clock.fill(0);
  system.history.fill(0);
  system.inputs.fill(0);
  system.inputs.set(sources.levels('start'));
  if (averaged && isAtPoint) {
    copySolution(averaged.system, system, flags);
    readComparators(system, events, flags);
    system.updateStates();
  }
  const states = averaged && isAtPoint ? system.states : initialStates(prepared);
  const scales = stateFloors(system).map((floor) => floor / FLOOR_UNIT);
  events.readCorners(flags);
  const ofSources = sources.moving.flatMap(({ waveform: { repeats } }) => (repeats ? 1 / repeats.period : []));
  const frequencies = [...free, ...ofSources, ...clockFrequencies(prepared), ...formulaFrequencies(system)];
  const period =
    1 / frequencies.reduce((most, hertz) => Math.max(most, hertz), frequencies.length > 0 ? 0 : 1 / typicalTime);
  return {
    plant: { prepared, events, scales, period },
    snapshot: { states: states.map((state, k) => state / scales[k]), flags },
    sources,
  };
}

/** Does some work, and again with each switch or formula softened that chattered. Throws a Refusal. */
export function softeningChatter<Value>(
  recipe: Omit<Recipe, 'softened'>,
  report: (diagnostic: Diagnostic) => void,
  work: (recipe: Recipe) => Value,
): Value {
  const { parts } = recipe.circuit;
  for (const softened = new Set<number>(); ; ) {
    try {
      const value = work({ ...recipe, softened });
      const names = [...softened].map((index) => parts[index].name);
      const remedy = 'would switch on and off without end, and is run as changing over a band of 100 µV instead';
      if (names.length > 0) report(note(`${listed(names)} ${remedy}.`, { parts: names }));
      return value;
    } catch (thrown) {
      const more =
        thrown instanceof Chattering ? thrown.parts.filter((k) => !softened.has(k) && switchesByItself(parts[k])) : [];
      if (more.length === 0) throw thrown;
      for (const index of more) softened.add(index);
    }
  }
}
