import { allFinite } from '../analyses/recorder.ts';
import { product } from '../numeric/linear-flow.ts';
import type { AffineReader, Columns } from './affine.ts';
import { applies, type SwitchEvent } from './event-table.ts';
import type { Excitation } from './excitation.ts';
import { type Network, Networks } from './network.ts';
import { type Plant, SIMULTANEOUS } from './stepper.ts';

/** A condition must pass zero by this share of its terms, so that rounding cannot undo an event. */
const HYSTERESIS = 1e-12;
/** With more modes than this, too few come again for their matrices to pay. */
const MOST_MODES = 4000;

/** A network, and the events that can end it. */
export interface Piece {
  readonly network: Network;
  readonly isSoft: boolean;
  /** The first so many are the crossings of corners. */
  readonly exits: readonly SwitchEvent[];
  readonly cornerCount: number;
  /** By exit: what its condition has had taken off, against rounding. */
  readonly hysteresis: Float64Array;
  /** By exit, as rows over z: its condition, the slope of that, and the condition an instant later. */
  readonly conditions: Float64Array;
  readonly slopes: Float64Array;
  readonly ahead: Float64Array;
  /** The exits whose conditions are straight in time, and the others. */
  readonly straight: readonly number[];
  readonly curved: readonly number[];
}

/** One position of the flags. */
export interface Mode {
  readonly flags: Float64Array;
  /** By the id of an event, once it has been made. */
  readonly next: (Mode | undefined)[];
  /** With ideal and with softened devices, once asked for. Null if it is not linear, or has no one solution. */
  ideal: Piece | null | undefined;
  soft: Piece | null | undefined;
}

/** Builds a circuit's modes and pieces as it comes to them. */
export class Modes {
  private readonly plant: Plant;
  private readonly columns: Columns;
  private readonly networks: Networks;
  private readonly known = new Map<string, Mode>();

  constructor(plant: Plant, excitation: Excitation, columns: Columns) {
    this.plant = plant;
    this.columns = columns;
    this.networks = new Networks(plant, excitation, columns);
  }

  withFlags(flags: Float64Array): Mode {
    let key = '';
    for (let k = 0; k < flags.length; k++) key += flags[k];
    const known = this.known.get(key);
    if (known) return known;
    const isKept = this.known.size < MOST_MODES;
    const pending = isKept ? undefined : null;
    const mode = { flags: flags.slice(), next: [], ideal: pending, soft: pending };
    if (isKept) this.known.set(key, mode);
    return mode;
  }

  after(mode: Mode, event: SwitchEvent): Mode {
    const flags = mode.flags.slice();
    for (const [flag, value] of event.to) flags[flag] = value;
    const next = this.withFlags(flags);
    mode.next[event.id] = next;
    return next;
  }

  /** `z` is a typical state, by which the conditions' hysteresis is sized. */
  piece(mode: Mode, isSoft: boolean, z: Float64Array): Piece | null {
    const { events, period } = this.plant;
    const { size } = this.columns;
    const flags = mode.flags.slice();
    if (isSoft) for (const flag of events.softFlags) flags[flag] = 1;
    const network = this.networks.withFlags(flags);
    if (!network) return null;

    const reader = this.networks.reader(flags);
    const rules = events.rules.filter((rule) => applies(rule, flags));
    for (const { instance, when } of rules) if (when) reader.read(instance, when);
    // Corners go first: while one is on its wrong side, the rules' conditions mean nothing.
    const corners = [...new Set([...network.corners, ...reader.corners])];
    const exits = [...corners.map(({ flag, rises, falls }) => (flags[flag] ? falls : rises)), ...rules];
    const { conditions, hysteresis } = this.conditions(exits, reader, network, z);
    if (!allFinite(conditions)) return null;
    const { dynamics } = network.space;
    const slopes = product(conditions, dynamics, size);
    const bending = product(slopes, dynamics, size);
    const instant = Math.min(SIMULTANEOUS * period, network.flow.finest / 8);
    const ahead = conditions.map((coefficient, k) => coefficient + instant * slopes[k]);
    const [straight, curved]: number[][] = [[], []];
    for (let exit = 0; exit < exits.length; exit++) {
      let isStraight = true;
      for (let k = 0; k < size; k++) isStraight &&= bending[exit * size + k] === 0;
      (isStraight ? straight : curved).push(exit);
    }
    return {
      network,
      isSoft,
      exits,
      cornerCount: corners.length,
      hysteresis,
      conditions,
      slopes,
      ahead,
      straight,
      curved,
    };
  }

  private conditions(exits: readonly SwitchEvent[], reader: AffineReader, network: Network, z: Float64Array) {
    const { firstZ, size } = this.columns;
    const { solution } = network.space;
    const rows = new Float64Array(exits.length * size);
    const hysteresis = new Float64Array(exits.length);
    const full = new Float64Array(firstZ + size);
    exits.forEach((event, exit) => {
      const { instance, when = instance.template.graph.one } = event;
      reader.addTo(full.fill(0), 0, instance, when);
      let terms = 1;
      for (let k = 0; k < size; k++) {
        let coefficient = full[firstZ + k];
        for (let unknown = 0; unknown < firstZ; unknown++) coefficient += full[unknown] * solution[unknown * size + k];
        rows[exit * size + k] = coefficient;
        terms += Math.abs(coefficient) * (1 + Math.abs(z[k]));
      }
      hysteresis[exit] = event.hysteresis > 0 ? HYSTERESIS * terms : 0;
      rows[(exit + 1) * size - 1] -= hysteresis[exit];
    });
    return { conditions: rows, hysteresis };
  }
}
