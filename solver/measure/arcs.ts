import type { Curve } from './curve.ts';

// Between two points, a smooth curve is a cubic that follows the points round it. With u from 0 to 1 along the step,
//   y = y0 + u·(y1 − y0) + u·(1 − u)·(bulge + skew·(2u − 1)).
// It comes from divided differences, limited by minmod: neighbours that disagree, as at a kink or beside a spike, leave
// the step straight. A difference across a jump, a gap or an end is NaN, and has no say.

/** How far a curvature may exceed that at either end of its step, and that one step further away. */
const NEAR_LIMIT = 1.5;
const FAR_LIMIT = 4;
/** A neighbour that is shorter by more than this may be the tail of something fast, and says little about the step. */
const LONGEST_REACH = 4;
/** Two differences within this factor of each other confirm each other. */
const AGREEMENT = 2;
/** Of three points alone, a step that moves by less than this share of the other is the level after a spike. */
const LEVEL = 0.01;

/** The smaller in size, or zero if their signs differ. A limit of NaN is none. */
function minmod(value: number, limit: number): number {
  if (value * limit <= 0) return 0;
  return Math.abs(limit) < Math.abs(value) ? limit : value;
}

const agree = (a: number, b: number): boolean => a / b <= AGREEMENT && a / b >= 1 / AGREEMENT;

/** Times the third difference, this moves the second difference about a point to the middle of step k. */
const lever = (x: Float64Array, point: number, k: number): number =>
  1.5 * (x[k - 1] - x[point] + (x[k] - x[point])) - (x[point - 1] - x[point]) - (x[point + 1] - x[point]);

/** The differences of the last eight steps are kept, each at its index & RING. */
const RING = 7;
/** An arc depends on this many steps to either side. */
const STENCIL = 3;

/** A curve's steps, one at a time: fastest in rising order. Those of a curve that is not smooth are straight. */
export class Arcs {
  bulge = 0;
  skew = 0;
  /** Where the arc turns, in rising order, after `turnsIn`. */
  readonly turns = new Float64Array(2);
  private start = 0;
  private rise = 0;
  private readonly curve: Curve;
  /** The points that the arcs are taken from, and the index there of the curve's first step, less one. */
  private readonly x: Float64Array;
  private readonly y: Float64Array;
  private readonly offset: number;
  /** Divided differences: of step k, about point k, and about step k. Step k ends at point k. */
  private readonly first = new Float64Array(RING + 1);
  private readonly second = new Float64Array(RING + 1);
  private readonly third = new Float64Array(RING + 1);
  private newest = -2 * RING;
  /** Of the step: the second difference with its own middle, and the third. */
  private curvature = 0;
  private cubic = 0;

  constructor(curve: Curve) {
    const { x, y, offset } = curve.cutFrom ?? { ...curve, offset: 0 };
    this.curve = curve;
    this.x = x;
    this.y = y;
    this.offset = offset;
  }

  /** Takes the step from point k − 1 to point k. */
  select(k: number): this {
    const { x, y, smooth } = this.curve;
    this.start = y[k - 1];
    this.rise = y[k] - y[k - 1];
    this.bulge = 0;
    this.skew = 0;
    const width = x[k] - x[k - 1];
    const step = k + this.offset;
    if (!smooth || width === 0 || !this.fit(step)) return this;
    // A step that was cut short has another middle.
    const shift = (x[k] - this.x[step] + x[k - 1] - this.x[step - 1]) / 2;
    this.bulge = -(this.curvature + 3 * this.cubic * shift) * width * width;
    this.skew = (-this.cubic * width * width * width) / 2;
    return this;
  }

  heightAt(u: number): number {
    return this.start + u * (this.rise + (1 - u) * (this.bulge + this.skew * (2 * u - 1)));
  }

  get mean(): number {
    return this.start + this.rise / 2 + this.bulge / 6;
  }

  get meanSquare(): number {
    const { mean, rise, bulge, skew } = this;
    // The variance of the even part, and of the odd part.
    return mean * mean + (bulge * bulge) / 180 + (rise * rise) / 12 + (rise * skew) / 30 + (skew * skew) / 210;
  }

  /** dy/du. */
  slopeAt(u: number): number {
    return this.rise + this.bulge * (1 - 2 * u) + this.skew * (6 * u * (1 - u) - 1);
  }

  /** How many times the slope is zero inside step k. It is then the selected one, unless that is never. */
  turnsIn(k: number): number {
    if (!this.curve.smooth || this.isMonotonicAround(k + this.offset)) return 0;
    const { rise, bulge, skew, turns } = this.select(k);
    if (Math.abs(bulge) + Math.abs(skew) <= Math.abs(rise)) return 0;
    const a = -6 * skew;
    const b = 6 * skew - 2 * bulge;
    const c = rise + bulge - skew;
    // The form of the quadratic's roots that stays exact as a goes to zero.
    const q = -(b + (b < 0 ? -1 : 1) * Math.sqrt(b * b - 4 * a * c)) / 2;
    const low = Math.min(q / a, c / q);
    const high = Math.max(q / a, c / q);
    let count = 0;
    if (low > 0 && low < 1) turns[count++] = low;
    if (high > 0 && high < 1) turns[count++] = high;
    return count;
  }

  /** The u at which it reaches `level`, between two places with no turn between them. */
  reaches(level: number, from: number, to: number): number {
    if (this.bulge === 0 && this.skew === 0) return (level - this.start) / this.rise;
    const startsBelow = this.heightAt(from) < level;
    let [low, high] = [from, to];
    while (high - low > Number.EPSILON) {
      const middle = (low + high) / 2;
      if (this.heightAt(middle) < level === startsBelow) low = middle;
      else high = middle;
    }
    return high;
  }

  private isMonotonicAround(k: number): boolean {
    const { x, y } = this;
    if (k < 2 || k + 1 >= x.length || x[k - 2] === x[k - 1] || x[k] === x[k + 1]) return false;
    const rise = y[k] - y[k - 1];
    return rise * (y[k - 1] - y[k - 2]) > 0 && rise * (y[k + 1] - y[k]) > 0;
  }

  private differenceUpTo(last: number): void {
    const { x, y, first, second, third } = this;
    const isAhead = last >= this.newest && last - this.newest <= 2 * STENCIL;
    for (let k = isAhead ? this.newest + 1 : last - 2 * STENCIL; k <= last; k++) {
      const isStep = k >= 1 && k < x.length && x[k] > x[k - 1];
      first[k & RING] = isStep ? (y[k] - y[k - 1]) / (x[k] - x[k - 1]) : Number.NaN;
      second[(k - 1) & RING] =
        isStep && k >= 2 ? (first[k & RING] - first[(k - 1) & RING]) / (x[k] - x[k - 2]) : Number.NaN;
      third[(k - 1) & RING] =
        isStep && k >= 3 ? (second[(k - 1) & RING] - second[(k - 2) & RING]) / (x[k] - x[k - 3]) : Number.NaN;
    }
    this.newest = last;
  }

  /** Sets the curvature and the cubic term of step k, or says that it is straight. */
  private fit(k: number): boolean {
    const { x } = this;
    const hasBefore = k >= 2 && x[k - 2] < x[k - 1];
    const hasAfter = k + 1 < x.length && x[k] < x[k + 1];
    if (!hasBefore && !hasAfter) return false;
    this.differenceUpTo(k + STENCIL);
    if (!(hasBefore && this.isTelling(k, -1)) && !(hasAfter && this.isTelling(k, 1))) return false;
    if (Number.isNaN(this.second[(k - 1) & RING])) this.fitFromOneSide(k, 1);
    else if (Number.isNaN(this.second[k & RING])) this.fitFromOneSide(k, -1);
    else this.fitFromBothSides(k);
    return Number.isFinite(this.curvature + this.cubic);
  }

  /** Whether the neighbour on one side, −1 or 1, is long enough or bent steadily enough to speak for step k. */
  private isTelling(k: number, side: number): boolean {
    const { x, second } = this;
    const point = side < 0 ? k - 1 : k;
    const isLong = LONGEST_REACH * (x[k + side] - x[k + side - 1]) >= x[k] - x[k - 1];
    return isLong ? !Number.isNaN(second[point & RING]) : agree(second[point & RING], second[(point + side) & RING]);
  }

  private fitFromBothSides(k: number): void {
    const { x, second, third } = this;
    const own = third[k & RING];
    const before = third[(k - 1) & RING];
    const after = third[(k + 1) & RING];
    const isAlone = Number.isNaN(before) && Number.isNaN(after);
    const cubic = isAlone ? 0 : minmod(minmod(own, FAR_LIMIT * before), FAR_LIMIT * after);
    const middle = (x[k - 1] + x[k]) / 2;
    let curvature = second[k & RING] + own * (middle - x[k + 1]);
    if (!Number.isNaN(before + after)) {
      // The fourth difference's term, at its mean over the bulge, makes integrals two orders better.
      const fourth = minmod((own - before) / (x[k + 1] - x[k - 3]), (after - own) / (x[k + 2] - x[k - 2]));
      curvature += fourth * ((middle - x[k - 2]) * (middle - x[k + 1]) + (x[k] - x[k - 1]) ** 2 / 20);
    }
    for (let point = Math.max(k - 2, 1); point <= k + 1 && point + 1 < x.length; point++) {
      const moved = second[point & RING] + cubic * lever(x, point, k);
      curvature = minmod(curvature, (point === k - 1 || point === k ? NEAR_LIMIT : FAR_LIMIT) * moved);
    }
    this.curvature = curvature;
    this.cubic = cubic;
  }

  /** For the first step of a piece, whose `side` is 1, or its last. */
  private fitFromOneSide(k: number, side: number): void {
    const { x, y, second, third } = this;
    const point = side < 0 ? k - 1 : k;
    const nearest = second[point & RING];
    const cubic = third[(k + side) & RING];
    this.cubic = 0;
    if (Number.isNaN(cubic)) {
      const ratio = Math.abs((y[k] - y[k - 1]) / (y[k + side] - y[k + side - 1]));
      this.curvature = ratio < LEVEL || ratio > 1 / LEVEL ? 0 : nearest;
      return;
    }
    this.curvature = nearest + cubic * lever(x, point, k);
    if (agree(cubic, third[(k + 2 * side) & RING])) this.cubic = cubic;
    else
      this.curvature = minmod(minmod(this.curvature, NEAR_LIMIT * nearest), FAR_LIMIT * second[(point + side) & RING]);
  }
}
