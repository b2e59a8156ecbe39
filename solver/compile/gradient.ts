import { isConstant, type Leaf, leavesOf, type Term } from './graph.ts';
import type { Output } from './kernel.ts';
import type { Instance } from './layout.ts';
import type { System } from './system.ts';
import type { Template } from './template.ts';

/** Where each kind of small change stands in a vector of them all. The unknowns come first. */
export function placesOfChanges({ x, inputs, states }: System) {
  const firstRate = x.length + inputs.length;
  return { firstInput: x.length, firstRate, time: firstRate + states.length, size: firstRate + states.length + 1 };
}

const EVERY_LEAF: readonly Leaf[] = ['unknown', 'input', 'rate', 'time'];

/** How some terms change with the unknowns, the sources, the rates and time, each taken as free: a sparse matrix. */
export class Gradient {
  readonly rows: number[] = [];
  readonly columns: number[] = [];
  private isFixed = true;
  private readonly evaluate: () => Float64Array;

  /** `termsOf` gives each term with the row that it adds to, or -1. */
  constructor(
    system: System,
    termsOf: (template: Template) => readonly { term: Term; place(instance: Instance): number }[],
    kinds = EVERY_LEAF,
  ) {
    const { firstInput, firstRate, time } = placesOfChanges(system);
    const columnOf = ({ op, value }: Term, instance: Instance): number => {
      if (op === 'unknown') return instance.unknowns[value];
      if (op === 'input') return firstInput + instance.firstInput + value;
      return op === 'rate' ? firstRate + instance.firstState + value : time;
    };
    const outputsOf = (template: Template): Output[] =>
      termsOf(template).flatMap(({ term, place: rowOf }) =>
        kinds
          .flatMap((kind) => leavesOf(term, kind))
          .flatMap((leaf) => {
            const isFlag = leaf.op === 'input' && template.flags.some(({ input }) => input === leaf.value);
            const slope = isFlag ? template.graph.zero : template.derivatives.of(term, leaf);
            if (isConstant(slope, 0)) return [];
            const place = (instance: Instance): number => {
              const [row, column] = [rowOf(instance), columnOf(leaf, instance)];
              if (row < 0 || column < 0) return -1;
              this.isFixed &&= slope.isStatic;
              this.columns.push(column);
              return this.rows.push(row) - 1;
            };
            return { term: slope, array: 0, place };
          }),
      );
    this.evaluate = system.reader(outputsOf, () => this.rows.length);
  }

  /** Its entries at the system's present solution. `earlier` ones, for the same parameters, may serve again. */
  read(earlier?: Float64Array): Float64Array {
    return earlier && this.isFixed ? earlier : this.evaluate().slice();
  }

  /** out = entries·changes */
  multiply(entries: Float64Array, changes: Float64Array, out: Float64Array): void {
    const { rows, columns } = this;
    for (let k = 0; k < out.length; k++) out[k] = 0;
    for (let k = 0; k < entries.length; k++) out[rows[k]] += entries[k] * changes[columns[k]];
  }
}
