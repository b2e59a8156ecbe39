import { describeUnknown } from '../analyses/culprits.ts';
import { error, Refusal } from '../circuit/diagnostic.ts';
import type { System } from '../compile/system.ts';
import { formatQuantity } from '../expression/format.ts';
import { RATE_GAIN, TIME } from '../numeric/dae.ts';
import { Sdirk, STAGE_TIMES, STAGE_WEIGHTS } from '../numeric/sdirk.ts';
import { TIME_INPUT } from './drives.ts';
import { type Course, LEAST_JUMP, type Motion, type Plant, type Snapshot, type Tracer } from './motion.ts';
import { applies, type Change } from './switchgear.ts';

/** The shortest step, as a share of a period. Whatever is faster is a jump. */
const INSTANT = 1e-6;
const STEPS_PER_PERIOD = 8;
/** A condition must pass zero by this much, so that rounding cannot undo a change. */
const HYSTERESIS = 1e-9;
/** Volts or amperes below which a state's own size no longer matters. */
const FLOOR = 0.1;
const ITERATIONS = { usual: 12, lastResort: 200 };

/** Follows any circuit by implicit Runge-Kutta steps, and finds an event by taking its step again, shorter. */
export class IntegratedMotion implements Motion {
  readonly z: Float64Array;
  jumps = false;
  private readonly plant: Plant;
  private readonly course: Course;
  private readonly system: System;
  private readonly tolerance: number;
  private readonly sdirk: Sdirk;
  private readonly instant: number;
  private readonly flags: Int8Array;
  private isSoft = false;
  /** The rules that apply, and every change's condition at the start of the step. */
  private rules: Change[] = [];
  private readonly before: Float64Array;
  /** The solution and the states at the start of the step. */
  private readonly x0: Float64Array;
  private readonly s0: Float64Array;
  /** From `examine`: the solution and the rates during the first instant, and the states after it. */
  private readonly impulse: Float64Array;
  private readonly impulseRates: Float64Array;
  private readonly jumped: Float64Array;
  private readonly errors: Float64Array;

  constructor(plant: Plant, course: Course, tolerance: number) {
    const { system } = plant.prepared;
    this.plant = plant;
    this.course = course;
    this.system = system;
    this.tolerance = tolerance;
    this.sdirk = new Sdirk(system, (time) => this.drive(time));
    this.instant = INSTANT * plant.period;
    this.flags = plant.gear.startFlags.slice();
    this.before = plant.gear.whens.slice();
    this.x0 = system.x.slice();
    this.impulse = system.x.slice();
    const states = () => new Float64Array(system.states.length);
    this.z = states();
    this.s0 = states();
    this.impulseRates = states();
    this.jumped = states();
    this.errors = states();
  }

  restore({ states, flags }: Snapshot): void {
    this.z.set(states);
    this.flags.set(flags);
  }

  snapshot(): Snapshot {
    const flags = this.flags.slice();
    this.plant.gear.readBends(flags);
    return { states: this.z.slice(), flags };
  }

  expose(): void {
    // The system is always at the present solution.
  }

  apply({ to }: Change): void {
    for (const [flag, value] of to) this.flags[flag] = value;
  }

  /** Takes two steps of an instant: what the first changes and the second does not is a jump. */
  examine(): Change | undefined {
    const { system, z, s0, jumped } = this;
    const { gear, scales } = this.plant;
    this.rules = gear.rules.filter((rule) => applies(rule, this.flags));
    for (let k = 0; k < z.length; k++) s0[k] = z[k] * scales[k];
    this.isSoft = false;
    if (!this.passInstant(s0)) {
      this.isSoft = true;
      if (!this.passInstant(s0)) throw this.failure();
    }
    const atOnce = this.firstDue();
    this.impulse.set(system.x);
    jumped.set(system.states);
    for (let k = 0; k < z.length; k++) this.impulseRates[k] = (jumped[k] - s0[k]) / this.instant;
    if (!this.passInstant(jumped)) throw this.failure();
    this.jumps = false;
    for (let k = 0; k < z.length; k++) {
      const change = jumped[k] - s0[k];
      const drift = system.states[k] - jumped[k];
      const isJump = Math.abs(change) > 10 * Math.abs(drift) + LEAST_JUMP * (scales[k] + Math.abs(s0[k]));
      this.jumps ||= isJump;
      s0[k] += change - drift;
    }
    if (!this.jumps) this.acceptJump();
    return (this.jumps ? atOnce : undefined) ?? this.firstDue();
  }

  acceptJump(): void {
    for (let k = 0; k < this.z.length; k++) this.z[k] = this.s0[k] / this.plant.scales[k];
  }

  travel(stop: number): Change | undefined {
    const { course, system, sdirk, instant, s0, x0 } = this;
    const { gear, period } = this.plant;
    const { tracer } = course;
    if (tracer) this.traceStart(tracer);
    x0.set(system.x);
    // Steps are halves of the longest, so that nearby runs take the same ones.
    const longest = Math.min(period / STEPS_PER_PERIOD, course.excitation.maxStep, tracer?.step ?? Infinity);
    let proposed = longest;
    let fired: Change | undefined;
    while (!fired && course.time < stop) {
      const left = stop - course.time;
      let step = left < proposed + instant ? left : proposed;
      this.before.set(gear.whens);
      const miss = this.attempt(step) ? this.error() : Infinity;
      if (miss > 1 && proposed > instant) {
        proposed = Math.max(Math.min(proposed, step) / (miss > 16 ? 4 : 2), instant);
        continue;
      }
      if (miss === Infinity) throw this.failure();
      gear.read();
      for (const rule of this.rules) {
        if (!(gear.whens[rule.id] > HYSTERESIS)) continue;
        const located = this.locate(rule, step);
        if (located > left - course.slack) continue;
        [step, fired] = [located, rule];
      }
      s0.set(system.states);
      x0.set(system.x);
      const end = step === left ? stop : course.time + step;
      for (let stage = tracer?.integrates ? 0 : STAGE_TIMES.length - 1; tracer && stage < STAGE_TIMES.length; stage++) {
        const isEnd = STAGE_TIMES[stage] === 1;
        sdirk.revisit(stage, course.time, step);
        tracer.sample(isEnd ? end : course.time + STAGE_TIMES[stage] * step, STAGE_WEIGHTS[stage] * step, isEnd);
      }
      course.time = end;
      if (miss < 1 / 32) proposed = Math.min(2 * proposed, longest);
    }
    this.acceptJump();
    return fired;
  }

  private attempt(step: number): boolean {
    this.system.x.set(this.x0);
    const iterations = step < 2 * this.instant ? ITERATIONS.lastResort : ITERATIONS.usual;
    return this.sdirk.step(this.s0, this.course.time, Math.max(step, this.instant / 1000), iterations);
  }

  /** Of the step just taken, over what is allowed. */
  private error(): number {
    const { errors, s0 } = this;
    this.sdirk.estimateError(errors);
    let worst = 0;
    for (let k = 0; k < errors.length; k++) {
      worst = Math.max(worst, Math.abs(errors[k]) / (FLOOR * this.plant.scales[k] + Math.abs(s0[k])));
    }
    return worst / this.tolerance;
  }

  /** The length of step at which the rule's condition passes zero, by secants within a bracket. Leaves the system there. */
  private locate({ id }: Change, step: number): number {
    const { gear, period } = this.plant;
    let [low, high] = [0, step];
    let [last, lastValue] = [0, Math.min(this.before[id] - HYSTERESIS, 0)];
    let [at, value] = [step, gear.whens[id] - HYSTERESIS];
    for (let count = 0; count < 60; count++) {
      let next = at - (value * (at - last)) / (value - lastValue);
      if (Math.abs(next - at) < 1e-12 * period || high < this.instant / 1000) break;
      if (!(next > low && next < high)) next = (low + high) / 2;
      if (!this.attempt(next)) throw this.failure();
      gear.read();
      [last, lastValue, at, value] = [at, value, next, gear.whens[id] - HYSTERESIS];
      if (value > 0) high = at;
      else low = at;
    }
    return at;
  }

  private firstDue(): Change | undefined {
    const { gear } = this.plant;
    gear.read();
    return this.rules.find(({ id }) => gear.whens[id] > HYSTERESIS);
  }

  /** One backward Euler step, with the sources standing still. */
  private passInstant(from: Float64Array): boolean {
    const { system, instant } = this;
    this.x0.set(system.x);
    system.clock[RATE_GAIN] = 1 / instant;
    for (let k = 0; k < from.length; k++) system.history[k] = -from[k] / instant;
    this.drive(this.course.time);
    const converges = this.sdirk.newton.solve(ITERATIONS.lastResort, false) === undefined;
    if (!converges) system.x.set(this.x0);
    system.updateStates();
    return converges;
  }

  /** The solution just after an event, extrapolated back from two instants, and the impulse if there was one. */
  private traceStart(tracer: Tracer): void {
    const { system, instant, s0, jumped } = this;
    const { x, history, clock, states } = system;
    const { time } = this.course;
    if (tracer.integrates && this.jumps) {
      const settled = x.slice();
      x.set(this.impulse);
      history.set(this.impulseRates);
      clock[RATE_GAIN] = 0;
      tracer.sample(time, instant, false);
      x.set(settled);
    }
    if (!this.passInstant(s0)) throw this.failure();
    jumped.set(states);
    if (!this.passInstant(jumped)) throw this.failure();
    for (let k = 0; k < x.length; k++) x[k] = 2 * this.x0[k] - x[k];
    for (let k = 0; k < s0.length; k++) history[k] = (3 * jumped[k] - 2 * s0[k] - states[k]) / instant;
    clock[RATE_GAIN] = 0;
    // The impulse took no time, so what flows anyway is taken off it again.
    tracer.sample(time, this.jumps ? -instant : 0, true);
  }

  private drive(time: number): void {
    const { inputs, clock } = this.system;
    const { levels, drives } = this.course.excitation;
    const { flagInputs, softFlags } = this.plant.gear;
    for (let k = 0; k < inputs.length; k++) inputs[k] = levels[k];
    for (const input of flagInputs) inputs[input] = this.flags[input];
    if (this.isSoft) for (const input of softFlags) inputs[input] = 1;
    clock[TIME] = 0;
    for (const drive of drives) {
      if (drive.input === TIME_INPUT) clock[TIME] = time;
      else inputs[drive.input] += drive.at(time);
    }
  }

  private failure(): Refusal {
    const { what, at } = describeUnknown(this.plant.prepared, this.sdirk.newton.culprit);
    const when = formatQuantity(this.course.time, 's');
    return new Refusal(error(`The switched circuit stops at ${when}: ${what} does not settle.`, at));
  }
}
