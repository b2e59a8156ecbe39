import type { Circuit } from '../circuit/circuit.ts';
import type { Form, PartDefinition, PartValues } from '../circuit/part.ts';
import { Names } from '../circuit/targets.ts';
import { pathsThrough } from '../circuit/topology.ts';
import { Bridges } from './bridges.ts';
import type { Layout } from './layout.ts';
import { type Injection, type Link, ResistiveNetwork, type Transformer } from './resistive-network.ts';

/** A resistor, inductor or capacitor. */
interface Element {
  readonly part: number;
  readonly a: number;
  readonly b: number;
  /** The name of its main value, and of its resistance: the same for a resistor, else its series resistance. */
  readonly names: readonly [string, string];
  size: number;
  ohms: number;
}

/** A resistance, and how much of it a unit current meets. */
export interface Share {
  readonly part: number;
  readonly ohms: number;
}

export type Port = readonly [number, number];

/** What the surroundings depend on: each part's values, and each coupling's factor. */
export interface Sizes {
  readonly parts: readonly PartValues[];
  readonly factors: readonly number[];
}

/** The nodes at two of a part's pins. */
export function portAt({ pins }: PartDefinition, nodes: readonly number[], names: readonly [string, string]): Port {
  const nodeAt = (name: string): number => nodes[pins.findIndex((pin) => pin.name === name)];
  return [nodeAt(names[0]), nodeAt(names[1])];
}

/** Inductances are solved as resistances of this many ohms per henry, well clear of the transformers' strays. */
const OHMS_PER_HENRY = 10;
/** Less than these is rounding. */
const NEGLIGIBLE_HENRIES = 1e-13;
const NEGLIGIBLE_OHMS = 1e-9;
const NETWORKS_KEPT = 16;

/**
 * The circuit as a switch block's currents see it at the switching frequency: voltage sources are shorts, and blocks
 * and nonlinear parts are open. A capacitor is a short too, unless it is a snubber, which rings with L above that frequency.
 */
export class Surroundings {
  private readonly nodeCount: number;
  private readonly shorts: Link[] = [];
  private readonly ports: Port[] = [];
  private readonly transformers: Transformer[] = [];
  private readonly elements: Record<'resistor' | 'inductor' | 'capacitor', Element[]> = {
    resistor: [],
    inductor: [],
    capacitor: [],
  };
  private readonly couplings: readonly number[][];
  private sizes: Sizes = { parts: [], factors: [] };
  private smallestCapacitor = 0;
  /** The networks that are factored for these sizes, and those whose wiring holds for any. */
  private readonly current = new Map<string, ResistiveNetwork>();
  private readonly lasting = new Map<string, ResistiveNetwork>();
  /** Every resistor and capacitor can be shorted at once without bridging an inductor or a port. */
  private readonly hasNoBridges: boolean;

  constructor(circuit: Circuit, layout: Layout, forms: readonly Form[]) {
    this.nodeCount = layout.netCount;
    circuit.parts.forEach(({ definition }, part) => {
      const nodes = layout.instances[part].unknowns;
      const { element, commutation, parameters } = definition;
      if (element === 'transformer') {
        const ratio = (): number => this.sizes.parts[part].numbers.N;
        this.transformers.push({ nodes: [nodes[0], nodes[1], nodes[2], nodes[3]], ratio });
      } else if (element) {
        const names = [parameters[0].name, element === 'resistor' ? parameters[0].name : 'RSER'] as const;
        this.elements[element].push({ part, a: nodes[0], b: nodes[1], names, size: 0, ohms: 0 });
      } else if (commutation) {
        for (const pins of [commutation.inductorPort, commutation.diodePort]) {
          if (pins) this.ports.push(portAt(definition, nodes, pins));
        }
      } else {
        for (const { from, to, setsVoltage } of pathsThrough(definition, forms[part])) {
          if (setsVoltage) this.shorts.push({ a: nodes[from] ?? -1, b: nodes[to] ?? -1 });
        }
      }
    });
    this.couplings = (circuit.couplings ?? []).map(({ inductors }) =>
      inductors.map((name) => Names.of(circuit).partIndex(name)),
    );
    const bridges = this.bridges(0);
    this.hasNoBridges = [...this.elements.resistor, ...this.elements.capacitor].every(({ a, b }) =>
      bridges.short(a, b, 1),
    );
  }

  /** What follows is about these sizes. */
  use(sizes: Sizes): this {
    if (sizes === this.sizes) return this;
    this.sizes = sizes;
    this.current.clear();
    const { resistor, inductor, capacitor } = this.elements;
    for (const list of [resistor, inductor, capacitor]) {
      for (const element of list) {
        const { numbers } = sizes.parts[element.part];
        element.size = numbers[element.names[0]];
        element.ohms = numbers[element.names[1]];
      }
    }
    this.smallestCapacitor = capacitor.reduce((least, { size }) => Math.min(least, size), Infinity);
    return this;
  }

  /** The inductance across a port, with the resistors and capacitors in its path shorted. */
  inductance([a, b]: Port, omega: number): number | undefined {
    const isPlain = this.hasNoBridges && this.smallestCapacitor > 0;
    // Blocks within a quarter of an octave share one network.
    const nearby = isPlain ? 1 : 2 ** (Math.round(4 * Math.log2(omega)) / 4);
    const links = () => [...this.inPath(nearby), ...this.inductors(OHMS_PER_HENRY)];
    const network = this.network(isPlain ? 'inductive' : `inductive ${nearby}`, isPlain, links);
    const henries = (network.inject([[a, b, 1]]) ?? 0) / OHMS_PER_HENRY;
    // Rounded to drop the strays, so that one inductor comes out as its own value.
    const scale = 10 ** (7 - Math.floor(Math.log10(henries)));
    return henries > NEGLIGIBLE_HENRIES ? Math.round(henries * scale) / scale : undefined;
  }

  /** The resistance that a pattern of pulsating currents meets, with the inductors open. */
  resistance(injections: readonly Injection[], omega: number, henries: number): number | undefined {
    const ohms = this.pulsating(omega, henries).inject(injections);
    return ohms !== undefined && Math.abs(ohms) < NEGLIGIBLE_OHMS ? 0 : ohms;
  }

  /** That resistance, part by part. */
  resistanceShares(injections: readonly Injection[], omega: number, henries: number): Share[] {
    const network = this.pulsating(omega, henries);
    return network.inject(injections) === undefined ? [] : this.shares(network, omega, henries, []);
  }

  /** The resistance that a ripple current through the inductors meets, part by part. */
  rippleShares(injection: Injection, omega: number, henries: number): Share[] {
    const snubbers = this.snubbers(omega, henries);
    const links = () => [...this.resistances(omega, henries), ...this.inductors(omega)];
    const network = this.network(`ripple ${omega} ${snubbers}`, false, links);
    return network.inject([injection]) === undefined
      ? []
      : this.shares(network, omega, henries, this.elements.inductor);
  }

  private shares(network: ResistiveNetwork, omega: number, henries: number, inductors: readonly Element[]): Share[] {
    const shares: Share[] = [];
    const add = ({ part, a, b, ohms }: Element, impedance: number): void => {
      const seen = ohms === 0 ? 0 : ohms * (network.voltage(a, b) / impedance) ** 2;
      if (Math.abs(seen) > NEGLIGIBLE_OHMS) shares.push({ part, ohms: seen });
    };
    for (const element of this.elements.resistor) add(element, element.ohms);
    for (const element of this.elements.capacitor) {
      if (element.ohms !== 0 && !isSnubber(element, omega, henries)) add(element, element.ohms);
    }
    for (const element of inductors) add(element, omega * element.size);
    return shares;
  }

  /** Their parts' indices, as a key. */
  private snubbers(omega: number, henries: number): string {
    let key = '';
    if (!isSnubber({ size: this.smallestCapacitor }, omega, henries)) return key;
    for (const element of this.elements.capacitor) if (isSnubber(element, omega, henries)) key += ` ${element.part}`;
    return key;
  }

  /** Whether a resistance is zero belongs to the equations' form, so it holds for any sizes. */
  private resistances(omega: number, henries: number): Link[] {
    const { resistor, capacitor } = this.elements;
    return [...resistor, ...capacitor.filter((element) => !isSnubber(element, omega, henries))].map((element) => ({
      a: element.a,
      b: element.b,
      ohms: element.ohms === 0 ? undefined : () => element.ohms,
    }));
  }

  private pulsating(omega: number, henries: number): ResistiveNetwork {
    return this.network(`pulsating${this.snubbers(omega, henries)}`, true, () => this.resistances(omega, henries));
  }

  private bridges(omega: number): Bridges {
    const bridges = new Bridges();
    for (const [a, b] of this.ports) bridges.protect(a, b, 0);
    for (const { a, b, size } of this.elements.inductor) bridges.protect(a, b, omega * size);
    for (const { a, b } of this.shorts) bridges.short(a, b, -1);
    return bridges;
  }

  /**
   * Shorts the resistors and capacitors, the lowest impedance first. It leaves out snubbers and dampers: what would
   * bridge a block's port, or an inductor of less impedance than its own.
   */
  private inPath(omega: number): Link[] {
    const { resistor, capacitor } = this.elements;
    const bridges = this.bridges(omega);
    return [
      ...resistor.map(({ a, b, ohms }) => ({ a, b, impedance: Math.abs(ohms) })),
      ...capacitor.map(({ a, b, ohms, size }) => ({ a, b, impedance: Math.hypot(ohms, 1 / (omega * size)) })),
    ]
      .sort((p, q) => p.impedance - q.impedance)
      .filter(({ a, b, impedance }) => impedance < Infinity && bridges.short(a, b, impedance));
  }

  private inductors(ohmsPerHenry: number): Link[] {
    type Winding = { a: number; b: number; ohms: () => number; mutuals?: NonNullable<Link['mutuals']> };
    const links = new Map<number, Winding>();
    for (const element of this.elements.inductor) {
      const ohms = (): number => Math.max(element.size, NEGLIGIBLE_HENRIES / 2) * ohmsPerHenry;
      links.set(element.part, { a: element.a, b: element.b, ohms });
    }
    this.couplings.forEach((parts, k) => {
      const windings = parts.flatMap((part) => links.get(part) ?? []);
      for (const own of windings) {
        const mutuals = windings
          .filter((other) => other !== own)
          .map((other) => ({ other, ohms: () => this.sizes.factors[k] * Math.sqrt(own.ohms() * other.ohms()) }));
        own.mutuals = [...(own.mutuals ?? []), ...mutuals];
      }
    });
    return [...links.values()];
  }

  private network(key: string, lasts: boolean, links: () => Link[]): ResistiveNetwork {
    let network = this.current.get(key);
    if (network) return network;
    network =
      this.lasting.get(key) ?? new ResistiveNetwork(this.nodeCount, [...this.shorts, ...links()], this.transformers);
    network.factor();
    this.current.set(key, network);
    if (lasts && this.lasting.size < NETWORKS_KEPT) this.lasting.set(key, network);
    return network;
  }
}

const isSnubber = ({ size }: { size: number }, omega: number, henries: number): boolean =>
  size === 0 || omega * omega * henries * size < 1;
