import type { Circuit } from '../circuit/circuit.ts';
import type { Form, PartDefinition, PartValues } from '../circuit/part.ts';
import { Names } from '../circuit/targets.ts';
import { pathsThrough } from '../circuit/topology.ts';
import type { Values } from '../circuit/values.ts';
import { Bridges } from './bridges.ts';
import type { Layout } from './layout.ts';
import { type Injection, type Link, ResistiveNetwork, type Response, type Transformer } from './resistive-network.ts';

/** A resistor, inductor or capacitor. `ohms` is a resistor's value, or the others' series resistance. */
interface Element extends Link {
  readonly part: number;
  readonly size: number;
}

/** A resistance, and how much of it a unit current meets. */
export interface Share {
  readonly part: number;
  readonly ohms: number;
}

export type Port = readonly [number, number];

/** The nodes at two of a part's pins. */
export function portAt({ pins }: PartDefinition, nodes: readonly number[], names: readonly [string, string]): Port {
  const [a, b] = names.map((name) => nodes[pins.findIndex((pin) => pin.name === name)]);
  return [a, b];
}

/** Inductances are solved as resistances of this many ohms per henry, well clear of the transformers' strays. */
const OHMS_PER_HENRY = 10;
const NEGLIGIBLE_HENRIES = 1e-13;
/** Less than this is rounding. */
const NEGLIGIBLE_OHMS = 1e-9;

function countBelow(sorted: readonly Element[], size: number): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (sorted[middle].size < size) low = middle + 1;
    else high = middle;
  }
  return low;
}

/**
 * The circuit as a switch block's currents see it at the switching frequency: voltage sources are shorts, and blocks
 * and nonlinear parts are open. A capacitor is a short too, unless it is a snubber, which rings with L above that frequency.
 */
export class Surroundings {
  private readonly shorts: Link[] = [];
  private readonly ports: Port[] = [];
  private readonly transformers: Transformer[] = [];
  /** The capacitors from small to large. */
  private readonly elements: Record<'resistor' | 'inductor' | 'capacitor', Element[]> = {
    resistor: [],
    inductor: [],
    capacitor: [],
  };
  private readonly couplings: { readonly parts: number[]; readonly factor: number }[];
  private readonly networks = new Map<string, ResistiveNetwork>();

  constructor(circuit: Circuit, layout: Layout, values: Values, parts: readonly PartValues[], forms: readonly Form[]) {
    circuit.parts.forEach(({ definition }, part) => {
      const nodes = layout.instances[part].unknowns;
      const { element, commutation, parameters } = definition;
      const { numbers } = parts[part];
      if (element === 'transformer') {
        this.transformers.push({ nodes: [nodes[0], nodes[1], nodes[2], nodes[3]], ratio: numbers.N });
      } else if (element) {
        const size = numbers[parameters[0].name];
        const ohms = element === 'resistor' ? size : numbers.RSER;
        this.elements[element].push({ part, a: nodes[0], b: nodes[1], size, ohms });
      } else if (commutation) {
        for (const pins of [commutation.inductorPort, commutation.diodePort]) {
          if (pins) this.ports.push(portAt(definition, nodes, pins));
        }
      } else {
        for (const { from, to, setsVoltage } of pathsThrough(definition, forms[part])) {
          if (setsVoltage) this.shorts.push({ a: nodes[from] ?? -1, b: nodes[to] ?? -1, ohms: 0 });
        }
      }
    });
    this.elements.capacitor.sort((p, q) => p.size - q.size);
    this.couplings = (circuit.couplings ?? []).map(({ name, inductors, factor, source }) => ({
      parts: inductors.map((inductor) => Names.of(circuit).partIndex(inductor)),
      factor: values.number(factor, `The coupling of ${name}`, { source }),
    }));
  }

  /** The inductance across a port, with the resistors and capacitors in its path shorted. */
  inductance([a, b]: Port, omega: number): number | undefined {
    // Blocks within a quarter of an octave share one network.
    const nearby = 2 ** (Math.round(4 * Math.log2(omega)) / 4);
    const network = this.network(`inductive ${nearby}`, () => [
      ...this.inPath(nearby),
      ...this.inductors(OHMS_PER_HENRY),
    ]);
    const henries = (network.inject([[a, b, 1]])?.watts ?? 0) / OHMS_PER_HENRY;
    // Rounded to drop the strays, so that one inductor comes out as its own value.
    return henries > NEGLIGIBLE_HENRIES ? Number(henries.toPrecision(8)) : undefined;
  }

  /** The resistance that a pattern of pulsating currents meets, with the inductors open. */
  resistance(injections: readonly Injection[], omega: number, henries: number): number | undefined {
    const ohms = this.pulsating(omega, henries).inject(injections)?.watts;
    return ohms !== undefined && Math.abs(ohms) < NEGLIGIBLE_OHMS ? 0 : ohms;
  }

  /** That resistance, part by part. */
  resistanceShares(injections: readonly Injection[], omega: number, henries: number): Share[] {
    return this.shares(this.pulsating(omega, henries).inject(injections), omega, henries, false);
  }

  /** The resistance that a ripple current through the inductors meets, part by part. */
  rippleShares(injection: Injection, omega: number, henries: number): Share[] {
    const network = this.network(`ripple ${omega} ${this.snubberCount(omega, henries)}`, () => [
      ...this.resistances(omega, henries),
      ...this.inductors(omega),
    ]);
    return this.shares(network.inject([injection]), omega, henries, true);
  }

  private shares(response: Response | undefined, omega: number, henries: number, withInductors: boolean): Share[] {
    if (!response) return [];
    const shares: Share[] = [];
    const add = ({ part, a, b, ohms }: Element, impedance: number): void => {
      const seen = ohms === 0 ? 0 : ohms * (response.voltage(a, b) / impedance) ** 2;
      if (Math.abs(seen) > NEGLIGIBLE_OHMS) shares.push({ part, ohms: seen });
    };
    for (const element of this.resistances(omega, henries)) add(element, element.ohms);
    if (withInductors) for (const element of this.elements.inductor) add(element, omega * element.size);
    return shares;
  }

  private snubberCount(omega: number, henries: number): number {
    return countBelow(this.elements.capacitor, Math.max(1 / (omega * omega * henries), Number.MIN_VALUE));
  }

  private resistances(omega: number, henries: number): Element[] {
    return [...this.elements.resistor, ...this.elements.capacitor.slice(this.snubberCount(omega, henries))];
  }

  private pulsating(omega: number, henries: number): ResistiveNetwork {
    return this.network(`pulsating ${this.snubberCount(omega, henries)}`, () => this.resistances(omega, henries));
  }

  /**
   * Shorts the resistors and capacitors, the lowest impedance first. It leaves out snubbers and dampers: what would
   * bridge a block's port, or an inductor of less impedance than its own.
   */
  private inPath(omega: number): Link[] {
    const { resistor, capacitor, inductor } = this.elements;
    const bridges = new Bridges();
    for (const [a, b] of this.ports) bridges.protect(a, b, 0);
    for (const { a, b, size } of inductor) bridges.protect(a, b, omega * size);
    for (const { a, b } of this.shorts) bridges.short(a, b, -1);
    return [
      ...resistor.map(({ a, b, ohms }) => ({ a, b, impedance: Math.abs(ohms) })),
      ...capacitor.map(({ a, b, ohms, size }) => ({ a, b, impedance: Math.hypot(ohms, 1 / (omega * size)) })),
    ]
      .sort((p, q) => p.impedance - q.impedance)
      .filter(({ a, b, impedance }) => impedance < Infinity && bridges.short(a, b, impedance))
      .map(({ a, b }) => ({ a, b, ohms: 0 }));
  }

  private inductors(ohmsPerHenry: number): Link[] {
    type Winding = { a: number; b: number; ohms: number; mutuals?: { other: Link; ohms: number }[] };
    const links = new Map<number, Winding>(
      this.elements.inductor.map(({ part, a, b, size }) => [part, { a, b, ohms: size * ohmsPerHenry }]),
    );
    for (const { parts, factor } of this.couplings) {
      const windings = parts.flatMap((part) => links.get(part) ?? []);
      for (const own of windings) {
        const others = windings.filter((other) => other !== own);
        const mutuals = others.map((other) => ({ other, ohms: factor * Math.sqrt(own.ohms * other.ohms) }));
        own.mutuals = [...(own.mutuals ?? []), ...mutuals];
      }
    }
    return [...links.values()];
  }

  private network(key: string, links: () => Link[]): ResistiveNetwork {
    const network = this.networks.get(key) ?? new ResistiveNetwork([...this.shorts, ...links()], this.transformers);
    this.networks.set(key, network);
    return network;
  }
}
