import { allFinite } from '../analyses/recorder.ts';
import type { Instance } from '../compile/layout.ts';
import type { System } from '../compile/system.ts';
import { eigenvaluesOf } from '../numeric/eigenvalues.ts';
import { LinearFlow } from '../numeric/linear-flow.ts';
import { AffineReader, type Columns } from './affine.ts';
import type { Excitation } from './drives.ts';
import type { Plant } from './motion.ts';
import { reduce, type StateSpace } from './state-space.ts';
import type { Bend } from './switchgear.ts';

/** In radians of the fastest ringing: in a step this long a condition has one turning point at most. */
const LONGEST_TURN = 0.8;
/** Time constants after which ringing has died. */
const LIFETIME = 20;
/** ‖A‖ times the period, beyond which a pivot was rounding. */
const STIFFEST = 1e14;

/** In the dynamics of all networks. With their exponentials they then take about 250 MB. */
const MOST_ENTRIES = 2e6;

/** The linear circuit that one position of the switches and bends leaves. */
export class Network {
  readonly space: StateSpace;
  readonly flow: LinearFlow;
  /** Those that its equations pass through. */
  readonly bends: readonly Bend[];
  private readonly plant: Plant;
  private readonly size: number;
  private ringing: { readonly step: number; readonly lifetime: number }[] | undefined;
  /** The entries of the solution that are not zero: where each row ends, and their columns and values. */
  private readonly ends: number[] = [];
  private readonly columns: number[] = [];
  private readonly entries: number[] = [];

  constructor(plant: Plant, space: StateSpace, size: number, bends: readonly Bend[]) {
    this.plant = plant;
    this.space = space;
    this.size = size;
    this.bends = bends;
    this.flow = new LinearFlow(space.dynamics, size, plant.period);
    for (let first = 0; first < space.solution.length; first += size) {
      for (let k = 0; k < size; k++) {
        if (space.solution[first + k] === 0) continue;
        this.columns.push(k);
        this.entries.push(space.solution[first + k]);
      }
      this.ends.push(this.entries.length);
    }
  }

  /** Sets the system's unknowns and rates. */
  solveInto({ x, history }: System, z: Float64Array): void {
    const { ends, columns, entries } = this;
    for (let row = 0, k = 0; row < ends.length; row++) {
      let sum = 0;
      for (const end = ends[row]; k < end; k++) sum += entries[k] * z[columns[k]];
      if (row < x.length) x[row] = sum;
      else history[row - x.length] = this.plant.scales[row - x.length] * sum;
    }
  }

  /** The longest step that can be searched for events, this long after the last one. */
  stepAfter(age: number): number {
    const { period } = this.plant;
    if (this.flow.norm * period <= LONGEST_TURN) return period;
    this.ringing ??= eigenvaluesOf(this.space.dynamics, this.size)
      .filter(({ im }) => im > 0)
      .map(({ re, im }) => ({ step: LONGEST_TURN / im, lifetime: re < 0 ? -LIFETIME / re : Infinity }));
    let longest = period / 4;
    for (const { step, lifetime } of this.ringing) if (age < lifetime && step < longest) longest = step;
    return longest;
  }
}

/** Builds networks. Positions that differ only in flags which the equations do not read, such as a gate, share one. */
export class Networks {
  private readonly plant: Plant;
  private readonly excitation: Excitation;
  private readonly columns: Columns;
  /** The drives' rows of the dynamics. */
  private readonly driven: Float64Array;
  /** The equations of the parts that read no flag, and the other parts. */
  private readonly fixed: Float64Array;
  private readonly switching: Instance[] = [];
  private readonly known: { flags: Int8Array; read: readonly number[]; network: Network | null }[] = [];

  constructor(plant: Plant, excitation: Excitation, columns: Columns) {
    const { size, firstZ } = columns;
    const { gear, prepared } = plant;
    this.plant = plant;
    this.excitation = excitation;
    this.columns = columns;
    this.driven = new Float64Array(size * size);
    excitation.drives.forEach(({ matrix }, k) => {
      const first = columns.drives[k];
      for (const [row, entries] of matrix.entries()) this.driven.set(entries, (first + row) * size + first);
    });
    this.fixed = new Float64Array(firstZ * (firstZ + size));
    const reader = this.reader(gear.startFlags);
    for (const instance of prepared.system.layout.instances) {
      const switches = gear.bends[instance.index].size > 0 || gear.blocks.some((block) => block.instance === instance);
      if (switches) this.switching.push(instance);
      else this.addEquations(this.fixed, reader, instance);
    }
  }

  reader(flags: Int8Array): AffineReader {
    return new AffineReader(this.plant, this.excitation, this.columns, flags);
  }

  /** Null if the circuit is not linear there, has no one solution, or has too many networks. */
  withFlags(flags: Int8Array): Network | null {
    const same = this.known.find((each) => each.read.every((flag) => each.flags[flag] === flags[flag]));
    if (same) return same.network;
    const { plant, columns } = this;
    if (this.known.length * columns.size ** 2 > MOST_ENTRIES) return null;
    const reader = this.reader(flags);
    const equations = this.fixed.slice();
    for (const instance of this.switching) this.addEquations(equations, reader, instance);
    const space = allFinite(equations) && reduce(equations, columns, this.driven);
    const built = space && new Network(plant, space, columns.size, [...reader.bends]);
    const network = built && built.flow.norm * plant.period < STIFFEST ? built : null;
    this.known.push({ flags, read: [...reader.flagsRead], network });
    return network;
  }

  /** A part's residuals, and below all residuals what each of its states is. */
  private addEquations(rows: Float64Array, reader: AffineReader, instance: Instance): void {
    const { firstRate, firstZ, size } = this.columns;
    const { template, unknowns, firstState } = instance;
    const width = firstZ + size;
    for (const [row, residual] of template.residuals) {
      if (unknowns[row] >= 0) reader.addTo(rows, unknowns[row] * width, instance, residual);
    }
    template.states.forEach((term, k) => {
      const first = (firstRate + firstState + k) * width;
      reader.addTo(rows, first, instance, term);
      rows[first + firstZ + firstState + k] = -this.plant.scales[firstState + k];
    });
  }
}
