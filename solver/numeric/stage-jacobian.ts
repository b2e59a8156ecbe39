import { type BlockArrays, type BlockRoutines, fitsBlockCode, generatedBlockRoutines } from './block-code.ts';
import { type BlockOrder, blockOrderOf, factorBlocks, solveBlocks } from './block-lu.ts';
import { TYPICAL_GAIN } from './collocation.ts';
import type { Dae } from './dae.ts';
import type { Elimination } from './elimination.ts';
import { Strays } from './strays.ts';

/** Factorisations after which generating code for an order has paid. */
const USES_BEFORE_CODE = 12_000;

/** A change of an entry for which the old factors still serve: as a share of it, and in siemens. */
const [SLIGHT, LEAK] = [0.02, 1e-14];

export interface Factors {
  readonly order: BlockOrder;
  readonly blocks: Float64Array;
}

interface Plan extends Factors {
  code: BlockRoutines | undefined;
  uses: number;
}

/** The Jacobian of a step's three stages together: G at each stage on the diagonal, and C times the rule over h. */
export class StageJacobian implements Omit<BlockArrays, 'blocks'> {
  /** By stage, then by entry of the pattern: df/dx, and d²f/(dx·d(rate gain)). */
  readonly resistive: readonly Float64Array[];
  readonly reactive: readonly Float64Array[];
  readonly gains = new Float64Array(9);
  /** The three stages of each row or unknown in turn. */
  readonly rhs: Float64Array;
  readonly solution: Float64Array;
  /** An entry has changed by more than slightly since the last `factor`. */
  hasMoved = true;
  readonly strays: Strays;
  private readonly dae: Dae;
  private readonly plans = new WeakMap<Elimination, Plan>();
  private plan!: Plan;

  constructor(dae: Dae) {
    this.dae = dae;
    this.strays = new Strays(dae);
    this.resistive = [0, 1, 2].map(() => dae.lu.values.slice());
    const first = dae.reactive.values.slice();
    this.reactive = [0, 1, 2].map(() => (dae.reactive.isFixed ? first : first.slice()));
    [this.rhs, this.solution] = [0, 1].map(() => new Float64Array(3 * dae.x.length));
  }

  /** After `factor`, and until the next. */
  get factors(): Factors {
    return this.plan;
  }

  /** Takes a stage's part from the Dae, which has just been loaded there with a rate gain of zero. */
  takeStage(stage: number): void {
    const { lu, reactive } = this.dae;
    const { values } = lu;
    const kept = this.resistive[stage];
    let hasMoved = this.hasMoved || !reactive.isFixed;
    for (let k = 0; k < kept.length; k++) {
      if (values[k] === kept[k]) continue;
      hasMoved ||= !(Math.abs(values[k] - kept[k]) <= SLIGHT * Math.abs(values[k]) + LEAK);
      kept[k] = values[k];
    }
    this.hasMoved = hasMoved;
    if (reactive.isFixed && stage > 0) return;
    reactive.load();
    const capacitances = this.reactive[stage];
    for (let k = 0; k < capacitances.length; k++) capacitances[k] = reactive.values[k];
    this.strays.addTo(capacitances);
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
    const { order } = this.dae.lu;
    if (this.plan?.order.order !== order) this.plan = this.plans.get(order) ?? this.newPlan(order);
    const { plan, gains } = this;
    this.hasMoved = false;
    for (let k = 0; k < 9; k++) gains[k] = rates[k] / h;
    if (++plan.uses === USES_BEFORE_CODE && fitsBlockCode(order)) {
      plan.code = generatedBlockRoutines(order, this.dae.reactive.entries, { ...this, blocks: plan.blocks });
    }
    if (plan.code) return plan.code.factor();
    this.assemble(plan.blocks.fill(0));
    return factorBlocks(plan.order, plan.blocks);
  }

  /** rhs → solution, after `factor`. It spoils `rhs`. */
  solve(): void {
    const { code, order, blocks } = this.plan;
    if (code) code.solve();
    else solveBlocks(order, blocks, this.rhs, this.solution);
  }

  private newPlan(order: Elimination): Plan {
    const blocks = new Float64Array(9 * order.slotCount);
    const plan = { order: blockOrderOf(order, this.dae.reactive.entries), blocks, code: undefined, uses: 0 };
    this.plans.set(order, plan);
    return plan;
  }

  private assemble(a: Float64Array): void {
    const { gains } = this;
    const { entries } = this.dae.reactive;
    for (let stage = 0; stage < 3; stage++) {
      const G = this.resistive[stage];
      const C = this.reactive[stage];
      for (let k = 0, at = 4 * stage; k < G.length; k++, at += 9) a[at] = G[k];
      for (let k = 0; k < entries.length; k++) {
        const at = 9 * entries[k] + stage;
        a[at] += gains[stage] * C[k];
        a[at + 3] += gains[3 + stage] * C[k];
        a[at + 6] += gains[6 + stage] * C[k];
      }
    }
  }
}
