import { Gradient } from '../compile/gradient.ts';
import type { Instance } from '../compile/layout.ts';
import { consecutive, type System } from '../compile/system.ts';
import { EULER_RATES, NODES, RADAU_RATES } from '../numeric/collocation.ts';
import { RATE_GAIN, TIME } from '../numeric/dae.ts';
import { type Factors, StageJacobian } from '../numeric/stage-jacobian.ts';
import type { SwitchEvent } from '../transient/event-table.ts';
import type { Excitation } from '../transient/excitation.ts';
import type { Panel, Plant, Tracer } from '../transient/stepper.ts';

/** A panel's end may lie on a corner, where the equations could take either form. */
const JUST_INSIDE = 1 - 1e-7;
/** Factors beyond so many numbers (400 MB) are not kept, but worked out again at each use. */
const MOST_FACTORS = 5e7;

/** In periods. */
const VERY_SHORT = 1e-5;

/** The solution at one node of a panel, and the circuit's slopes there. */
export interface Node {
  readonly time: number;
  /** The time that the formulas see, then the unknowns, the rates and the inputs. */
  readonly solution: Float64Array;
  /** By drive. */
  readonly slopes: readonly number[];
  /** The entries of `Gradients.forcing` and `Gradients.states`. */
  readonly forcing: Float64Array;
  readonly states: Float64Array;
}

export interface Step {
  readonly kind: 'step';
  length: number;
  /** The rule that gives the stages' rates. */
  readonly rates: Float64Array;
  readonly nodes: readonly Node[];
  factors: Factors | undefined;
}

/** How one of the watched values follows the changes at the last node. */
export type Row = readonly (readonly [column: number, slope: number])[];

/** The last step ended when a condition reached zero at this slope; without a `row`, at a set time. */
interface Stop {
  readonly kind: 'stop';
  readonly row: Row | undefined;
  readonly slope: number;
}

interface Reset {
  readonly kind: 'reset';
  readonly state: number;
  readonly row: Row;
}

export function gradientsOf({ prepared: { system }, events: { watched } }: Plant) {
  return system.extra('gradients', () => ({
    /** Of the residuals, by all but the unknowns, which the Jacobian has. */
    forcing: new Gradient(
      system,
      (template) =>
        [...template.residuals].map(([row, term]) => ({ term, place: ({ unknowns }: Instance) => unknowns[row] })),
      ['input', 'rate', 'time'],
    ),
    states: new Gradient(system, (template) => consecutive(template.states, 0, ({ firstState }) => firstState)),
    watched: new Gradient(system, (template) =>
      consecutive(watched.termsOf(template), 0, ({ index }) => watched.firsts[index]),
    ),
    jacobian: new StageJacobian(system),
  }));
}

/** Records one period as a linear circuit that changes with time, whichever stepper ran it. */
export class Tape implements Tracer {
  longest: number;
  /** Where the period is not known yet: the longest panel is at least this share of the time so far. */
  growth = 0;
  readonly defect = 5e-3;
  readonly resolves: boolean;
  readonly entries: (Step | Stop | Reset)[] = [];
  /** By state: its largest size, in volts or amperes. */
  readonly peaks: Float64Array;
  readonly plant: Plant;
  readonly excitation: Excitation;
  private readonly system: System;
  private readonly gradients: ReturnType<typeof gradientsOf>;
  private last: Node | undefined;
  private factorCount = 0;

  constructor(plant: Plant, excitation: Excitation, longest: number, resolves: boolean) {
    this.plant = plant;
    this.excitation = excitation;
    this.system = plant.prepared.system;
    this.gradients = gradientsOf(plant);
    // A change has no charge on them to ring with.
    this.gradients.jacobian.strays.isOn = true;
    this.longest = longest;
    this.resolves = resolves;
    this.peaks = new Float64Array(plant.scales.length);
  }

  panel(panel: Panel): void {
    const { system, gradients, peaks, plant } = this;
    const { start, length, isInstant } = panel;
    const nodeAt = (theta: number): Node => {
      const time = start + theta * length;
      panel.exposeAt(Math.min(theta, JUST_INSIDE));
      const { x, history, inputs, clock } = system;
      const solution = new Float64Array(1 + x.length + history.length + inputs.length);
      solution[0] = clock[TIME];
      solution.set(x, 1);
      solution.set(history, 1 + x.length);
      solution.set(inputs, 1 + x.length + history.length);
      const slopes = this.excitation.drives.map((drive) => drive.slopeAt(time));
      const [forcing, states] = [gradients.forcing.read(this.last?.forcing), gradients.states.read(this.last?.states)];
      this.last = { time, solution, slopes, forcing, states };
      return this.last;
    };
    const nodes: Node[] = isInstant ? Array(3).fill(nodeAt(1)) : [nodeAt(NODES[0]), nodeAt(NODES[1]), nodeAt(1)];
    this.longest = Math.max(this.longest, this.growth * start);
    system.updateStates();
    for (let k = 0; k < peaks.length; k++) peaks[k] = Math.max(peaks[k], Math.abs(system.states[k]) / plant.scales[k]);
    this.entries.push({
      kind: 'step',
      length,
      rates: isInstant ? EULER_RATES : RADAU_RATES,
      nodes,
      factors: undefined,
    });
  }

  stopped(event: SwitchEvent | undefined, slope: number): void {
    // A corner changes no rate, so its time does not matter. Nor has an event a time of its own if it follows another.
    if (event && !(event.condition >= 0 && slope > 0 && this.entries.at(-1)?.kind === 'step')) return;
    this.entries.push({ kind: 'stop', row: event && this.rowOf(event.condition), slope });
  }

  reset(state: number, event?: SwitchEvent): void {
    this.entries.push({ kind: 'reset', state, row: event?.loads ? this.rowOf(event.loads.place) : [] });
  }

  /** Puts the system at a node. */
  revisit({ solution }: Node): void {
    const { x, history, inputs, clock } = this.system;
    clock[TIME] = solution[0];
    clock[RATE_GAIN] = 0;
    for (let k = 0; k < x.length; k++) x[k] = solution[1 + k];
    for (let k = 0; k < history.length; k++) history[k] = solution[1 + x.length + k];
    for (let k = 0; k < inputs.length; k++) inputs[k] = solution[1 + x.length + history.length + k];
  }

  /** Undefined if the step's equations are singular. It moves the system. */
  factorsOf(step: Step): Factors | undefined {
    if (step.factors) return step.factors;
    const { jacobian } = this.gradients;
    step.nodes.forEach((node, stage) => {
      if (stage === 0 || node !== step.nodes[0]) {
        this.revisit(node);
        this.system.load();
      }
      jacobian.takeStage(stage);
    });
    // Rounding can make a very short step singular. It changes so little that a longer one can stand for it.
    while (!jacobian.choosePivots(step.length) || !jacobian.factor(step.rates, step.length)) {
      if (!(step.length > 0 && step.length < VERY_SHORT * this.plant.period)) return undefined;
      step.length *= 10;
    }
    const { order, blocks } = jacobian.factors;
    if (this.factorCount > MOST_FACTORS) return { order, blocks };
    this.factorCount += blocks.length;
    step.factors = { order, blocks: blocks.slice() };
    return step.factors;
  }

  /** The system stands at the end of the last panel. */
  private rowOf(place: number): Row {
    const { watched } = this.gradients;
    const entries = watched.read();
    const row: [number, number][] = [];
    for (let k = 0; k < entries.length; k++) if (watched.rows[k] === place) row.push([watched.columns[k], entries[k]]);
    return row;
  }
}
