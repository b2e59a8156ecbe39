import { leavesOf, type Term } from '../compile/graph.ts';
import type { Instance } from '../compile/layout.ts';
import type { System } from '../compile/system.ts';
import type { Levels, Template, TemplateRule } from '../compile/template.ts';
import { cornersOf, landmarksOf } from './corners.ts';

/** A part's rule, a tick of its clock or the crossing of a corner, with its inputs and states numbered in the circuit. */
export interface SwitchEvent {
  readonly id: number;
  readonly instance: Instance;
  readonly during: Levels;
  readonly to: Levels;
  /** It fires when this rises above zero; without one, at once. */
  readonly when: Term | undefined;
  /** The place of `when` among the watched values, or -1. */
  readonly condition: number;
  /** How far above zero the integrator wants its condition, so that rounding cannot undo the event. */
  readonly hysteresis: number;
  /** The state that it sets, and the place of what it sets it to among the watched values. */
  readonly loads: { readonly state: number; readonly place: number } | undefined;
  readonly comparator: TemplateRule['comparator'];
  readonly counts: TemplateRule['counts'];
  /** The rules of its part that have no condition, and so may follow from it at once. */
  readonly followers: readonly SwitchEvent[];
}

export interface Clock {
  readonly instance: Instance;
  readonly tick: SwitchEvent;
  /** The state that each tick puts to zero. */
  readonly ramp: number;
}

/** Where a part's equations change form, as at the end of a limit( ). For exact steps it is a flag, up above zero. */
export interface Corner {
  readonly flag: number;
  readonly rises: SwitchEvent;
  readonly falls: SwitchEvent;
}

/** In volts or amperes. A condition on time alone has no rounding to speak of. */
const HYSTERESIS = 1e-11;

/** Values of the parts' terms, which one function evaluates at the system's present solution. */
export class TermTable {
  readonly values: Float64Array;
  /** By the index of a part: where its terms start. */
  readonly firsts: number[] = [];
  readonly termsOf: (template: Template) => readonly Term[];
  readonly read: () => void;

  constructor(system: System, termsOf: (template: Template) => readonly Term[]) {
    const known = new Map<Template, readonly Term[]>();
    this.termsOf = (template) => known.get(template) ?? known.set(template, termsOf(template)).get(template) ?? [];
    let count = 0;
    for (const { template } of system.layout.instances) {
      this.firsts.push(count);
      count += this.termsOf(template).length;
    }
    this.values = new Float64Array(count);
    const outputsOf = (template: Template) =>
      this.termsOf(template).map((term, k) => ({
        term,
        array: 0,
        place: ({ index }: Instance) => this.firsts[index] + k,
      }));
    this.read = count > 0 ? system.kernel(outputsOf, () => [this.values]) : () => {};
  }

  placeOf({ index, template }: Instance, term: Term): number {
    return this.firsts[index] + this.termsOf(template).indexOf(term);
  }
}

const watchedTerms = (template: Template): Term[] => [
  ...new Set([
    ...template.rules.flatMap(({ when, loads }) => [...(when ? [when] : []), ...(loads ? [loads.value] : [])]),
    ...landmarksOf(template),
    ...template.knees,
  ]),
];

/** All that is discrete in a circuit. Its flags are numbered as the system's inputs, and after those come the corners. */
export class EventTable {
  /** Those with a condition, in their order. */
  readonly rules: SwitchEvent[] = [];
  /** Those without one. */
  readonly immediate: SwitchEvent[] = [];
  readonly clocks: Clock[] = [];
  /** The system's inputs that are flags, and of them those that make ideal devices slightly lossy. */
  readonly flagInputs: number[] = [];
  readonly softFlags: number[] = [];
  readonly watched: TermTable;
  /** Places among the watched values: of the corners that the integrator lands on, and of the junctions' knees. */
  readonly landmarks: number[] = [];
  readonly knees: number[] = [];
  /** The landmarks that are in formulas. */
  readonly ofFormulas = new Set<number>();
  /** A condition may be any function, which a cubic does not follow as it follows the unknowns. */
  readonly hasFormulaConditions: boolean;
  /** By the index of a part, then by the comparison in its equations. Empty unless the circuit may be linear. */
  readonly corners: Map<Term, Corner>[] = [];
  readonly startFlags: Float64Array;
  private readonly system: System;
  private cornerValues: TermTable | undefined;
  private count = 0;

  static of(system: System, mayBeLinear: boolean): EventTable {
    return system.extra('event table', () => new EventTable(system, mayBeLinear));
  }

  private constructor(system: System, mayBeLinear: boolean) {
    const { instances, inputCount } = system.layout;
    this.system = system;
    this.watched = new TermTable(system, watchedTerms);
    this.hasFormulaConditions = instances.some(({ template }) => template.hasFormula && template.rules.length > 0);
    let flagCount = inputCount;
    for (const instance of instances) {
      this.addRules(instance);
      const corners = new Map<Term, Corner>();
      for (const [comparison, when] of mayBeLinear ? cornersOf(instance.template) : []) {
        const flag = flagCount++;
        const crossing = (to: number, condition: Term) => this.add(instance, [[flag, 1 - to]], [[flag, to]], condition);
        corners.set(comparison, {
          flag,
          rises: crossing(1, when),
          falls: crossing(0, instance.template.graph.negate(when)),
        });
      }
      this.corners.push(corners);
    }
    this.startFlags = new Float64Array(flagCount);
    for (const { template, firstInput } of instances) {
      for (const { input, initial } of template.flags) this.startFlags[firstInput + input] = initial;
    }
  }

  get eventCount(): number {
    return this.count;
  }

  /** Sets the corners' flags from the system's present solution. */
  readCorners(flags: Float64Array): void {
    const { inputCount } = this.system.layout;
    if (flags.length === inputCount) return;
    this.cornerValues ??= new TermTable(this.system, (template) => [...cornersOf(template).values()]);
    this.cornerValues.read();
    for (let k = inputCount; k < flags.length; k++) flags[k] = this.cornerValues.values[k - inputCount] > 0 ? 1 : 0;
  }

  private add(
    instance: Instance,
    during: Levels,
    to: Levels,
    when?: Term,
    rest: Partial<SwitchEvent> = {},
  ): SwitchEvent {
    const { condition = -1, loads, comparator, counts, followers = [] } = rest;
    const hysteresis = when && leavesOf(when, 'unknown').length > 0 ? HYSTERESIS : 0;
    return {
      id: this.count++,
      instance,
      during,
      to,
      when,
      condition,
      hysteresis,
      loads,
      comparator,
      counts,
      followers,
    };
  }

  private addRules(instance: Instance): void {
    const { template, firstInput, firstState } = instance;
    const { watched } = this;
    const placed = (levels: Levels): Levels => levels.map(([input, value]) => [firstInput + input, value]);
    const followers: SwitchEvent[] = [];
    for (const { during, when, to, loads, comparator, counts } of template.rules) {
      const event = this.add(instance, placed(during), placed(to), when, {
        condition: when && watched.placeOf(instance, when),
        loads: loads && { state: firstState + loads.state, place: watched.placeOf(instance, loads.value) },
        counts: counts && { ...counts, input: firstInput + counts.input },
        comparator,
        followers,
      });
      (when ? this.rules : followers).push(event);
    }
    this.immediate.push(...followers);
    if (template.tick) {
      const tick = this.add(instance, [], placed(template.tick.to), undefined, { followers });
      this.clocks.push({ instance, tick, ramp: firstState + template.tick.ramp });
    }
    for (const { input, softens } of template.flags) {
      this.flagInputs.push(firstInput + input);
      if (softens) this.softFlags.push(firstInput + input);
    }
    for (const term of landmarksOf(template)) {
      this.landmarks.push(watched.placeOf(instance, term));
      if (template.hasFormula) this.ofFormulas.add(watched.placeOf(instance, term));
    }
    for (const term of template.knees) this.knees.push(watched.placeOf(instance, term));
  }
}

export function applies({ during }: SwitchEvent, flags: Float64Array): boolean {
  for (let k = 0; k < during.length; k++) if (flags[during[k][0]] !== during[k][1]) return false;
  return true;
}
