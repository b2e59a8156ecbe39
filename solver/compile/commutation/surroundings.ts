import { DisjointSets } from '../../circuit/disjoint-sets.ts';
import type { Injection } from './impedance-network.ts';
import { type Element, type LinearParts, resistanceOf, type Wired } from './linear-parts.ts';

/** A resistance, and how much of it a unit current meets. */
export interface Share {
  readonly part: number;
  readonly ohms: number;
}

/** The resistance that a unit pattern of currents meets, and how it is made up. */
export interface Resistance {
  readonly ohms: number;
  shares(): Share[];
}

interface Term {
  readonly weight: number;
  wired(): Wired;
}

const NO_RESISTANCE: Resistance = { ohms: 0, shares: () => [] };

/** Less than this is rounding. */
const NEGLIGIBLE_OHMS = 1e-9;
/** An inductor of less than this share of L is a stray, which a pulsating current can pass. */
const STRAY = 0.5;

/**
 * The odd harmonics of a square wave, each with its share 8/(π·n)² of the mean square. The last two stand for all
 * those up to 48, and for the rest.
 */
const HARMONICS = [
  ...[1, 3, 5, 7, 9, 11, 13, 15].map((order) => ({ order, weight: 8 / (Math.PI * order) ** 2 })),
  { order: 27, weight: 0.0169 },
  { order: 95, weight: 0.0084 },
];

/**
 * The resistances that a switch block's currents meet outside it, given its angular frequency and its inductance.
 * A capacitor that rings with L above that frequency is a snubber, and is left out.
 */
export class Surroundings {
  private readonly parts: LinearParts;
  private readonly omega: number;
  private readonly henries: number;
  private readonly capacitors: Element[] = [];
  /** Tells the networks of one set of snubbers from those of another. */
  private readonly key: string = '';

  constructor(parts: LinearParts, omega: number, henries: number) {
    this.parts = parts;
    this.omega = omega;
    this.henries = henries;
    const isSnubber = ({ size }: Element): boolean => size === 0 || omega * omega * henries * size < 1;
    for (const element of parts.capacitors) {
      if (isSnubber(element)) this.key += ` ${element.part}`;
      else this.capacitors.push(element);
    }
  }

  /**
   * What a pattern of pulsating currents meets. Undefined if it has no loop.
   * Inductors are open and capacitors are shorts behind their ESR, unless their reactances divide the current.
   */
  pulsating(pattern: readonly Injection[]): Resistance | undefined {
    if (this.closesInSources(pattern)) return NO_RESISTANCE;
    if (this.isDividedByReactance(pattern)) return this.byHarmonics(pattern);
    const wired = () => this.parts.network(`pulsating${this.key}`, { lasts: true }, () => this.resistances());
    return this.measure([{ wired, weight: 1 }], pattern);
  }

  /** What a ripple current through the inductors meets. */
  ripple(pattern: readonly Injection[]): Resistance {
    const { parts, omega } = this;
    const links = (omega: () => number) => [...this.resistances(), ...parts.windings(omega, true)];
    const wired = () => parts.network(`ripple${this.key}`, { lasts: true, omega }, links);
    return this.measure([{ wired, weight: 1 }], pattern) ?? NO_RESISTANCE;
  }

  /** The weighted sum over networks. The shares may be asked for later, when other sizes have been in use. */
  private measure(terms: readonly Term[], pattern: readonly Injection[]): Resistance | undefined {
    const { parts } = this;
    const { sizes } = parts;
    let total = 0;
    for (const { wired, weight } of terms) total += weight * (wired().network.inject(pattern) ?? Number.NaN);
    if (Number.isNaN(total)) return undefined;
    const shares = (): Share[] => {
      parts.use(sizes);
      return terms.flatMap(({ wired, weight }) => sharesOf(wired(), pattern, weight));
    };
    return { ohms: Math.abs(total) < NEGLIGIBLE_OHMS ? 0 : total, shares };
  }

  private resistances() {
    return [...this.parts.resistors, ...this.capacitors].map(resistanceOf);
  }

  /** As in a buck on an ideal supply. */
  private closesInSources(pattern: readonly Injection[]): boolean {
    const { shorted } = this.parts;
    const [[a, b, amperes], [c, d, others]] = pattern;
    const [from, to] = others === amperes ? [d, c] : [c, d];
    return (
      Math.abs(others) === Math.abs(amperes) &&
      shorted.find(a) === shorted.find(from) &&
      shorted.find(b) === shorted.find(to)
    );
  }

  /** Whether low impedances join the ports to coupled windings, to two capacitors, or to one and a stray inductance. */
  private isDividedByReactance(pattern: readonly Injection[]): boolean {
    const { parts, capacitors, omega, henries } = this;
    const strays = parts.inductors.filter(({ size }) => size < STRAY * henries);
    if (parts.couplings.length === 0 && capacitors.length + strays.length < 2) return false;
    const windings = parts.couplings.flat();
    const ground = parts.shorted.find(-1);
    const sets = new DisjointSets<number>();
    const nodesOf = (a: number, b: number): number[] =>
      [parts.shorted.find(a), parts.shorted.find(b)].filter((node) => node !== ground);
    const low = parts.resistors.filter(({ ohms }) => ohms < omega * henries);
    for (const { a, b } of [...low, ...capacitors, ...strays]) {
      const [p, q = p] = nodesOf(a, b);
      if (p !== undefined) sets.join(p, q);
    }
    return pattern
      .flatMap(([a, b]) => nodesOf(a, b))
      .some((node) => {
        const count = (elements: readonly Element[]): number =>
          elements.filter(({ a, b }) => nodesOf(a, b).some((end) => sets.find(end) === sets.find(node))).length;
        return count(windings) > 0 || (count(capacitors) > 0 && count(capacitors) + count(strays) > 1);
      });
  }

  /** The heat of a square wave in the true impedances, over its mean square: Σ weight·Re Z(n·ω). */
  private byHarmonics(pattern: readonly Injection[]): Resistance | undefined {
    const { parts, omega, henries } = this;
    const links = (omega: () => number) => [
      ...parts.resistors.map(resistanceOf),
      ...this.capacitors.map((element) => ({
        ...resistanceOf(element),
        reactance: () => -1 / (omega() * element.size),
      })),
      ...parts.windings(omega, true),
    ];
    const terms = HARMONICS.map(({ order, weight }) => ({
      weight,
      wired: () => parts.network(`harmonic ${order}${this.key}`, { lasts: true, omega: order * omega }, links),
    }));
    // A loop that has much of L in it is none for a current that jumps.
    const { network } = terms[0].wired();
    const isOpen = network.inject(pattern) === undefined || network.seenBy(pattern, 1) > STRAY * omega * henries;
    return isOpen ? undefined : this.measure(terms, pattern);
  }
}

function sharesOf({ network, links }: Wired, pattern: readonly Injection[], weight: number): Share[] {
  network.inject(pattern);
  const shares: Share[] = [];
  for (const link of links) {
    if (!('element' in link) || !link.resistance) continue;
    const ohms = weight * link.resistance() * network.currentSquared(link);
    if (Math.abs(ohms) > NEGLIGIBLE_OHMS) shares.push({ part: link.element.part, ohms });
  }
  return shares;
}
