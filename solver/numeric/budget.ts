/** No Refusal, so that no fall-back catches it and tries again. */
export class OverBudget extends Error {}

/** What a step costs for each unknown of the circuit, roughly in proportion to its time. */
export const STEP_COST = { exact: 1, linearised: 3, integrated: 12 };
const WORK_BETWEEN_REPORTS = 1e5;

/** A limit on a run in steps times unknowns. Unlike one in seconds, it gives the same outcome on every machine. */
export class Budget {
  spent = 0;
  private readonly limit: number;
  private readonly onProgress: () => void;
  private nextReport = WORK_BETWEEN_REPORTS;

  constructor(limit: number, onProgress: () => void) {
    this.limit = limit;
    this.onProgress = onProgress;
  }

  spend(work: number): void {
    this.spent += work;
    if (this.spent > this.limit) throw new OverBudget();
    if (this.spent < this.nextReport) return;
    this.nextReport = this.spent + WORK_BETWEEN_REPORTS;
    this.onProgress();
  }
}
