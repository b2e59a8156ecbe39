import type { Elimination, LuArrays, LuRoutines } from './elimination.ts';
import { fitsStraightCode, generatedRoutines } from './lu-code.ts';
import { loopRoutines } from './lu-loops.ts';
import { choosePivots, type Pattern, parityOf } from './pivot-order.ts';

/** Factorisations after which generating code for an order has paid. */
const USES_BEFORE_CODE = 400;
const ORDERS_KEPT = 6;
const ORDERS_REMEMBERED = 100;

interface Plan {
  readonly order: Elimination;
  readonly arrays: LuArrays;
  routines: LuRoutines;
  uses: number;
  parity?: number;
}

/**
 * Solves A·solution = rhs on a fixed pivot order, and pivots afresh when a pivot degrades.
 * With `width` 2 the arrays are complex, with re and im in turn.
 */
export class SparseLu {
  readonly pattern: Pattern;
  /** By entry of the pattern. `factor` leaves them as they are. */
  readonly values: Float64Array;
  readonly rhs: Float64Array;
  readonly solution: Float64Array;
  /** After a failed `factor`, an unknown that the equations do not determine. */
  singularColumn = -1;
  private readonly width: 1 | 2;
  /** The one in use first. */
  private plans: Plan[] = [];
  /** By their pivots, so that an order that is chosen again has its code already. */
  private readonly known = new Map<string, Plan>();

  constructor(pattern: Pattern, width: 1 | 2 = 1) {
    this.pattern = pattern;
    this.width = width;
    this.values = new Float64Array(width * pattern.rows.length);
    this.rhs = new Float64Array(width * pattern.size);
    this.solution = new Float64Array(width * pattern.size);
  }

  /** False if the matrix is singular. */
  factor(): boolean {
    const plan = this.plans[0];
    if (plan === undefined || !plan.routines.factor()) return this.changePivots();
    if (++plan.uses === USES_BEFORE_CODE && fitsStraightCode(plan.order, this.width)) {
      plan.routines = generatedRoutines(plan.order, plan.arrays, this.width);
    }
    return true;
  }

  /** The order in use, after `factor`. */
  get order(): Elimination {
    return this.plans[0].order;
  }

  /** The order in use, if it is small, and has been used often enough for code of its own. */
  get provenPlan(): Pick<Plan, 'order' | 'arrays'> | undefined {
    const plan = this.plans[0];
    return plan !== undefined && plan.uses >= USES_BEFORE_CODE && fitsStraightCode(plan.order, this.width)
      ? plan
      : undefined;
  }

  /** After `factor`, as often as wanted. It spoils `rhs`. */
  substitute(): void {
    this.plans[0].routines.substitute();
  }

  /** Drops the pivot orders, on which the last bits of a solution depend. */
  forgetPivots(): void {
    this.plans = [];
  }

  /** The sign of a real matrix's determinant, after `factor`. */
  determinantSign(): number {
    const plan = this.plans[0];
    plan.parity ??= parityOf(plan.order);
    let sign = plan.parity;
    for (const slot of plan.order.pivotSlots) if (plan.arrays.factors[slot] < 0) sign = -sign;
    return sign;
  }

  /** A switched circuit goes back and forth between a few orders, so earlier ones are tried first. */
  private changePivots(): boolean {
    const plan = this.plans.slice(1).find((earlier) => earlier.routines.factor()) ?? this.newPlan();
    if (plan) this.plans = [plan, ...this.plans.filter((other) => other !== plan)].slice(0, ORDERS_KEPT);
    return plan !== undefined;
  }

  private newPlan(): Plan | undefined {
    const choice = choosePivots(this.pattern, this.values, this.width);
    if ('singularColumn' in choice) {
      this.singularColumn = choice.singularColumn;
      return undefined;
    }
    const plan = this.planFor(choice.elimination);
    plan.arrays.weights.set(choice.weights);
    // These pivots are the best there are, so only a factor that is not finite is a failure.
    if (plan.routines.factor() || plan.arrays.factors.every(Number.isFinite)) return plan;
    this.singularColumn = choice.lastColumn;
    return undefined;
  }

  private planFor(order: Elimination): Plan {
    const key = order.pivotSlots.join();
    const known = this.known.get(key);
    if (known) return known;
    const { values, rhs, solution, width } = this;
    const [weights, factors] = [order.lowerSlots.length, width * order.slotCount].map((size) => new Float64Array(size));
    const arrays = { values, rhs, solution, weights, factors };
    const plan = { order, arrays, routines: loopRoutines(order, arrays, width), uses: 0 };
    if (fitsStraightCode(order, width) && this.known.size < ORDERS_REMEMBERED) this.known.set(key, plan);
    return plan;
  }
}
