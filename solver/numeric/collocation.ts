import { type BlockOrder, blockOrderOf, factorBlocks } from './block-lu.ts';
import type { Dae } from './dae.ts';
import type { Elimination } from './elimination.ts';

// Radau IIA with three stages: a step is the cubic that starts at the last solution and meets the equations at three
// nodes. It is of order 5, L-stable, and algebraically stable, so that a passive circuit cannot gain energy.

const ROOT_6 = Math.sqrt(6);
/** Where in a step the stages lie, and their weights in an integral over it. */
export const NODES = Float64Array.of((4 - ROOT_6) / 10, (4 + ROOT_6) / 10, 1);
export const WEIGHTS = Float64Array.of((16 - ROOT_6) / 36, (16 + ROOT_6) / 36, 1 / 9);

/** The cubic at θ is y0 + Σ out[j]·(y[j] − y0), and its slope in θ is Σ out[3 + j]·(y[j] − y0). */
export function cubicWeights(theta: number, out: Float64Array): Float64Array {
  for (let j = 0; j < 3; j++) {
    const a = NODES[(j + 1) % 3];
    const b = NODES[(j + 2) % 3];
    const scale = 1 / (NODES[j] * (NODES[j] - a) * (NODES[j] - b));
    out[j] = theta * (theta - a) * (theta - b) * scale;
    out[3 + j] = ((theta - a) * (theta - b) + theta * (2 * theta - a - b)) * scale;
  }
  return out;
}

/** By rows: the rate at stage i is Σ rule[i][j]·(s[j] − s0)/h. */
export const RADAU_RATES = Float64Array.from(
  [...NODES].flatMap((node) => [...cubicWeights(node, new Float64Array(6)).slice(3)]),
);
/** One backward Euler step in the same form, at each stage alike. */
export const EULER_RATES = Float64Array.of(1, 0, 0, 0, 1, 0, 0, 0, 1);

/** A single implicit stage that is most like the whole step has the rate gain·(s − s0)/h. */
export const TYPICAL_GAIN = 3.64;

/** The Jacobian of a step's three stages together: G at each stage on the diagonal, and C times the rule over h. */
export class StageJacobian {
  /** By stage, then by entry of the pattern: df/dx, and d²f/(dx·d(rate gain)). */
  readonly resistive: readonly Float64Array[];
  readonly reactive: readonly Float64Array[];
  /** After `factor`. */
  order!: BlockOrder;
  factors = new Float64Array(0);
  private readonly dae: Dae;
  private readonly orders = new WeakMap<Elimination, BlockOrder>();

  constructor(dae: Dae) {
    this.dae = dae;
    this.resistive = [0, 1, 2].map(() => dae.lu.values.slice());
    this.reactive = [0, 1, 2].map(() => dae.reactive.values.slice());
  }

  /** Takes a stage's part from the Dae, which has just been loaded there with a rate gain of zero. */
  takeStage(stage: number): void {
    const { lu, reactive } = this.dae;
    this.resistive[stage].set(lu.values);
    if (stage === 0 || !reactive.isFixed) reactive.load();
    this.reactive[stage].set(reactive.values);
  }

  /** Has the Dae's own LU choose pivots that suit the last stage. False if it is singular. */
  choosePivots(h: number): boolean {
    const { lu, reactive } = this.dae;
    const { entries } = reactive;
    lu.values.set(this.resistive[2]);
    for (let k = 0; k < entries.length; k++) lu.values[entries[k]] += (TYPICAL_GAIN / h) * this.reactive[2][k];
    return lu.factor();
  }

  /** With the pivots that the Dae's own LU used last. False if it is singular. */
  factor(rates: Float64Array, h: number): boolean {
    const { lu, reactive } = this.dae;
    const { entries } = reactive;
    if (this.order?.order !== lu.order) {
      this.order = this.orders.get(lu.order) ?? blockOrderOf(lu.order, entries);
      this.orders.set(lu.order, this.order);
      if (this.factors.length < 9 * lu.order.slotCount) this.factors = new Float64Array(9 * lu.order.slotCount);
    }
    const a = this.factors.fill(0);
    for (let stage = 0; stage < 3; stage++) {
      const G = this.resistive[stage];
      const C = this.reactive[stage];
      for (let k = 0, at = 4 * stage; k < G.length; k++, at += 9) a[at] += G[k];
      for (let k = 0; k < entries.length; k++) {
        const at = 9 * entries[k] + stage;
        const perStep = C[k] / h;
        a[at] += rates[stage] * perStep;
        a[at + 3] += rates[3 + stage] * perStep;
        a[at + 6] += rates[6 + stage] * perStep;
      }
    }
    return factorBlocks(this.order, a);
  }
}
