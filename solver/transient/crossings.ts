import { cubicWeights, NODES } from '../numeric/collocation.ts';
import { TEST_POINT } from '../numeric/radau.ts';
import { findRoot } from '../numeric/root.ts';
import type { EventTable, SwitchEvent } from './event-table.ts';

const [EARLY, MIDDLE] = NODES;
/** The points of a step at which a cubic that comes near zero is looked at. */
const SCAN = Float64Array.of(EARLY / 2, EARLY, 0.27, 0.39, 0.52, MIDDLE, 0.74, 0.83, 0.92, 1);
/** A corner whose term is this near to zero rests on it. */
const AT_CORNER = 1e-12;
/** How well the cubic of a condition must follow it: as a share of its distance from zero, and of its swing. */
const CONDITION_ERROR = { ofDistance: 0.1, ofSwing: 1e-3 };

/** The same where it turns back near zero, and a slight error would hide a pulse: of its top, below zero and above, and of its swing. */
const GRAZING_ERROR = { ofTop: 0.2, ofPulse: 1e-4, ofSwing: 1e-7, absolute: 1e-9 };

/** The watched values through one step of the integrator, as cubics, and where they pass zero. */
export class Crossings {
  /** At the step's start, and at its three nodes. */
  readonly values: Float64Array[];
  /** After `firstEvent`. */
  event: SwitchEvent | undefined;
  /** After `firstLandmark`: it is a formula's, and may be the top of a pulse of any width. */
  isOfFormula = false;
  private readonly events: EventTable;
  private readonly grazing: { place: number; theta: number; top: number; swing: number }[] = [];
  private readonly weights = new Float64Array(6);

  constructor(events: EventTable) {
    this.events = events;
    this.values = [0, 1, 2, 3].map(() => events.watched.values.slice());
  }

  /** Takes the values at the system's present solution as those of the start (0) or of a node (1 to 3). */
  read(point: number): void {
    const { watched } = this.events;
    watched.read();
    this.values[point].set(watched.values);
  }

  /** Takes them as those of the step's end, to which they went in a straight line. */
  readStraight(): void {
    const [a, b, c, d] = this.values;
    this.read(3);
    this.grazing.length = 0;
    for (let k = 0; k < a.length; k++) {
      b[k] = a[k] + EARLY * (d[k] - a[k]);
      c[k] = a[k] + MIDDLE * (d[k] - a[k]);
    }
  }

  at(place: number, theta: number): number {
    return this.values[0][place] + this.weighted(place, cubicWeights(theta, this.weights), 0);
  }

  /** Per step. */
  slopeAt(place: number, theta: number): number {
    return this.weighted(place, cubicWeights(theta, this.weights), 3);
  }

  /** With the system at TEST_POINT: how far the conditions lie off their cubics there, over what is allowed. */
  conditionError(active: readonly SwitchEvent[]): number {
    const { watched } = this.events;
    const [a, b, c, d] = this.values;
    watched.read();
    let worst = 0;
    for (const { condition: k, instance, hysteresis } of active) {
      if (!instance.template.hasFormula) continue;
      const most = Math.max(a[k], b[k], c[k], d[k]);
      const swing = most - Math.min(a[k], b[k], c[k], d[k]);
      const allowed =
        CONDITION_ERROR.ofDistance * Math.max(-most, 0) + CONDITION_ERROR.ofSwing * swing + 100 * hysteresis;
      const miss = Math.abs(watched.values[k] - this.at(k, TEST_POINT));
      if (miss > worst * allowed) worst = miss / allowed;
    }
    return worst;
  }

  /** Whether a condition or a corner turns back near zero within the step. */
  grazes(active: readonly SwitchEvent[]): boolean {
    const { grazing, events, values } = this;
    grazing.length = 0;
    for (let at = 0; at < active.length; at++) this.noteTop(active[at].condition, 1);
    for (const k of events.landmarks) this.noteTop(k, -Math.sign(values[0][k]));
    return grazing.length > 0;
  }

  /** After `grazes`, with the system at its best solution for TEST_POINT: their errors, over what is allowed. */
  grazingError(): number {
    const { watched } = this.events;
    watched.read();
    let worst = 0;
    for (const { place, top, swing } of this.grazing) {
      const { ofTop, ofPulse, ofSwing, absolute } = GRAZING_ERROR;
      const allowed = Math.max(-ofTop * top, ofPulse * top) + ofSwing * swing + absolute;
      worst = Math.max(worst, Math.abs(watched.values[place] - this.at(place, TEST_POINT)) / allowed);
    }
    return worst;
  }

  /**
   * The share of the step at which the first of these events is due; above 1 if none is. Where the cubics are not to be
   * `trusted`, as across a fast decay, only their nodes count. `exactly` gives a formula's true condition.
   */
  firstEvent(
    active: readonly SwitchEvent[],
    trusted: boolean,
    exactly: (place: number, theta: number) => number,
  ): number {
    const [a, b, c, d] = this.values;
    let first = 2;
    for (let at = 0; at < active.length; at++) {
      const event = active[at];
      const { condition: k, hysteresis } = event;
      const most = Math.max(a[k], b[k], c[k], d[k]);
      const least = Math.min(a[k], b[k], c[k], d[k]);
      if (most + (trusted ? (most - least) / 2 : 0) < -hysteresis) continue;
      const rests = event.comparator === 'falls' && most <= hysteresis && least >= -hysteresis;
      const theta = rests ? 0 : this.rise(event, trusted ? SCAN : NODES, exactly);
      if (theta >= first) continue;
      first = theta;
      this.event = event;
    }
    return first;
  }

  /** The share of the step at which the first corner is crossed; above 1 if none is. */
  firstLandmark(): number {
    const { landmarks } = this.events;
    const { values } = this;
    let first = 2;
    for (let at = 0; at < landmarks.length; at++) {
      const k = landmarks[at];
      const side = Math.abs(values[0][k]) > AT_CORNER ? Math.sign(values[0][k]) : 0;
      const peak = this.grazing.length > 0 ? this.peakAbove(k) : 2;
      for (let node = 0; node < 3; node++) {
        const high = Math.min(NODES[node], peak);
        const before = values[node][k];
        const after = high === peak ? this.at(k, peak) : values[node + 1][k];
        if (!(side * after < -AT_CORNER)) continue;
        const low = node === 0 ? 0 : NODES[node - 1];
        const bracket = { low, high, atLow: -side * before, atHigh: -side * after };
        const theta =
          bracket.atLow > 0 ? low : findRoot((share) => -side * this.at(k, share), bracket, { relative: 1e-10 });
        if (theta < first) this.isOfFormula = this.events.ofFormulas.has(k);
        first = Math.min(first, theta);
        break;
      }
    }
    return first;
  }

  /** After a step that is accepted whole: its end is the next one's start. */
  moveOn(): void {
    this.values[0].set(this.values[3]);
  }

  /** Notes where `side` times a value has a top within the step, if that comes near zero. */
  private noteTop(place: number, side: number): void {
    const { values } = this;
    const a = side * values[0][place];
    const b = side * values[1][place];
    const c = side * values[2][place];
    const d = side * values[3][place];
    const most = Math.max(a, b, c, d);
    const swing = most - Math.min(a, b, c, d);
    if (most > 0 || most + swing / 2 <= 0 || swing < GRAZING_ERROR.absolute) return;
    // The slope is p·θ² + q·θ + r, and falls through zero at the top.
    const r = side * this.slopeAt(place, 0);
    const middle = side * this.slopeAt(place, 0.5);
    const end = side * this.slopeAt(place, 1);
    const p = 2 * (r + end - 2 * middle);
    const q = end - r - p;
    const theta = (2 * r) / (Math.sqrt(q * q - 4 * p * r) - q);
    if (theta > 0 && theta < 1) this.grazing.push({ place, theta, top: side * this.at(place, theta), swing });
  }

  /** Where a value that grazes zero has passed it; above 1 if it does not. */
  private peakAbove(place: number): number {
    return this.grazing.find((each) => each.place === place && each.top > 0)?.theta ?? 2;
  }

  private rise(event: SwitchEvent, points: Float64Array, exactly: (place: number, theta: number) => number): number {
    const { condition: k, hysteresis } = event;
    let low = 0;
    let atLow = Math.min(this.values[0][k] - hysteresis, 0);
    const peak = this.grazing.length > 0 ? this.peakAbove(k) : 2;
    for (let point = 0; point < points.length; point++) {
      const high = low < peak ? Math.min(points[point], peak) : points[point];
      let atHigh = this.at(k, high) - hysteresis;
      const isFormula = event.instance.template.hasFormula;
      if (atHigh > 0 && isFormula) atHigh = exactly(k, high) - hysteresis;
      if (atHigh > 0) {
        const excess = (theta: number): number => (isFormula ? exactly(k, theta) : this.at(k, theta)) - hysteresis;
        return atLow === 0 && point === 0 ? 0 : findRoot(excess, { low, high, atLow, atHigh }, { absolute: 1e-12 });
      }
      low = high;
      atLow = atHigh;
    }
    return 2;
  }

  private weighted(place: number, w: Float64Array, first: number): number {
    const { values } = this;
    const start = values[0][place];
    return (
      w[first] * (values[1][place] - start) +
      w[first + 1] * (values[2][place] - start) +
      w[first + 2] * (values[3][place] - start)
    );
  }
}
