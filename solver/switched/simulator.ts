import { error, Refusal } from '../circuit/diagnostic.ts';
import { culprit } from '../circuit/values.ts';
import { formatQuantity } from '../expression/format.ts';
import type { Excitation } from './drives.ts';
import { ExactMotion } from './exact-motion.ts';
import { IntegratedMotion } from './integrated-motion.ts';
import { INSTANT } from './modes.ts';
import type { Course, Motion, Plant, Snapshot, Tracer } from './motion.ts';
import type { Change } from './switchgear.ts';

/** Dense matrices stop paying beyond this many. */
const MOST_EXACT = { states: 128, unknowns: 600 };
const EVENTS_BETWEEN_REPORTS = 2048;
/** That many events take at least this share of a period for each block, unless the circuit chatters. */
const LEAST_HEADWAY = 0.01;

interface Clock {
  readonly frequency: number;
  readonly tick: Change;
  readonly timers: readonly number[];
  count: number;
}

/** Runs a switched circuit from event to event: exactly wherever it is linear, and by integration elsewhere. */
export class Simulator implements Course {
  readonly plant: Plant;
  readonly excitation: Excitation;
  time = 0;
  slack = 0;
  tracer: Tracer | undefined;
  /** Called now and then, so that a long run can be followed and cancelled. */
  onProgress: (() => void) | undefined;
  /** Since the last `restart`: whether all was linear, and the change that last made a state jump. */
  isExact = true;
  jumpedBy: Change | undefined;
  private readonly tolerance: number;
  private readonly clocks: Clock[];
  private readonly propagator: ExactMotion | undefined;
  /** The propagator, until it is given up for the rest of a run. */
  private exact: ExactMotion | undefined;
  private integrated: IntegratedMotion | undefined;
  private motion: Motion;
  private corner = 0;
  private lastChange: Change | undefined;
  private hasCycled = false;
  private events = 0;
  private lastReport = 0;

  /** `tolerance` is the relative error of a step, where the circuit has to be integrated. */
  constructor(plant: Plant, excitation: Excitation, tolerance: number) {
    this.plant = plant;
    this.excitation = excitation;
    this.tolerance = tolerance;
    this.clocks = plant.gear.blocks.flatMap(({ instance, tick, timers }) =>
      tick ? { frequency: plant.prepared.parts[instance.index].numbers.FS, tick, timers, count: 0 } : [],
    );
    const { states, x } = plant.prepared.system;
    const isSmall = states.length <= MOST_EXACT.states && x.length <= MOST_EXACT.unknowns;
    this.propagator = isSmall ? new ExactMotion(plant, this) : undefined;
    this.motion = this.propagator ?? this.integrator();
  }

  /** Goes back to time zero, just before every clock's first tick. */
  restart(snapshot: Snapshot): void {
    this.exact = this.propagator;
    this.motion = this.exact ?? this.integrator();
    this.motion.restore(snapshot);
    this.isExact = this.exact !== undefined;
    this.time = this.corner = this.events = this.lastReport = 0;
    this.jumpedBy = this.lastChange = undefined;
    for (const clock of this.clocks) clock.count = 0;
  }

  /** After `restart`: moves the states to the nearest that the switches allow, such as no current in an idle inductor. */
  conform(): void {
    this.resume();
    while (this.motion.examine() === 'unsuited') this.changeMotion(this.integrator());
    this.motion.acceptJump();
  }

  snapshot(): Snapshot {
    return this.motion.snapshot();
  }

  /**
   * Runs to `until`, and stops before anything that is due then. With `oneCycle` it stops, and returns true,
   * as soon as a block without a clock starts its next cycle. Throws a Refusal.
   */
  run(until: number, oneCycle = false): boolean {
    const start = this.time;
    this.slack = INSTANT * this.plant.period + 8 * Number.EPSILON * until;
    while (this.time < until - this.slack) {
      this.resume();
      const stop = Math.min(until, this.corner, this.tick());
      this.hasCycled = false;
      this.settle();
      if (oneCycle && this.hasCycled && this.time > start) return true;
      if (this.motion.jumps) this.jumpedBy = this.lastChange;
      const change = this.motion.travel(until - stop < this.slack ? until : stop);
      if (change) this.fire(change);
      if (oneCycle && change?.startsCycle) return true;
      if (++this.events === EVENTS_BETWEEN_REPORTS) this.report();
    }
    return false;
  }

  /** Turns a corner of the sources. And the circuit may be linear again, as when a load has finished its step. */
  private resume(): void {
    const { exact } = this;
    const isAtCorner = this.time >= this.corner - this.slack;
    if (isAtCorner) this.corner = this.excitation.nextCorner(this.time + this.slack);
    if (!exact || (this.motion === exact && !isAtCorner)) return;
    this.changeMotion(exact);
    exact.aimAt(this.corner);
  }

  /** Lets the clocks that are due tick, and gives the time of the next tick. */
  private tick(): number {
    const { clocks, motion } = this;
    let next = Infinity;
    for (let k = 0; k < clocks.length; k++) {
      const clock = clocks[k];
      if (clock.count / clock.frequency <= this.time + this.slack) {
        clock.count++;
        motion.apply(clock.tick);
        for (let timer = 0; timer < clock.timers.length; timer++) motion.z[clock.timers[timer]] = 0;
      }
      next = Math.min(next, clock.count / clock.frequency);
    }
    return next;
  }

  /** Makes every change that is due now. */
  private settle(): void {
    const most = 50 + 4 * this.plant.gear.whens.length;
    for (let count = 0; ; count++) {
      const due = this.motion.examine();
      if (due === undefined) return;
      if (due === 'unsuited') this.changeMotion(this.integrator());
      else this.fire(due);
      if (count < most) continue;
      this.giveUpExactness();
      count = 0;
    }
  }

  private fire(change: Change): void {
    const { motion } = this;
    if (change.loads) {
      const { gear, scales } = this.plant;
      const [state] = change.loads;
      motion.expose();
      gear.read();
      motion.z[state] = gear.loads[change.id] / scales[state];
    }
    motion.apply(change);
    this.lastChange = change;
    if (change.startsCycle) this.hasCycled = true;
  }

  private report(): void {
    const { period, gear } = this.plant;
    if (this.time - this.lastReport < (LEAST_HEADWAY * period) / gear.blocks.length) this.giveUpExactness();
    this.events = 0;
    this.lastReport = this.time;
    this.onProgress?.();
  }

  /** A formula that chatters about one of its bends can still be integrated. A switch that chatters cannot. */
  private giveUpExactness(): void {
    if (this.motion === this.exact) {
      this.exact = undefined;
      this.changeMotion(this.integrator());
      return;
    }
    const { circuit } = this.plant.prepared;
    const part = circuit.parts[(this.lastChange ?? this.plant.gear.blocks[0]).instance.index];
    const why = 'each change undoes itself. Check its wiring, and look for a capacitor or a snubber across it';
    const when = formatQuantity(this.time, 's');
    throw new Refusal(error(`At ${when}, ${part.name} switches on and off without end: ${why}.`, culprit(part)));
  }

  private changeMotion(motion: Motion): void {
    if (motion === this.motion) return;
    motion.restore(this.motion.snapshot());
    this.motion = motion;
    if (motion !== this.exact) this.isExact = false;
  }

  private integrator(): IntegratedMotion {
    this.integrated ??= new IntegratedMotion(this.plant, this, this.tolerance);
    return this.integrated;
  }
}
