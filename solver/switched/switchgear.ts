import type { SwitchedForm as Twin } from '../circuit/switched-form.ts';
import type { Term } from '../compile/graph.ts';
import type { Output } from '../compile/kernel.ts';
import type { Instance } from '../compile/layout.ts';
import type { Prepared } from '../compile/prepare.ts';
import type { Levels, Template } from '../compile/template.ts';

type Settings = readonly (readonly [flag: number, value: number])[];

/** A twin's rule or tick, or the crossing of a bend, with its names turned into places. */
export interface Change {
  /** Its number among the circuit's changes. */
  readonly id: number;
  readonly instance: Instance;
  readonly during: Settings;
  readonly to: Settings;
  /** It fires when this is above zero; without one, at once. */
  readonly when?: Term;
  /** The state that it sets, and the term that it sets it to. */
  readonly loads?: readonly [state: number, value: Term];
  readonly startsCycle?: boolean;
}

export interface Block {
  readonly instance: Instance;
  readonly twin: Twin;
  readonly tick?: Change;
  readonly timers: readonly number[];
}

/** A place where a part's equations change form, as at the end of a limit( ). Its flag is up above zero. */
export interface Bend {
  readonly flag: number;
  readonly rises: Change;
  readonly falls: Change;
}

/** The term whose sign decides a comparison, an abs( ) or the like. */
function decidingTerm({ graph }: Template, { op, args: [a, b] }: Term): Term | undefined {
  if (op === '>' || op === '<=') return graph.subtract(a, b);
  if (op === '<' || op === '>=') return graph.subtract(b, a);
  return op === 'abs' || op === 'sgn' || op === 'stp' ? a : undefined;
}

/**
 * All that is discrete in a switched circuit. Its flags are numbered: first the system's inputs, of which only the
 * twins' are used, then the bends.
 */
export class Switchgear {
  readonly blocks: Block[] = [];
  /** The twins' rules, in their order. */
  readonly rules: Change[] = [];
  /** The system's inputs that are flags. */
  readonly flagInputs: number[] = [];
  /** Those that make ideal devices slightly lossy. */
  readonly softFlags: number[] = [];
  /** By the index of a part, then by the comparison in its equations. */
  readonly bends: Map<Term, Bend>[] = [];
  readonly startFlags: Int8Array;
  /** After `read`, by a change's id: the value of its `when`, and the value that it loads. */
  readonly whens: Float64Array;
  readonly loads: Float64Array;
  /** Evaluates those at the system's present solution. */
  readonly read: () => void;
  private readonly changes: Change[] = [];

  static of(prepared: Prepared): Switchgear {
    return prepared.system.extra('switchgear', () => new Switchgear(prepared));
  }

  private constructor({ circuit, system }: Prepared) {
    const { instances, inputCount } = system.layout;
    let flagCount = inputCount;
    for (const instance of instances) {
      const { template } = instance;
      const twin = circuit.parts[instance.index].definition.switched;
      for (const { during, when, to, loads } of template.rules) {
        const startsCycle =
          !template.tick && to.some(([input, value]) => template.inputs[input] === 'gate' && value === 1);
        const rule = this.add({
          instance,
          during: placed(instance, during),
          to: placed(instance, to),
          when,
          startsCycle,
          loads: loads && [instance.firstState + loads.state, loads.value],
        });
        this.rules.push(rule);
      }
      if (twin) this.addBlock(instance, twin);
      const bends = this.findBends(instance, flagCount);
      this.bends.push(bends);
      flagCount += bends.size;
    }
    this.rules.sort((a, b) => Number(a.when !== undefined) - Number(b.when !== undefined));
    this.startFlags = new Int8Array(flagCount);
    for (const { instance } of this.blocks) {
      for (const { input, initial } of instance.template.flags) this.startFlags[instance.firstInput + input] = initial;
    }
    this.whens = new Float64Array(this.changes.length);
    this.loads = new Float64Array(this.changes.length);
    this.read = system.kernel(
      (template) => this.outputsOf(template),
      () => [this.whens, this.loads],
    );
  }

  /** Sets the bends' flags from the system's present solution. */
  readBends(flags: Int8Array): void {
    this.read();
    for (const bends of this.bends) {
      for (const { flag, rises } of bends.values()) flags[flag] = this.whens[rises.id] > 0 ? 1 : 0;
    }
  }

  private add(change: Omit<Change, 'id'>): Change {
    const { instance, during, to, when, loads, startsCycle } = change;
    this.changes.push({ id: this.changes.length, instance, during, to, when, loads, startsCycle });
    return this.changes[this.changes.length - 1];
  }

  private addBlock(instance: Instance, twin: Twin): void {
    const { tick: own, flags } = instance.template;
    const tick = own && this.add({ instance, during: [], to: placed(instance, own.to) });
    this.blocks.push({ instance, twin, tick, timers: own ? [instance.firstState + own.ramp] : [] });
    for (const { input, softens } of flags) {
      this.flagInputs.push(instance.firstInput + input);
      if (softens) this.softFlags.push(instance.firstInput + input);
    }
  }

  private findBends(instance: Instance, firstFlag: number): Map<Term, Bend> {
    const { template } = instance;
    const bends = new Map<Term, Bend>();
    const terms = new Set([...template.residuals.values(), ...template.states]);
    for (const term of terms) {
      if (term.isStatic) continue;
      for (const arg of term.args) terms.add(arg);
      const when = decidingTerm(template, term);
      if (!when) continue;
      const flag = firstFlag + bends.size;
      bends.set(term, {
        flag,
        rises: this.add({ instance, during: [[flag, 0]], to: [[flag, 1]], when }),
        falls: this.add({ instance, during: [[flag, 1]], to: [[flag, 0]], when: template.graph.negate(when) }),
      });
    }
    return bends;
  }

  /** Instances of one template have the same changes in the same order. */
  private outputsOf(template: Template): Output[] {
    const byInstance = new Map<Instance, Change[]>();
    for (const change of this.changes) {
      if (change.instance.template !== template) continue;
      byInstance.set(change.instance, [...(byInstance.get(change.instance) ?? []), change]);
    }
    const [changes = []] = byInstance.values();
    return changes.flatMap(({ when, loads }, k) => {
      const place = (instance: Instance): number => byInstance.get(instance)?.[k].id ?? -1;
      return [
        { term: when ?? template.graph.one, array: 0, place },
        { term: loads?.[1] ?? template.graph.zero, array: 1, place },
      ];
    });
  }
}

export const applies = ({ during }: Change, flags: Int8Array): boolean =>
  during.every(([flag, value]) => flags[flag] === value);

const placed = ({ firstInput }: Instance, levels: Levels): Settings =>
  levels.map(([input, value]) => [firstInput + input, value]);
