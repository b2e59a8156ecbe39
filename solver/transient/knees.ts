import { NODES } from '../numeric/collocation.ts';

const [EARLY, MIDDLE] = NODES;

/** Foresees where junctions start and stop conducting, so that a step can end there instead of failing. */
export class Knees {
  /** After `ahead` or `within`: which of them. */
  first = 0;
  /** Their places among the watched values, and those at a step's start and its three nodes. */
  private readonly knees: readonly number[];
  private readonly values: readonly Float64Array[];
  /** By knee, at the end of the last accepted step: its slope and half its curvature, per second. NaN if unknown. */
  private readonly slopes: Float64Array;
  private readonly bends: Float64Array;

  constructor(knees: readonly number[], values: readonly Float64Array[]) {
    this.knees = knees;
    this.values = values;
    this.slopes = new Float64Array(knees.length);
    this.bends = new Float64Array(knees.length);
  }

  /**
   * The share of the step at which a junction passed its knee, judged from the side before it; above 1 if none did.
   * The cubic is no guide, since the knee's value means another quantity on each side.
   */
  within(length: number): number {
    const { knees, values } = this;
    let first = 2;
    for (let at = 0; at < knees.length; at++) {
      const k = knees[at];
      const isOn = values[0][k] > 0;
      let node = 0;
      while (node < 3 && values[node + 1][k] > 0 === isOn) node++;
      if (node === 3) continue;
      const low = node === 0 ? 0 : NODES[node - 1];
      const slope = node === 0 ? this.slopes[at] * length : (values[node][k] - values[0][k]) / low;
      const reached = low - values[node][k] / slope;
      const theta = reached > low && reached < NODES[node] ? reached : node === 0 ? EARLY / 2 : (low + NODES[node]) / 2;
      if (theta >= first) continue;
      first = theta;
      this.first = at;
    }
    return first;
  }

  isPassed(): boolean {
    const { knees } = this;
    const [first, , , last] = this.values;
    for (let at = 0; at < knees.length; at++) if (first[knees[at]] > 0 !== last[knees[at]] > 0) return true;
    return false;
  }

  /** The time until a junction comes to its knee, if each goes on as it did; Infinity if none does. */
  ahead(): number {
    const { knees } = this;
    let first = Infinity;
    for (let at = 0; at < knees.length; at++) {
      const value = this.values[0][knees[at]];
      const slope = this.slopes[at];
      if (!(value * slope < 0)) continue;
      // The nearer root of value + slope·t + bend·t².
      const time = (-2 * value) / (slope * (1 + Math.sqrt(1 - (4 * this.bends[at] * value) / (slope * slope))));
      if (!(time < first)) continue;
      first = time;
      this.first = at;
    }
    return first;
  }

  /** After a step that is accepted whole and smooth: notes how each was moving at its end. */
  moveOn(length: number): void {
    const { knees } = this;
    const [, b, c, d] = this.values;
    for (let at = 0; at < knees.length; at++) {
      const k = knees[at];
      // The parabola through the three nodes, which a fast decay at the start does not spoil.
      const late = (d[k] - c[k]) / (1 - MIDDLE);
      const bend = (late - (c[k] - b[k]) / (MIDDLE - EARLY)) / (1 - EARLY);
      this.slopes[at] = b[k] > 0 === d[k] > 0 ? (late + bend * (1 - MIDDLE)) / length : Number.NaN;
      this.bends[at] = bend / (length * length);
    }
  }

  forgetSlopes(): void {
    this.slopes.fill(Number.NaN);
  }
}
