import { applyOperation, type Term } from '../compile/graph.ts';
import type { Instance } from '../compile/layout.ts';
import type { Corner } from './event-table.ts';
import type { Excitation } from './excitation.ts';
import type { Plant } from './stepper.ts';

/** A constant, or coefficients by column. NaN stands for anything that is not affine. */
export type Affine = number | Map<number, number>;

/**
 * The columns of a linear circuit: the unknowns x, the states' rates, and then z,
 * which is the states, the drives' own states, the time if a part uses it, and 1. A straight drive has its value and
 * its change in a period; a sine has its offset, and its sine and cosine about that.
 */
export class Columns {
  readonly firstRate: number;
  readonly firstZ: number;
  readonly stateCount: number;
  /** Of z. */
  readonly size: number;
  /** Where in z each drive starts. */
  readonly drives: number[] = [];
  /** -1 if time is no column. */
  readonly time: number;

  constructor({ prepared: { system } }: Plant, { drives, timeRuns }: Excitation) {
    this.stateCount = system.states.length;
    this.firstRate = system.x.length;
    this.firstZ = this.firstRate + this.stateCount;
    let size = this.stateCount;
    for (const { source } of drives) {
      this.drives.push(size);
      size += source.waveform.sine ? 3 : 2;
    }
    this.time = timeRuns && system.layout.instances.some(({ template }) => template.usesTime) ? size++ : -1;
    this.size = size + 1;
  }

  get constant(): number {
    return this.firstZ + this.size - 1;
  }
}

/** Reads the parts' terms as affine forms, with the switches and the corners in given positions. */
export class AffineReader {
  /** What the terms read so far depend on. */
  readonly flagsRead = new Set<number>();
  readonly corners = new Set<Corner>();
  private readonly plant: Plant;
  private readonly excitation: Excitation;
  private readonly columns: Columns;
  private readonly flags: Float64Array;
  private readonly known: Map<Term, Affine>[] = [];

  constructor(plant: Plant, excitation: Excitation, columns: Columns, flags: Float64Array) {
    this.plant = plant;
    this.excitation = excitation;
    this.columns = columns;
    this.flags = flags;
  }

  read(instance: Instance, term: Term): Affine {
    if (term.op === 'constant') return term.value;
    this.known[instance.index] ??= new Map();
    const known = this.known[instance.index];
    const form = known.get(term) ?? (term.args.length === 0 ? this.leaf(instance, term) : this.call(instance, term));
    known.set(term, form);
    return form;
  }

  /** Adds a term to the row that starts at `first`. */
  addTo(rows: Float64Array, first: number, instance: Instance, term: Term): void {
    const form = this.read(instance, term);
    if (typeof form === 'number') rows[first + this.columns.constant] += form;
    else for (const [column, coefficient] of form) rows[first + column] += coefficient;
  }

  private leaf(instance: Instance, { op, value }: Term): Affine {
    const { events, prepared, scales } = this.plant;
    if (op === 'parameter') return prepared.system.parameters[instance.firstParameter + value];
    if (op === 'unknown') return instance.unknowns[value] < 0 ? 0 : new Map([[instance.unknowns[value], 1]]);
    if (op === 'time') return this.columns.time < 0 ? 0 : new Map([[this.columns.firstZ + this.columns.time, 1]]);
    if (op === 'rate') {
      const state = instance.firstState + value;
      return new Map([[this.columns.firstRate + state, scales[state]]]);
    }
    if (op !== 'input') return 1;
    const input = instance.firstInput + value;
    return events.flagInputs.includes(input) ? this.flag(input) : this.driven(input);
  }

  private flag(place: number): number {
    this.flagsRead.add(place);
    return this.flags[place];
  }

  private driven(input: number): Affine {
    const { drives, levels } = this.excitation;
    const k = drives.findIndex((drive) => drive.input === input);
    if (k < 0) return levels[input];
    const first = this.columns.firstZ + this.columns.drives[k];
    return new Map((drives[k].source.waveform.sine ? [first, first + 1] : [first]).map((column) => [column, 1]));
  }

  private call(instance: Instance, term: Term): Affine {
    const { op, args } = term;
    const a = this.read(instance, args[0]);
    if (op === 'if') {
      return typeof a !== 'number' || Number.isNaN(a) ? Number.NaN : this.read(instance, args[a > 0.5 ? 1 : 2]);
    }
    const b = args.length > 1 ? this.read(instance, args[1]) : 0;
    if (term.isStatic)
      return applyOperation(
        op,
        args.map((arg) => this.read(instance, arg) as number),
      );
    if (Number.isNaN(a) || Number.isNaN(b)) return Number.NaN;
    if (typeof a === 'number' && typeof b === 'number') return applyOperation(op, args.length > 1 ? [a, b] : [a]);
    if (op === '+' || op === '-') return this.sum(a, b, op === '+' ? 1 : -1);
    if (op === 'neg') return this.sum(0, a, -1);
    if (op === '*' && typeof a === 'number') return this.sum(0, b, a);
    if (op === '*' && typeof b === 'number') return this.sum(0, a, b);

    const corner = this.plant.events.corners[instance.index].get(term);
    if (!corner) return Number.NaN;
    this.corners.add(corner);
    const isUp = this.flag(corner.flag);
    if (op === 'abs') return this.sum(0, a, 2 * isUp - 1);
    if (op === 'sgn') return 2 * isUp - 1;
    return op === '<=' || op === '>=' ? 1 - isUp : isUp;
  }

  /** a + factor·b */
  private sum(a: Affine, b: Affine, factor: number): Affine {
    if (factor === 0 || b === 0) return a;
    if (a === 0 && factor === 1) return b;
    const { constant } = this.columns;
    const total = new Map<number, number>();
    const add = (column: number, coefficient: number) => total.set(column, (total.get(column) ?? 0) + coefficient);
    if (typeof a !== 'number') for (const column of a.keys()) add(column, a.get(column) as number);
    else if (a !== 0) add(constant, a);
    if (typeof b !== 'number') for (const column of b.keys()) add(column, factor * (b.get(column) as number));
    else add(constant, factor * b);
    // What has cancelled leaves a constant, which may multiply another form.
    for (const [column, coefficient] of total) if (column !== constant && coefficient !== 0) return total;
    return total.get(constant) ?? 0;
  }
}
