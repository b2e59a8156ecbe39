import { DisjointSets } from '../circuit/disjoint-sets.ts';
import { PatternBuilder } from '../numeric/pattern-builder.ts';
import { SparseLu } from '../numeric/sparse-lu.ts';

/** A winding or a resistance between two nodes: v(a, b) = ohms·i + Σ mutual·i(other). Zero ohms is a short. */
export interface Link {
  readonly a: number;
  readonly b: number;
  readonly ohms: number;
  readonly mutuals?: readonly { readonly other: Link; readonly ohms: number }[];
}

/** Ideal: v(s1, s2) = ratio·v(p1, p2). */
export interface Transformer {
  readonly nodes: readonly [p1: number, p2: number, s1: number, s2: number];
  readonly ratio: number;
}

export type Injection = readonly [into: number, outOf: number, amperes: number];

export interface Response {
  /** Σ i·v over the injections: the resistance that a unit pattern of currents meets. */
  readonly watts: number;
  voltage(a: number, b: number): number;
}

/** A transformer's strays, which keep an open or a shorted one solvable. */
const STRAY_SIEMENS = 1e-9;
const STRAY_OHMS = 1e-18;
/** With more than this in a stray conductance, the current has had no other way. */
const STRAY_AMPERES = 1e-4;

/** A linear network, factored once, into which patterns of current are injected. */
export class ResistiveNetwork {
  private readonly merged = new DisjointSets<number>();
  private readonly connected = new DisjointSets<number>();
  private readonly unknowns = new Map<number, number>();
  private readonly transformers: readonly Transformer[];
  private readonly lu: SparseLu | undefined;

  constructor(links: readonly Link[], transformers: readonly Transformer[]) {
    this.transformers = transformers;
    for (const { a, b, ohms } of links) if (ohms === 0) this.merged.join(a, b);
    const ends = [
      ...links.map(({ a, b }) => [a, b]),
      ...transformers.flatMap(({ nodes }) => [nodes.slice(0, 2), nodes.slice(2)]),
    ];
    for (const [a, b] of ends) this.connected.join(this.merged.find(a), this.merged.find(b));
    // One node of each connected piece is its reference.
    for (const node of ends.flat().map((end) => this.merged.find(end))) {
      if (this.connected.find(node) !== node && !this.unknowns.has(node)) this.unknowns.set(node, this.unknowns.size);
    }
    const coupled = links.filter((link) => link.mutuals);
    const pattern = new PatternBuilder(this.unknowns.size + coupled.length + transformers.length);
    const values: number[] = [];
    const add = (row: number, column: number, value: number): void => {
      const entry = pattern.entry(row, column);
      if (entry >= 0) values[entry] = (values[entry] ?? 0) + value;
    };
    const conduct = (a: number, b: number, siemens: number): void => {
      const [i, j] = [this.unknown(a), this.unknown(b)];
      if (i === j) return;
      add(i, i, siemens);
      add(j, j, siemens);
      add(i, j, -siemens);
      add(j, i, -siemens);
    };
    const wind = (branch: number, a: number, b: number, turns: number): void => {
      for (const [node, sign] of [
        [this.unknown(a), turns],
        [this.unknown(b), -turns],
      ]) {
        add(node, branch, sign);
        add(branch, node, sign);
      }
    };
    for (const { a, b, ohms, mutuals } of links) if (ohms !== 0 && !mutuals) conduct(a, b, 1 / ohms);
    const branchOf = (link: Link): number => this.unknowns.size + coupled.indexOf(link);
    for (const link of coupled) {
      wind(branchOf(link), link.a, link.b, 1);
      add(branchOf(link), branchOf(link), -link.ohms * (1 + 1e-12));
      for (const { other, ohms } of link.mutuals ?? []) add(branchOf(link), branchOf(other), -ohms);
    }
    transformers.forEach(({ nodes: [p1, p2, s1, s2], ratio }, k) => {
      const branch = this.unknowns.size + coupled.length + k;
      wind(branch, s1, s2, 1);
      wind(branch, p1, p2, -ratio);
      add(branch, branch, -STRAY_OHMS);
      conduct(p1, p2, STRAY_SIEMENS);
    });
    const lu = new SparseLu(pattern);
    lu.values.set(values);
    this.lu = lu.factor() ? lu : undefined;
  }

  /** Undefined if the currents have no way round. The response holds until the next injection. */
  inject(injections: readonly Injection[]): Response | undefined {
    const { lu } = this;
    if (!lu) return undefined;
    const surplus = new Map<number, number>();
    lu.rhs.fill(0);
    for (const [into, outOf, amperes] of injections) {
      for (const [node, current] of [
        [into, amperes],
        [outOf, -amperes],
      ]) {
        const piece = this.connected.find(this.merged.find(node));
        surplus.set(piece, (surplus.get(piece) ?? 0) + current);
        if (this.unknown(node) >= 0) lu.rhs[this.unknown(node)] += current;
      }
    }
    if ([...surplus.values()].some((current) => Math.abs(current) > 1e-9)) return undefined;
    lu.substitute();
    const potential = (node: number): number => (this.unknown(node) < 0 ? 0 : lu.solution[this.unknown(node)]);
    const voltage = (a: number, b: number): number => potential(a) - potential(b);
    const watts = injections.reduce((total, [a, b, amperes]) => total + amperes * voltage(a, b), 0);
    const strays = this.transformers.some(
      ({ nodes }) => Math.abs(voltage(nodes[0], nodes[1])) * STRAY_SIEMENS > STRAY_AMPERES,
    );
    return strays ? undefined : { watts, voltage };
  }

  private unknown(node: number): number {
    return this.unknowns.get(this.merged.find(node)) ?? -1;
  }
}
