import { RATE_GAIN, TIME } from '../numeric/dae.ts';
import { dot } from '../numeric/linear-flow.ts';
import { Columns } from './affine.ts';
import { TIME_INPUT } from './drives.ts';
import { StretchTracer } from './exact-trace.ts';
import { type Mode, Modes, type Piece } from './modes.ts';
import { type Course, LEAST_JUMP, type Motion, type Plant, type Snapshot } from './motion.ts';
import type { Change } from './switchgear.ts';

const MOST_ITERATIONS = 100;

/** Follows a circuit that is linear between its events, by matrix exponentials, and finds the events to rounding. */
export class ExactMotion implements Motion {
  readonly z: Float64Array;
  jumps = false;
  private readonly plant: Plant;
  private readonly course: Course;
  private readonly columns: Columns;
  private readonly modes: Modes;
  private readonly stretchTracer: StretchTracer;
  private mode: Mode;
  /** Set by `examine`. */
  private piece!: Piece;
  /** z where the last stretch began, and at the end of the step that is being tried. */
  private readonly origin: Float64Array;
  private readonly trial: Float64Array;
  /** The length of that step. */
  private step = 0.5;

  constructor(plant: Plant, course: Course) {
    this.plant = plant;
    this.course = course;
    this.columns = new Columns(plant, course.excitation);
    this.modes = new Modes(plant, course.excitation, this.columns);
    this.mode = this.modes.withFlags(plant.gear.startFlags);
    const { size } = this.columns;
    this.z = new Float64Array(size);
    this.z[size - 1] = 1;
    this.origin = this.z.slice();
    this.trial = this.z.slice();
    this.stretchTracer = new StretchTracer(this.columns, (z) => this.exposeAt(z));
  }

  restore({ states, flags }: Snapshot): void {
    this.z.set(states);
    this.mode = this.modes.withFlags(flags);
  }

  snapshot(): Snapshot {
    return { states: this.z.slice(0, this.columns.stateCount), flags: this.mode.flags };
  }

  /** Starts the stretch of the drives that ends at `corner`. */
  aimAt(corner: number): void {
    const { time, excitation } = this.course;
    for (const [k, drive] of excitation.drives.entries())
      this.z.set(drive.stateAt(time, corner), this.columns.drives[k]);
  }

  apply(change: Change): void {
    this.mode = this.mode.next[change.id] ?? this.modes.after(this.mode, change);
  }

  examine(): Change | 'unsuited' | undefined {
    const { mode, z } = this;
    if (mode.ideal === undefined) mode.ideal = this.modes.piece(mode, false, z);
    let piece = mode.ideal;
    this.jumps = false;
    if (piece === null || this.mustJump(piece)) {
      if (mode.soft === undefined) mode.soft = this.modes.piece(mode, true, z);
      if (mode.soft === null) return 'unsuited';
      // What jumps even with soft devices, such as an empty capacitor across a source, is not their doing.
      this.meetTies(mode.soft);
      this.jumps = piece !== null && this.mustJump(piece);
      if (piece === null || this.jumps) piece = mode.soft;
    }
    this.meetTies(piece);
    this.piece = piece;
    const { exits, ahead } = piece;
    for (let exit = 0; exit < exits.length; exit++) if (dot(ahead, exit * z.length, z) > 0) return exits[exit];
    return undefined;
  }

  acceptJump(): void {
    this.meetTies(this.mode.ideal ?? this.piece);
  }

  travel(stop: number): Change | undefined {
    const { piece, z, trial, origin, course } = this;
    const { straight, curved, conditions, slopes, network } = piece;
    const { flow } = network;
    const { time, slack, tracer } = course;
    const size = z.length;
    if (tracer) for (let k = 0; k < size; k++) origin[k] = z[k];
    flow.resolution = 4 * Number.EPSILON * stop;

    let span = stop - time;
    let exit = -1;
    for (let k = 0; k < straight.length; k++) {
      const slope = dot(slopes, straight[k] * size, z);
      const wait = -dot(conditions, straight[k] * size, z) / slope;
      if (!(slope > 0 && wait < span - slack)) continue;
      span = Math.max(wait, 0);
      exit = straight[k];
    }
    let done = 0;
    while (done < span) {
      const left = span - done;
      this.step = curved.length === 0 ? left : Math.min(left, network.stepAfter(done));
      flow.repeat(z, this.step, trial);
      const crossed = this.shortenStep();
      for (let k = 0; k < size; k++) z[k] = trial[k];
      done = this.step === left ? span : done + this.step;
      if (crossed < 0) continue;
      exit = crossed;
      break;
    }
    course.time = exit < 0 ? stop : Math.min(time + done, stop);
    if (tracer && done > 0) this.stretchTracer.trace(network, origin, done, time, course.time, tracer);
    return exit < 0 ? undefined : piece.exits[exit];
  }

  expose(): void {
    this.exposeAt(this.z);
  }

  /** Cuts the trial step at the first condition that passes zero, whose exit it returns; or -1. */
  private shortenStep(): number {
    const { z, trial } = this;
    const { curved, conditions, slopes, network } = this.piece;
    const { flow } = network;
    let crossed = -1;
    for (let k = 0; k < curved.length; k++) {
      const row = curved[k] * z.length;
      if (curved[k] === crossed) continue;
      const end = dot(conditions, row, trial);
      if (end > 0) {
        this.locate(row);
        crossed = curved[k];
        continue;
      }
      // It may have been above zero and come back, if the tangents at both ends reach zero within the step.
      if (end - this.step * dot(slopes, row, trial) <= 0 || this.step < this.course.slack) continue;
      const slope = dot(slopes, row, z);
      if (slope <= 0 || dot(conditions, row, z) + this.step * slope <= 0) continue;
      this.step /= 2;
      flow.repeat(z, this.step, trial);
      crossed = -1;
      k = -1;
    }
    return crossed;
  }

  /** Newton's method on the length of the trial step, kept within a bracket. */
  private locate(row: number): void {
    const { z, trial } = this;
    const { conditions, slopes, network } = this.piece;
    const { flow } = network;
    let [low, high, at] = [0, this.step, this.step];
    for (let count = 0; count < MOST_ITERATIONS; count++) {
      const value = dot(conditions, row, trial);
      if (value > 0) high = at;
      else low = at;
      let move = -value / dot(slopes, row, trial);
      if (!(at + move >= low && at + move <= high)) move = (low + high) / 2 - at;
      at += move;
      if (Math.abs(move) <= flow.finest) flow.advance(trial, move, trial);
      else flow.advance(z, at, trial);
      if (Math.abs(move) <= 1e-9 * at) break;
    }
    this.step = at;
  }

  private mustJump({ network }: Piece): boolean {
    const { jump } = network.space;
    if (jump === undefined) return false;
    const { z } = this;
    for (let k = 0; k < this.columns.stateCount; k++) {
      if (Math.abs(dot(jump, k * z.length, z)) > LEAST_JUMP * (1 + Math.abs(z[k]))) return true;
    }
    return false;
  }

  private meetTies({ network }: Piece): void {
    const { jump } = network.space;
    if (jump === undefined) return;
    const { z, trial } = this;
    for (let k = 0; k < z.length; k++) trial[k] = z[k];
    for (let k = 0; k < this.columns.stateCount; k++) z[k] += dot(jump, k * z.length, trial);
  }

  private exposeAt(z: Float64Array): void {
    const { prepared, gear } = this.plant;
    const { inputs, clock } = prepared.system;
    const { levels, drives } = this.course.excitation;
    const { flagInputs } = gear;
    this.piece.network.solveInto(prepared.system, z);
    for (let k = 0; k < inputs.length; k++) inputs[k] = levels[k];
    for (let k = 0; k < flagInputs.length; k++) inputs[flagInputs[k]] = this.mode.flags[flagInputs[k]];
    clock[RATE_GAIN] = 0;
    clock[TIME] = 0;
    for (let k = 0; k < drives.length; k++) {
      const { input, weights } = drives[k];
      let value = 0;
      for (let w = 0; w < weights.length; w++) value += weights[w] * z[this.columns.drives[k] + w];
      if (input === TIME_INPUT) clock[TIME] = value;
      else inputs[input] += value;
    }
  }
}
