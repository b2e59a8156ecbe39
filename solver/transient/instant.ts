import { EULER_RATES } from '../numeric/collocation.ts';
import { creep } from '../numeric/creep.ts';
import { RATE_GAIN } from '../numeric/dae.ts';
import { Newton } from '../numeric/newton.ts';
import type { Driver } from '../numeric/radau.ts';
import type { Strays } from '../numeric/strays.ts';
import type { Panel, Plant } from './stepper.ts';

const ITERATIONS = { smooth: 4, usual: 40, lastResort: 200 };
/** The rounding of a charge, over a very short step, is a large current. A longer step settles where that does not. */
const LENGTHENINGS = [1e2, 1e4];

/** An instant is this share of a period, but no more than a nanosecond in a run of up to a second. */
const LENGTH = { ofPeriod: 1e-6, seconds: 1e-9, ofLongPeriod: 1e-7 };
/** A floating capacitor's C/h must not swallow an inductor's h/L in rounding: h is at least this share of √(L·C). */
const SHORTEST = { ofRootLC: 3e-7, ofPeriodAtMost: 1e-4 };

/** Within a spike that is drawn, an instant is so many times shorter. */
const FINER = 128;

export function instantLengthsOf({ prepared: { system }, period }: Plant): { usual: number; fine: number } {
  const { reactive, netCount } = system;
  const { rows, columns } = system.lu.pattern;
  let [floating, inductance] = [0, 0];
  reactive.load();
  reactive.entries.forEach((entry, k) => {
    const [row, column, size] = [rows[entry], columns[entry], Math.abs(reactive.values[k]) || 0];
    if (row < netCount && column < netCount && row !== column) floating = Math.max(floating, size);
    else if (row >= netCount && row === column && size < 1) inductance = Math.max(inductance, size);
  });
  const shortest = Math.min(SHORTEST.ofRootLC * Math.sqrt(floating * inductance), SHORTEST.ofPeriodAtMost * period);
  const usual = Math.min(LENGTH.ofPeriod * period, Math.max(LENGTH.seconds, LENGTH.ofLongPeriod * period));
  return { usual: Math.max(usual, shortest), fine: Math.max(usual / FINER, shortest / 8) };
}

/**
 * One very short step of backward Euler. It gives the solution just after an event, whatever jumps there, and it cannot
 * overshoot, so it also carries the integrator across what is too abrupt for a cubic.
 */
export class Instant implements Panel {
  start = 0.5;
  end = 0.5;
  length = 0.5;
  isFirst = true;
  readonly isInstant = true;
  /** At its end. */
  readonly x: Float64Array;
  readonly states: Float64Array;
  readonly newton: Newton;
  readonly rates: Float64Array;
  private readonly guess: Float64Array;
  private readonly strays: Strays;
  private readonly plant: Plant;
  private readonly driver: Driver;

  constructor(plant: Plant, driver: Driver, strays: Strays) {
    const { system } = plant.prepared;
    this.plant = plant;
    this.driver = driver;
    this.x = system.x.slice();
    this.states = system.states.slice();
    this.rates = system.states.slice();
    this.newton = new Newton(system);
    this.guess = system.x.slice();
    this.strays = strays;
    const stages = [system.x];
    this.newton.aid = () => strays.load(this.guess, stages, EULER_RATES, 0, 1 / system.clock[RATE_GAIN]);
    this.newton.relative = 1e-5;
    this.newton.absolute.fill(1e-9);
  }

  /** From these states, with `guess` as the first solution. Leaves the system at its end. False if nothing settles. */
  solve(states: Float64Array, guess: Float64Array, start: number, end: number): boolean {
    const { prepared, events } = this.plant;
    const { system } = prepared;
    this.start = start;
    this.end = end;
    const length = end - start;
    for (const input of events.softFlags) system.inputs[input] = 0;
    if (this.iterate(states, guess, length, ITERATIONS.usual)) return true;
    for (const input of events.softFlags) system.inputs[input] = 1;
    if (!this.strays.isOn) {
      if (events.softFlags.length > 0 && this.iterate(states, guess, length, ITERATIONS.usual)) return true;
      this.strays.isOn = true;
      if (this.iterate(states, guess, length, ITERATIONS.usual)) return true;
      this.strays.isOn = false;
    }
    const attempts = [1, ...LENGTHENINGS].map((times) => times * length);
    return (
      attempts.some((longer) => this.iterate(states, guess, longer, ITERATIONS.lastResort)) ||
      attempts.some((longer) => this.iterate(states, guess, longer, 0))
    );
  }

  /** The same, for a step in which nothing abrupt happens: it makes one short attempt. */
  glide(states: Float64Array, guess: Float64Array, start: number, end: number): boolean {
    this.start = start;
    this.end = end;
    return this.iterate(states, guess, end - start, ITERATIONS.smooth);
  }

  exposeAt(): void {
    const { x, history, clock } = this.plant.prepared.system;
    x.set(this.x);
    history.set(this.rates);
    clock[RATE_GAIN] = 0;
    this.driver.drive(this.end);
  }

  /** With no `iterations`, by pseudo-transient continuation, which gets past a fold of the solution. */
  private iterate(states: Float64Array, guess: Float64Array, length: number, iterations: number): boolean {
    const { system } = this.plant.prepared;
    const { x, history, clock } = system;
    x.set(guess);
    this.guess.set(guess);
    clock[RATE_GAIN] = 1 / length;
    for (let k = 0; k < states.length; k++) history[k] = -states[k] / length;
    this.driver.drive(this.end);
    if (iterations > 0 ? this.newton.solve(iterations, false) !== undefined : !creep(system, this.newton)) return false;
    system.updateStates();
    this.length = length;
    this.x.set(x);
    this.states.set(system.states);
    for (let k = 0; k < states.length; k++) this.rates[k] = (this.states[k] - states[k]) / length;
    return true;
  }
}
