import { dot } from '../numeric/linear-flow.ts';
import type { Columns } from './affine.ts';
import type { Network } from './network.ts';
import type { Panel, Tracer } from './stepper.ts';

/** Volts or amperes below which a state's own size no longer matters. */
const FLOOR = 0.01;

/** Cuts a stretch of the exact solution into panels, short where it bends: a spike keeps its charge however brief it is. */
export class ExactPanels implements Panel {
  start = 0.5;
  end = 0.5;
  length = 0.5;
  isFirst = true;
  readonly isInstant = false;
  private readonly expose: (z: Float64Array, time: number) => void;
  private network!: Network;
  private readonly from: Float64Array;
  private readonly to: Float64Array;
  private readonly between: Float64Array;

  constructor({ size }: Columns, expose: (z: Float64Array, time: number) => void) {
    this.expose = expose;
    [this.from, this.to, this.between] = [0, 1, 2].map(() => new Float64Array(size));
  }

  /** `duration` is end − start without the rounding of those times. */
  trace(network: Network, origin: Float64Array, duration: number, start: number, end: number, tracer: Tracer): void {
    const { from, to } = this;
    const { flow } = network;
    const longest = flow.rungBelow(tracer.longest);
    this.network = network;
    this.isFirst = true;
    for (let k = 0; k < from.length; k++) from[k] = origin[k];
    let done = 0;
    let step = longest;
    while (done < duration) {
      // A sliver at the end goes with the last step.
      const isLast = duration - done < 1.001 * step;
      if (isLast) step = duration - done;
      flow.repeat(from, step, to);
      const defect = step > flow.finest ? this.defect(step) : 0;
      if (defect > tracer.defect) {
        step = flow.rungBelow(defect > 1e3 * tracer.defect ? step / 8 : 0.75 * step);
        continue;
      }
      this.start = Math.min(start + done, end);
      this.length = step;
      done = isLast ? duration : done + step;
      this.end = isLast ? end : Math.min(start + done, end);
      tracer.panel(this);
      this.isFirst = false;
      for (let k = 0; k < from.length; k++) from[k] = to[k];
      if (defect < tracer.defect / 8) step = Math.min(2 * step, longest);
    }
  }

  exposeAt(theta: number): void {
    const { from, to, between, length } = this;
    const { flow } = this.network;
    if (theta === 0.5) flow.repeat(from, length / 2, between);
    else if (theta > 0 && theta < 1) flow.advance(from, theta * length, between);
    this.expose(theta === 0 ? from : theta === 1 ? to : between, this.start + theta * length);
  }

  /** The sines of the sources count as states. */
  private defect(step: number): number {
    const { from, to, between } = this;
    const { dynamics } = this.network.space;
    for (let k = 0; k < from.length; k++) between[k] = (from[k] + to[k]) / 2;
    let worst = 0;
    for (let k = 0; k < from.length - 1; k++) {
      const miss = Math.abs(to[k] - from[k] - step * dot(dynamics, k * from.length, between));
      worst = Math.max(worst, miss / (FLOOR + Math.abs(from[k]) + Math.abs(to[k])));
    }
    return worst;
  }
}
