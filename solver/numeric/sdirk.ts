import { type Dae, RATE_GAIN } from './dae.ts';
import { Newton } from './newton.ts';

// Hairer and Wanner's five-stage method of order 4, with an embedded one of order 3.
const DIAGONAL = 1 / 4;
const BELOW = [
  [],
  [1 / 2],
  [17 / 50, -1 / 25],
  [371 / 1360, -137 / 2720, 15 / 544],
  [25 / 24, -49 / 48, 125 / 16, -85 / 12],
];
/** Where in a step each stage lies, and its weight in an integral over the step. */
export const STAGE_TIMES = [1 / 4, 3 / 4, 11 / 20, 1 / 2, 1];
export const STAGE_WEIGHTS = [...BELOW[4], DIAGONAL];
const EMBEDDED_WEIGHTS = [59 / 48, -17 / 96, 225 / 32, -85 / 12, 0];

/**
 * A singly diagonally implicit Runge-Kutta method. It is L-stable and needs no past, so it loses nothing at an event,
 * and a step can be taken again at another length to land on one.
 */
export class Sdirk {
  readonly newton: Newton;
  private readonly dae: Dae;
  private readonly drive: (time: number) => void;
  private readonly solutions: Float64Array[];
  private readonly rates: Float64Array[];
  private readonly endStates: Float64Array;

  /** `drive` sets the clock and the sources. */
  constructor(dae: Dae, drive: (time: number) => void) {
    this.dae = dae;
    this.drive = drive;
    this.solutions = STAGE_TIMES.map(() => new Float64Array(dae.x.length));
    this.rates = STAGE_TIMES.map(() => new Float64Array(dae.states.length));
    this.endStates = new Float64Array(dae.states.length);
    this.newton = new Newton(dae);
    this.newton.absolute.fill(1e-9);
  }

  /** One step from these states, with the present x as a guess. Leaves the Dae at its end; false if it does not converge. */
  step(from: Float64Array, time: number, h: number, iterations: number): boolean {
    const { dae, rates } = this;
    const { states, history, clock } = dae;
    const gain = 1 / (DIAGONAL * h);
    clock[RATE_GAIN] = gain;
    for (let stage = 0; stage < BELOW.length; stage++) {
      for (let k = 0; k < from.length; k++) {
        let known = from[k];
        for (let earlier = 0; earlier < stage; earlier++) known += h * BELOW[stage][earlier] * rates[earlier][k];
        history[k] = -gain * known;
      }
      this.drive(time + STAGE_TIMES[stage] * h);
      if (this.newton.solve(iterations, false) !== undefined) return false;
      dae.updateStates();
      for (let k = 0; k < from.length; k++) rates[stage][k] = gain * states[k] + history[k];
      this.solutions[stage].set(dae.x);
    }
    return true;
  }

  /**
   * The error of each state in the step just taken. It is passed through one more implicit solve, which takes out
   * what the embedded method makes of stiff and of constrained states.
   */
  estimateError(errors: Float64Array): void {
    const { dae, rates, endStates } = this;
    const { x, states, history, lu } = dae;
    endStates.set(states);
    for (let k = 0; k < states.length; k++) {
      errors[k] = history[k];
      for (let stage = 0; stage < rates.length; stage++) {
        history[k] -= ((STAGE_WEIGHTS[stage] - EMBEDDED_WEIGHTS[stage]) * rates[stage][k]) / DIAGONAL;
      }
    }
    dae.load();
    lu.substitute();
    for (let k = 0; k < x.length; k++) x[k] -= lu.solution[k];
    dae.updateStates();
    history.set(errors);
    for (let k = 0; k < states.length; k++) errors[k] = states[k] - endStates[k];
    states.set(endStates);
    x.set(this.solutions[this.solutions.length - 1]);
  }

  /** Puts the Dae at one stage of the step just taken, which started at `time`. */
  revisit(stage: number, time: number, h: number): void {
    const { x, history, clock } = this.dae;
    x.set(this.solutions[stage]);
    history.set(this.rates[stage]);
    clock[RATE_GAIN] = 0;
    this.drive(time + STAGE_TIMES[stage] * h);
  }
}
