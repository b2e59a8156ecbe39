import { dot } from '../numeric/linear-flow.ts';
import type { Columns } from './affine.ts';
import type { Tracer } from './motion.ts';
import type { Network } from './network.ts';

/** How far the trapezoid rule on a state's rate may miss its change in one step, as a share of the state. */
const DEFECT = { drawing: 2e-4, integral: 1e-6 };
/** Volts or amperes below which a state's own size no longer matters. */
const FLOOR = 0.01;
/** Boole's rule, which is exact to the fifth degree, on four equal steps. */
const BOOLE = [7 / 90, 32 / 90, 12 / 90, 32 / 90, 7 / 90];

/** Samples the exact solution along one stretch, closely where it bends: a spike keeps its charge however short it is. */
export class StretchTracer {
  private readonly stateCount: number;
  private readonly expose: (z: Float64Array) => void;
  private readonly from: Float64Array;
  private readonly to: Float64Array;
  private readonly between: Float64Array;

  constructor({ stateCount, size }: Columns, expose: (z: Float64Array) => void) {
    this.stateCount = stateCount;
    this.expose = expose;
    this.from = new Float64Array(size);
    this.to = new Float64Array(size);
    this.between = new Float64Array(size);
  }

  /** `duration` is end − start without the rounding of those times. */
  trace(network: Network, origin: Float64Array, duration: number, start: number, end: number, tracer: Tracer): void {
    const { from, to, between, expose } = this;
    const { flow } = network;
    const allowed = tracer.integrates ? DEFECT.integral : DEFECT.drawing;
    const longest = flow.rungBelow(tracer.step);
    for (let k = 0; k < from.length; k++) from[k] = origin[k];
    let [done, step, weight] = [0, longest, 0];
    while (done < duration) {
      // A sliver at the end goes with the last step.
      const isLast = duration - done < 1.001 * step;
      if (isLast) step = duration - done;
      flow.repeat(from, step, to);
      const defect = step > flow.finest ? this.defect(network, step) : 0;
      if (defect > allowed) {
        step = flow.rungBelow(0.75 * step);
        continue;
      }
      expose(from);
      tracer.sample(Math.min(start + done, end), weight + BOOLE[0] * step, true);
      for (let quarter = 1; tracer.integrates && quarter < 4; quarter++) {
        flow.repeat(from, step / 4, between);
        for (let k = 0; k < from.length; k++) from[k] = between[k];
        expose(from);
        tracer.sample(Math.min(start + done + (quarter * step) / 4, end), BOOLE[quarter] * step, true);
      }
      for (let k = 0; k < from.length; k++) from[k] = to[k];
      weight = BOOLE[4] * step;
      done = isLast ? duration : done + step;
      if (defect < allowed / 8) step = Math.min(2 * step, longest);
    }
    expose(from);
    tracer.sample(end, weight, true);
  }

  private defect({ space: { dynamics } }: Network, step: number): number {
    const { from, to, between } = this;
    for (let k = 0; k < from.length; k++) between[k] = (from[k] + to[k]) / 2;
    let worst = 0;
    for (let k = 0; k < this.stateCount; k++) {
      const miss = Math.abs(to[k] - from[k] - step * dot(dynamics, k * from.length, between));
      worst = Math.max(worst, miss / (FLOOR + Math.abs(from[k]) + Math.abs(to[k])));
    }
    return worst;
  }
}
