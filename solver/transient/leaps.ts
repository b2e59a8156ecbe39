import type { CircuitPart } from '../circuit/circuit.ts';
import { type Diagnostic, Refusal, warning } from '../circuit/diagnostic.ts';
import { culprit } from '../circuit/values.ts';
import { formatQuantity } from '../expression/format.ts';

// Some averaged models switch a capacitance and keep its charge. Followed exactly, that gives megavolts and no way
// back: they count on SPICE to step over it.

/** Of the run: the step in which each abrupt change is then taken. */
const COARSE_INSTANT = 2e-4;

export class Leap extends Refusal {
  readonly part: CircuitPart;

  constructor(part: CircuitPart) {
    super();
    this.part = part;
  }
}

/** Does a run of this length, and again with long instants if it throws a Leap. */
export function steppingOverLeaps(
  stop: number,
  report: (remark: Diagnostic) => void,
  run: (instant?: number) => void,
): void {
  try {
    run();
  } catch (thrown) {
    if (!(thrown instanceof Leap)) throw thrown;
    const instant = COARSE_INSTANT * stop;
    run(instant);
    const what =
      'makes a voltage leap a thousandfold when it switches, as a capacitance does that changes and keeps its charge';
    const remedy = `Each abrupt change is taken in one step of ${formatQuantity(instant, 's')}, as in SPICE, and is no more exact than that`;
    report(warning(`${thrown.part.name} ${what}. ${remedy}.`, culprit(thrown.part)));
  }
}
