import { placesOfChanges } from '../compile/gradient.ts';
import { solveBlocks } from '../numeric/block-lu.ts';
import { STEP_COST } from '../numeric/budget.ts';
import { gradientsOf, type Row, type Step, type Tape } from './tape.ts';

/** A small signal cos(ω·t − lag), with an amplitude and a further lag of its own at each place. */
export interface Tone {
  readonly omega: number;
  readonly lag: number;
  /** Complex amplitudes: added to the sources' values, and to the right-hand sides of the equations. */
  readonly inputs: readonly (readonly [input: number, re: number, im: number])[];
  readonly rows: readonly (readonly [row: number, re: number, im: number])[];
}

/** Looks at the small changes along the way. */
export interface Listener {
  /** `changes` are by node, as `placesOfChanges` orders them. */
  step(step: Step, changes: readonly Float64Array[], delay: number): void;
  /** The last step has become so much longer. */
  stretched(step: Step, by: number): void;
}

/**
 * Carries a small change through a recorded period, by the same collocation as the integrator's.
 *
 * The change is taken between points that correspond, not at the same time: from each event on, the changed circuit runs
 * later by `delay`. An event then only makes the step before it longer, and needs no rate from the spike that follows it.
 */
export class Variation {
  /** After `sweep`: how much later the period ends. */
  delay = 0;
  private readonly tape: Tape;
  private readonly gradients: ReturnType<typeof gradientsOf>;
  private readonly places: ReturnType<typeof placesOfChanges>;
  /** By stage. */
  private readonly changes: Float64Array[];
  private readonly states: Float64Array[];
  private readonly forcing: Float64Array;
  private readonly rhs: Float64Array;
  private readonly solution: Float64Array;

  constructor(tape: Tape) {
    const { system } = tape.plant.prepared;
    this.tape = tape;
    this.gradients = gradientsOf(tape.plant);
    this.places = placesOfChanges(system);
    this.changes = [0, 1, 2].map(() => new Float64Array(this.places.size));
    this.states = [0, 1, 2].map(() => new Float64Array(system.states.length));
    this.forcing = new Float64Array(system.x.length);
    [this.rhs, this.solution] = [0, 1].map(() => new Float64Array(3 * system.x.length));
  }

  /** Takes a change of the charges and fluxes from the period's start to its end, in place. NaN if a step is singular. */
  sweep(states: Float64Array, tone?: Tone, listener?: Listener): void {
    const { entries, plant } = this.tape;
    const firstRate = 1 + plant.prepared.system.x.length;
    plant.budget?.spend(STEP_COST.linearised * entries.length * firstRate);
    let last: Step | undefined;
    this.delay = 0;
    for (const changes of this.changes) changes.fill(0);
    for (let at = 0; at < entries.length; at++) {
      const entry = entries[at];
      if (entry.kind === 'step') {
        this.step(entry, states, tone, listener);
        last = entry;
      } else if (entry.kind === 'reset') states[entry.state] = this.changeOf(entry.row);
      else if (last) {
        const longer = entry.row ? -this.changeOf(entry.row) / entry.slope : -this.delay;
        if (longer === 0) continue;
        const { solution } = last.nodes[2];
        for (let k = 0; k < states.length; k++) states[k] += longer * solution[firstRate + k];
        this.delay += longer;
        listener?.stretched(last, longer);
      }
    }
  }

  private changeOf(row: Row): number {
    const changes = this.changes[2];
    let sum = 0;
    for (let k = 0; k < row.length; k++) sum += row[k][1] * changes[row[k][0]];
    return sum;
  }

  private step(step: Step, start: Float64Array, tone: Tone | undefined, listener: Listener | undefined): void {
    const { changes, states, forcing, rhs, solution, gradients } = this;
    const factors = this.tape.factorsOf(step);
    if (!factors) {
      start.fill(Number.NaN);
      return;
    }
    // First with the unknowns unchanged, which leaves what drives them.
    for (let stage = 0; stage < 3; stage++) this.setSources(step, stage, tone);
    this.setRates(step, start);
    for (let stage = 0; stage < 3; stage++) {
      const { time, forcing: entries } = step.nodes[stage];
      gradients.forcing.multiply(entries, changes[stage], forcing);
      if (tone) for (const [row, re, im] of tone.rows) forcing[row] -= toneAt(tone, time, re, im);
      for (let row = 0; row < forcing.length; row++) rhs[3 * row + stage] = -forcing[row];
    }
    solveBlocks(factors.order, factors.blocks, rhs, solution);
    for (let stage = 0; stage < 3; stage++) {
      const each = changes[stage];
      for (let k = 0; k < forcing.length; k++) each[k] = solution[3 * k + stage];
    }
    this.setRates(step, start);
    listener?.step(step, changes, this.delay);
    for (let k = 0; k < start.length; k++) start[k] = states[2][k];
  }

  private setSources({ nodes }: Step, stage: number, tone: Tone | undefined): void {
    const { drives, timeRuns } = this.tape.excitation;
    const { firstInput, firstRate, time: timePlace } = this.places;
    const { time, slopes } = nodes[stage];
    const changes = this.changes[stage];
    for (let k = 0; k < firstRate; k++) changes[k] = 0;
    changes[timePlace] = timeRuns ? this.delay : 0;
    for (let k = 0; k < drives.length; k++) changes[firstInput + drives[k].input] = slopes[k] * this.delay;
    if (tone) for (const [input, re, im] of tone.inputs) changes[firstInput + input] += toneAt(tone, time, re, im);
  }

  private setRates({ nodes, rates, length }: Step, start: Float64Array): void {
    const { changes, states } = this;
    const { firstRate } = this.places;
    for (let stage = 0; stage < 3; stage++)
      this.gradients.states.multiply(nodes[stage].states, changes[stage], states[stage]);
    for (let k = 0; k < start.length; k++) {
      const a = (states[0][k] - start[k]) / length;
      const b = (states[1][k] - start[k]) / length;
      const c = (states[2][k] - start[k]) / length;
      for (let stage = 0, at = 0; stage < 3; stage++, at += 3) {
        changes[stage][firstRate + k] = rates[at] * a + rates[at + 1] * b + rates[at + 2] * c;
      }
    }
  }
}

/** The real part of (re + j·im)·exp(j·(ω·t − lag)). */
function toneAt({ omega, lag }: Tone, time: number, re: number, im: number): number {
  const angle = omega * time - lag;
  return re * Math.cos(angle) - im * Math.sin(angle);
}
