import { topLevelName } from '../circuit/circuit.ts';
import { error, listed, Refusal } from '../circuit/diagnostic.ts';
import { formatQuantity } from '../expression/format.ts';
import type { Excitation } from './drives.ts';
import type { Plant, Snapshot, Tracer } from './motion.ts';
import { Simulator } from './simulator.ts';

/** The relative error of a step where the circuit is integrated: small, since nearby cycles are subtracted. */
const TOLERANCE = 1e-8;
/** The most cycles of the fastest clock in a period that all clocks share. */
const MOST_CYCLES = 200;
/** A block without a clock has stopped if it starts no cycle within this many of its expected periods. */
const HORIZON = 1000;

/** Where one period leads. */
export interface Passage {
  readonly end: Snapshot;
  readonly duration: number;
}

/** The period that all clocks share; undefined where one block runs without a clock. Throws a Refusal. */
function commonPeriod({ gear, prepared }: Plant): number | undefined {
  const names = gear.blocks.map(({ instance }) => topLevelName(instance));
  const refuse = (reason: string) =>
    new Refusal(error(`The switched circuit has no periodic steady state: ${reason}.`, { parts: names }));
  const free = gear.blocks.find(({ tick }) => !tick);
  if (free) {
    if (gear.blocks.length === 1) return undefined;
    const others = gear.blocks.filter((block) => block !== free).map(({ instance }) => instance.name);
    throw refuse(`${free.instance.name} has no clock, and does not keep step with ${listed(others)}. Run a transient`);
  }
  const frequencies = gear.blocks.map(({ instance }) => prepared.parts[instance.index].numbers.FS);
  const fastest = frequencies.reduce((most, hertz) => Math.max(most, hertz));
  for (let cycles = 1; cycles <= MOST_CYCLES; cycles++) {
    const counts = frequencies.map((hertz) => (cycles * hertz) / fastest);
    if (counts.every((count) => Math.abs(count - Math.round(count)) < 1e-10 * count)) return cycles / fastest;
  }
  const clocks = gear.blocks.map(({ instance }, k) => `${instance.name} (${formatQuantity(frequencies[k], 'Hz')})`);
  throw refuse(
    `the clocks of ${listed(clocks)} do not come round together within ${MOST_CYCLES} cycles. Put their FS in a simple ratio, or run a transient`,
  );
}

/** The map from the start of one period to the start of the next. */
export class Cycle {
  readonly simulator: Simulator;
  /** The states that carry over: all but the timers. */
  readonly carried: readonly number[];
  /** Undefined where it is the time from one turn-on to the next. */
  readonly period: number | undefined;
  /** In the last period, the block without a clock never turned on. */
  hasStopped = false;

  /** Throws a Refusal if the blocks share no period. */
  constructor(plant: Plant, excitation: Excitation) {
    const timers = new Set(plant.gear.blocks.flatMap((block) => block.timers));
    this.period = commonPeriod(plant);
    this.carried = [...plant.scales.keys()].filter((state) => !timers.has(state));
    this.simulator = new Simulator(plant, excitation, TOLERANCE);
  }

  /** The nearest state that the switches allow. */
  conformed(snapshot: Snapshot): Snapshot {
    this.simulator.restart(snapshot);
    this.simulator.conform();
    return this.simulator.snapshot();
  }

  pass(from: Snapshot, tracer?: Tracer): Passage {
    const { simulator, period } = this;
    simulator.restart(from);
    simulator.conform();
    simulator.tracer = tracer;
    if (period !== undefined) simulator.run(period);
    else this.hasStopped = !simulator.run(HORIZON * simulator.plant.period, true);
    return { end: simulator.snapshot(), duration: period ?? simulator.time };
  }

  /** The size of a change that is small enough to act linearly, and large enough to stand out from rounding. */
  nudgeFor(value: number): number {
    return (this.simulator.isExact ? 1e-6 : 1e-5) * sizeOf(value);
  }
}

/** What a change of a voltage or a current is measured against. */
export const sizeOf = (value: number): number => Math.abs(value) + 0.1;

export function nudged({ states, flags }: Snapshot, state: number, by: number): Snapshot {
  const moved = states.slice();
  moved[state] += by;
  return { states: moved, flags };
}
