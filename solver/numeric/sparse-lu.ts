import { fitsStraightCode, generatedRoutines } from './lu-code.ts';
import { type LuArrays, type LuRoutines, loopRoutines } from './lu-loops.ts';
import { choosePivots, type Elimination, type Pattern } from './pivot-order.ts';

/** Factorisations after which generating code for an order has paid. */
const USES_BEFORE_CODE = 400;
const ORDERS_KEPT = 6;

interface Plan {
  readonly order: Elimination;
  readonly arrays: LuArrays;
  routines: LuRoutines;
  uses: number;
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

  /** After `factor`, as often as wanted. It spoils `rhs`. */
  substitute(): void {
    this.plans[0].routines.substitute();
  }

  /** The sign of a real matrix's determinant, after `factor`. */
  determinantSign(): number {
    const { order, arrays } = this.plans[0];
    const columnOfRow = new Int32Array(this.pattern.size);
    let sign = 1;
    for (let step = 0; step < columnOfRow.length; step++) {
      columnOfRow[order.pivotRow[step]] = order.pivotColumn[step];
      if (arrays.factors[order.pivotSlot[step]] < 0) sign = -sign;
    }
    // Each swap that sorts the permutation turns the sign.
    for (let row = 0; row < columnOfRow.length; row++) {
      for (let other = columnOfRow[row]; other !== row; other = columnOfRow[row]) {
        columnOfRow[row] = columnOfRow[other];
        columnOfRow[other] = other;
        sign = -sign;
      }
    }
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
    const { elimination: order, rowScale } = choice;
    const weights = new Float64Array(order.lowerRow.length);
    order.pivotRow.forEach((row, step) => {
      for (let l = order.lowerStart[step]; l < order.lowerStart[step + 1]; l++) {
        weights[l] = rowScale[order.lowerRow[l]] / rowScale[row];
      }
    });
    const { values, rhs, solution, width } = this;
    const arrays = { values, rhs, solution, weights, factors: new Float64Array(width * order.slotCount) };
    const routines = loopRoutines(order, arrays, width);
    // These pivots are the best there are, so only a factor that is not finite is a failure.
    if (routines.factor() || arrays.factors.every(Number.isFinite)) return { order, arrays, routines, uses: 0 };
    this.singularColumn = order.pivotColumn[order.pivotColumn.length - 1];
    return undefined;
  }
}
