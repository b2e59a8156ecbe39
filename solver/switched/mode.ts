import { allFinite } from '../analyses/recorder.ts';
import { LinearFlow, product } from '../numeric/linear-flow.ts';
import { AffineReader, type Columns } from './affine.ts';
import type { Excitation } from './drives.ts';
import { eigenvaluesOf } from './eigenvalues.ts';
import type { Plant } from './motion.ts';
import { reduce, type StateSpace } from './state-space.ts';
import { applies, type Change } from './switchgear.ts';

/** A condition must pass zero by this share of its terms, so that rounding cannot undo a change. */
const HYSTERESIS = 1e-12;
/** What would happen within this share of a period happens now. */
export const INSTANT = 1e-9;
/** In radians of the fastest ringing: in a step this long a condition has one turning point at most. */
const LONGEST_TURN = 0.8;
/** Time constants after which ringing has died. */
const LIFETIME = 20;
/** ‖A‖ times the period, beyond which a pivot was rounding. */
const STIFFEST = 1e14;

/** The circuit with its switches and bends in one position, in which it is linear. */
export class Piece {
  readonly space: StateSpace;
  readonly flow: LinearFlow;
  /** The changes that can end it, and as rows over z their conditions, the slopes of those, and both an instant on. */
  readonly exits: readonly Change[];
  readonly conditions: Float64Array;
  readonly slopes: Float64Array;
  readonly ahead: Float64Array;
  /** The exits whose conditions are straight in time, and the others. */
  readonly straight: number[] = [];
  readonly curved: number[] = [];
  private readonly period: number;
  private readonly size: number;
  private ringing: { readonly step: number; readonly lifetime: number }[] | undefined;

  constructor(space: StateSpace, exits: readonly Change[], conditions: Float64Array, size: number, period: number) {
    this.space = space;
    this.flow = new LinearFlow(space.dynamics, size, period);
    this.exits = exits;
    this.conditions = conditions;
    this.slopes = product(conditions, space.dynamics, size);
    this.period = period;
    this.size = size;
    const instant = Math.min(INSTANT * period, this.flow.finest / 8);
    this.ahead = conditions.map((coefficient, k) => coefficient + instant * this.slopes[k]);
    const bending = product(this.slopes, space.dynamics, size);
    exits.forEach((_, exit) => {
      const isStraight = bending.subarray(exit * size, (exit + 1) * size).every((entry) => entry === 0);
      (isStraight ? this.straight : this.curved).push(exit);
    });
  }

  /** The longest step that can be searched for events, this long after the piece began. */
  stepAfter(age: number): number {
    const { period } = this;
    if (this.flow.norm * period <= LONGEST_TURN) return period;
    this.ringing ??= eigenvaluesOf(this.space.dynamics, this.size)
      .filter(({ im }) => im > 0)
      .map(({ re, im }) => ({ step: LONGEST_TURN / im, lifetime: re < 0 ? -LIFETIME / re : Infinity }));
    let longest = period / 4;
    for (const { step, lifetime } of this.ringing) if (age < lifetime && step < longest) longest = step;
    return longest;
  }
}

/** One position of the flags. */
export interface Mode {
  readonly flags: Int8Array;
  /** By the id of a change, once it has been made. */
  readonly next: (Mode | undefined)[];
  /** With ideal and with softened devices, once asked for. Null if it is not linear, or has no one solution. */
  ideal: Piece | null | undefined;
  soft: Piece | null | undefined;
}

/** Builds a circuit's modes and pieces as it comes to them. */
export class Modes {
  private readonly plant: Plant;
  private readonly excitation: Excitation;
  private readonly columns: Columns;
  private readonly driven: Float64Array;
  private readonly known = new Map<string, Mode>();

  constructor(plant: Plant, excitation: Excitation, columns: Columns) {
    this.plant = plant;
    this.excitation = excitation;
    this.columns = columns;
    const { size } = columns;
    this.driven = new Float64Array(size * size);
    excitation.drives.forEach(({ matrix }, k) => {
      const first = columns.drives[k];
      for (const [row, entries] of matrix.entries()) this.driven.set(entries, (first + row) * size + first);
    });
  }

  get count(): number {
    return this.known.size;
  }

  withFlags(flags: Int8Array): Mode {
    const key = String.fromCharCode(...flags);
    const mode = this.known.get(key) ?? { flags: flags.slice(), next: [], ideal: undefined, soft: undefined };
    this.known.set(key, mode);
    return mode;
  }

  after(mode: Mode, change: Change): Mode {
    const flags = mode.flags.slice();
    for (const [flag, value] of change.to) flags[flag] = value;
    const next = this.withFlags(flags);
    mode.next[change.id] = next;
    return next;
  }

  /** `z` is a typical state, by which the conditions' hysteresis is sized. */
  piece({ flags }: Mode, isSoft: boolean, z: Float64Array): Piece | null {
    const { plant, columns } = this;
    const set = flags.slice();
    if (isSoft) for (const flag of plant.gear.softFlags) set[flag] = 1;
    const reader = new AffineReader(plant, this.excitation, columns, set);
    const equations = this.equations(reader);
    const space = allFinite(equations) ? reduce(equations, columns, this.driven) : undefined;
    if (!space) return null;

    const rules = plant.gear.rules.filter((rule) => applies(rule, flags));
    const ofRules = rules.map((rule) => this.condition(reader, rule, space, z));
    // Bends go first: while one is on its wrong side, the rules' conditions mean nothing.
    const bends = [...reader.bends].map(({ flag, rises, falls }) => (flags[flag] ? falls : rises));
    const rows = [...bends.map((bend) => this.condition(reader, bend, space, z)), ...ofRules];
    const conditions = new Float64Array(rows.length * columns.size);
    for (const [k, row] of rows.entries()) conditions.set(row, k * columns.size);
    const piece = new Piece(space, [...bends, ...rules], conditions, columns.size, plant.period);
    return allFinite(conditions) && piece.flow.norm * plant.period < STIFFEST ? piece : null;
  }

  /** The parts' equations, then what each state is. */
  private equations(reader: AffineReader): Float64Array {
    const { firstRate, firstZ, size } = this.columns;
    const width = firstZ + size;
    const rows = new Float64Array(firstZ * width);
    for (const instance of this.plant.prepared.system.layout.instances) {
      const { template, unknowns, firstState } = instance;
      for (const [row, residual] of template.residuals) {
        if (unknowns[row] >= 0) reader.addTo(rows, unknowns[row] * width, instance, residual);
      }
      template.states.forEach((term, k) => {
        const first = (firstRate + firstState + k) * width;
        reader.addTo(rows, first, instance, term);
        rows[first + firstZ + firstState + k] = -this.plant.scales[firstState + k];
      });
    }
    return rows;
  }

  private condition(reader: AffineReader, change: Change, { solution }: StateSpace, z: Float64Array): Float64Array {
    const { firstZ, size } = this.columns;
    const full = new Float64Array(firstZ + size);
    reader.addTo(full, 0, change.instance, change.when ?? change.instance.template.graph.one);
    const row = full.slice(firstZ);
    for (let unknown = 0; unknown < firstZ; unknown++) {
      if (full[unknown] !== 0) for (let k = 0; k < size; k++) row[k] += full[unknown] * solution[unknown * size + k];
    }
    let terms = 1;
    for (let k = 0; k < size; k++) terms += Math.abs(row[k]) * (1 + Math.abs(z[k]));
    row[size - 1] -= HYSTERESIS * terms;
    return row;
  }
}
