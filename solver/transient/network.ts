import { allFinite } from '../analyses/recorder.ts';
import type { Instance } from '../compile/layout.ts';
import type { System } from '../compile/system.ts';
import { eigenvaluesOf } from '../numeric/eigenvalues.ts';
import { LinearFlow } from '../numeric/linear-flow.ts';
import { AffineReader, type Columns } from './affine.ts';
import type { Corner } from './event-table.ts';
import type { Excitation } from './excitation.ts';
import { reduce, type StateSpace } from './state-space.ts';
import type { Plant } from './stepper.ts';

/** In radians of the fastest ringing: in a step this long a condition has one turning point at most. */
const LONGEST_TURN = 0.8;
/** Time constants after which ringing has died. */
const LIFETIME = 20;
/** In time constants. */
const LOOK_AFTER = 3;
/**
 * In periods: the fastest time constant that a network keeps. Beside a faster one, as of an inductor with an open
 * switch's gigohms, rounding would swamp the slow ones. Such a network gets the resistance SHORTEST_LAG/C in series with
 * each capacitor and L/SHORTEST_LAG across each inductor, which changes the slow modes as little as rounding then does.
 */
const SHORTEST_LAG = 1e-8;

/** In the dynamics of all networks. With their exponentials they then take about 250 MB. */
const MOST_ENTRIES = 2e6;

/** The linear circuit that one position of the switches and corners leaves. */
export class Network {
  readonly space: StateSpace;
  readonly flow: LinearFlow;
  /** Those that its equations pass through. */
  readonly corners: readonly Corner[];
  private readonly plant: Plant;
  private readonly size: number;
  private limits: { readonly step: number; readonly lifetime: number }[] | undefined;
  /** The entries of the solution that are not zero: where each row ends, and their columns and values. */
  private readonly ends: number[] = [];
  private readonly columns: number[] = [];
  private readonly entries: number[] = [];

  constructor(plant: Plant, space: StateSpace, size: number, corners: readonly Corner[]) {
    this.plant = plant;
    this.space = space;
    this.size = size;
    this.corners = corners;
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

  /** The fastest rate at which a state decays by itself, in rad/s. */
  get stiffness(): number {
    const { space, size, plant } = this;
    let fastest = 0;
    for (let row = 0; row < plant.scales.length; row++) {
      fastest = Math.max(fastest, Math.abs(space.dynamics[row * size + row]));
    }
    return fastest;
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
    this.limits ??= eigenvaluesOf(this.space.dynamics, this.size).flatMap(({ re, im }) => [
      ...(im > 0 ? [{ step: LONGEST_TURN / im, lifetime: re < 0 ? -LIFETIME / re : Infinity }] : []),
      // Two fast decays make a bump, which a look at the end of each finds.
      ...(im >= 0 && re < 0 ? [{ step: -LOOK_AFTER / re, lifetime: -1 / re }] : []),
    ]);
    let longest = period / 4;
    for (const { step, lifetime } of this.limits) if (age < lifetime && step < longest) longest = step;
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
  private readonly known: { flags: Float64Array; read: readonly number[]; network: Network | null }[] = [];

  constructor(plant: Plant, excitation: Excitation, columns: Columns) {
    const { size, firstZ } = columns;
    const { events, prepared } = plant;
    this.plant = plant;
    this.excitation = excitation;
    this.columns = columns;
    this.driven = new Float64Array(size * size);
    excitation.drives.forEach(({ source }, k) => {
      const { sine } = source.waveform;
      const at = columns.drives[k] * (size + 1);
      if (!sine) this.driven[at + 1] = 1 / plant.period;
      else {
        this.driven.set([-sine.damping, sine.omega], at + size + 1);
        this.driven.set([-sine.omega, -sine.damping], at + 2 * size + 1);
      }
    });
    if (columns.time >= 0) this.driven[(columns.time + 1) * size - 1] = 1;
    this.fixed = new Float64Array(firstZ * (firstZ + size));
    const reader = this.reader(events.startFlags);
    for (const instance of prepared.system.layout.instances) {
      const switches = events.corners[instance.index].size > 0 || instance.template.flags.length > 0;
      if (switches) this.switching.push(instance);
      else this.addEquations(this.fixed, reader, instance);
    }
  }

  reader(flags: Float64Array): AffineReader {
    return new AffineReader(this.plant, this.excitation, this.columns, flags);
  }

  /** Null if the circuit is not linear there, has no one solution, or has too many networks. */
  withFlags(flags: Float64Array): Network | null {
    const same = this.known.find((each) => each.read.every((flag) => each.flags[flag] === flags[flag]));
    if (same) return same.network;
    const { plant, columns } = this;
    if (this.known.length * columns.size ** 2 > MOST_ENTRIES) return null;
    const reader = this.reader(flags);
    const equations = this.fixed.slice();
    for (const instance of this.switching) this.addEquations(equations, reader, instance);
    const build = (rows: Float64Array): Network | null => {
      const space = reduce(rows, columns, this.driven);
      return space ? new Network(plant, space, columns.size, [...reader.corners]) : null;
    };
    let network = allFinite(equations) ? build(equations.slice()) : null;
    if (network && !(network.stiffness * plant.period * SHORTEST_LAG < 10)) network = build(this.withLag(equations));
    this.known.push({ flags, read: [...reader.flagsRead], network });
    return network;
  }

  /** Each state becomes z + lag·dz/dt. */
  private withLag(equations: Float64Array): Float64Array {
    const { firstRate, firstZ, size, stateCount } = this.columns;
    const { scales, period } = this.plant;
    for (let k = 0; k < stateCount; k++) {
      equations[(firstRate + k) * (firstZ + size + 1)] -= scales[k] * SHORTEST_LAG * period;
    }
    return equations;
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
