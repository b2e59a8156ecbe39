import type { Concern } from '../circuit/model.ts';
import type { Term } from './graph.ts';
import type { Output } from './kernel.ts';
import type { Instance } from './layout.ts';
import type { System } from './system.ts';
import type { Template } from './template.ts';

export interface SignalName {
  readonly name: string;
  readonly unit: string;
}

/** Which signals are wanted. `key` tells one choice from another. */
export interface Selection {
  readonly key: string;
  includes(name: string): boolean;
  /** Which of those may come from inside a subcircuit; none if absent. */
  includesInner?(name: string): boolean;
}

export const TOP_LEVEL_SIGNALS: Selection = { key: '*', includes: () => true };
export const ALL_SIGNALS: Selection = { key: '**', includes: () => true, includesInner: () => true };
export const NO_SIGNALS: Selection = { key: '', includes: () => false };

export function signalsNamed(names: readonly string[]): Selection {
  const wanted = new Set(names);
  return { key: names.join('\n'), includes: (name) => wanted.has(name), includesInner: () => true };
}

/** The selection, with these signals inside subcircuits. */
export function withProbes(selection: Selection, probes: readonly string[] | undefined): Selection {
  if (!probes) return selection;
  return { ...selection, key: [selection.key, ...probes].join('\n'), includesInner: (name) => probes.includes(name) };
}

/** The selected signals of a system: the nets' voltages, then what the parts report. */
export class SignalTable {
  readonly signals: SignalName[] = [];
  /** The unknown of each of the first signals. */
  readonly nets: number[] = [];
  private readonly places = new Map<string, number>();
  private readonly selection: Selection;
  /** How deep in subcircuits the deepest part of each template lies. */
  private readonly depths = new Map<Template, number>();

  constructor({ layout }: System, selection: Selection) {
    this.selection = selection;
    const hidden = new Set(
      layout.instances.flatMap(({ template, unknowns }) =>
        unknowns.filter((_, k) => template.definition.pins[k]?.isInternal),
      ),
    );
    for (const [net, unknown] of layout.nets) {
      if (unknown >= 0 && !hidden.has(unknown) && this.place('v', net, 'V', layout.innerNets?.has(net)) >= 0)
        this.nets.push(unknown);
    }
    for (const { template, path } of layout.instances) {
      if (path) this.depths.set(template, Math.max(path.length, this.depths.get(template) ?? 0));
    }
  }

  /** Gives these signals the next places, in their order. */
  list(signals: readonly SignalName[]): void {
    for (const signal of signals)
      if (!this.places.has(signal.name)) this.places.set(signal.name, this.signals.push(signal) - 1);
  }

  /** Each term that a template reports, with the signal that it adds to. */
  termsOf(template: Template): { term: Term; place(instance: Instance): number }[] {
    const readouts = template.readouts.map(({ name, unit, term }) => ({
      term,
      place: (part: Instance) => (part.isInstrument ? -1 : this.place(name, part.name, unit, !!part.path)),
    }));
    // A part's power adds to that of each instance round it, and last to its own.
    const powers = Array.from({ length: (this.depths.get(template) ?? 0) + 1 }, (_, depth) => ({
      term: template.power,
      place: ({ name, path = [], isInstrument }: Instance) =>
        isInstrument || depth > path.length ? -1 : this.place('p', path[depth] ?? name, 'W', depth > 0),
    }));
    return [...readouts, ...powers];
  }

  private place(quantity: string, subject: string, unit: string, isInner = false): number {
    const name = `${quantity}(${subject.toLowerCase()})`;
    if (!this.selection.includes(name) || (isInner && !this.selection.includesInner?.(name))) return -1;
    if (!this.places.has(name)) this.places.set(name, this.signals.push({ name, unit }) - 1);
    return this.places.get(name) as number;
  }
}

export interface PartCheck {
  /** Index of the part. */
  readonly part: number;
  readonly message: string;
  readonly concern: Concern;
}

/** Reads signals, and the parts' checks, at the system's present solution. */
export class Observer {
  readonly signals: readonly SignalName[];
  readonly checks: PartCheck[] = [];
  /** By signal, after `read`. */
  values = new Float64Array(0);
  /** By check, after `read`: above one half where it holds. */
  flags = new Float64Array(0);
  private readonly nets: Int32Array;
  private readonly x: Float64Array;
  private readonly run: () => void;

  static of(system: System, selection: Selection): Observer {
    return system.extra(`observer ${selection.key}`, () => new Observer(system, selection));
  }

  private constructor(system: System, selection: Selection) {
    const table = new SignalTable(system, selection);
    this.signals = table.signals;
    this.nets = new Int32Array(table.nets);
    this.x = system.x;
    const outputsOf = (template: Template): Output[] => [
      ...table.termsOf(template).map((output) => ({ ...output, array: 0 })),
      ...template.checks.map(({ term, message, concern }) => ({
        term,
        array: 1,
        place: (instance: Instance) => this.checks.push({ part: instance.index, message, concern }) - 1,
      })),
    ];
    this.run = system.kernel(outputsOf, () => {
      this.values = new Float64Array(this.signals.length);
      this.flags = new Float64Array(this.checks.length);
      return [this.values, this.flags];
    });
  }

  read(): void {
    const { nets, values, x } = this;
    this.run();
    for (let k = 0; k < nets.length; k++) values[k] = x[nets[k]];
  }

  /** The checks that held at the last `read`. */
  raised(): PartCheck[] {
    return this.checks.filter((_, k) => this.flags[k] > 0.5);
  }
}

/** Every unknown and defined value of each part at the present solution, by the part's index and the value's name. */
export function innerValues(system: System): Record<string, number>[] {
  const { read, names } = system.extra('inner values', () => {
    const names: [part: number, name: string][] = [];
    const read = system.reader(
      (template) =>
        [...template.values].map(([name, term]) => ({
          term,
          array: 0,
          place: ({ index }) => names.push([index, name]) - 1,
        })),
      () => names.length,
    );
    return { read, names };
  });
  const values = read();
  const byPart = system.layout.instances.map((): Record<string, number> => ({}));
  names.forEach(([part, name], k) => {
    byPart[part][name] = values[k];
  });
  return byPart;
}
