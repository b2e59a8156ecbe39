import { DisjointSets } from '../circuit/disjoint-sets.ts';
import { PatternBuilder } from '../numeric/pattern-builder.ts';
import { SparseLu } from '../numeric/sparse-lu.ts';

/** A resistance between two nodes, v(a, b) = ohms·i + Σ mutual·i(other). Its values are read at each `factor`. */
export interface Link {
  readonly a: number;
  readonly b: number;
  /** Absent for a short. */
  readonly ohms?: () => number;
  readonly mutuals?: readonly { readonly other: Link; readonly ohms: () => number }[];
}

/** Ideal: v(s1, s2) = ratio·v(p1, p2). */
export interface Transformer {
  readonly nodes: readonly [p1: number, p2: number, s1: number, s2: number];
  readonly ratio: () => number;
}

export type Injection = readonly [into: number, outOf: number, amperes: number];

/** A transformer's strays, which keep an open or a shorted one solvable. */
const STRAY_SIEMENS = 1e-9;
const STRAY_OHMS = 1e-18;
/** With more than this in a stray conductance, the current has had no other way. */
const STRAY_AMPERES = 1e-4;

/** A value that is added to some entries of the matrix, and taken from others. */
interface Stamp {
  readonly value: () => number;
  readonly plus: readonly number[];
  readonly minus: readonly number[];
}

/** A linear network into which patterns of current are injected. Nodes are numbered from -1. */
export class ResistiveNetwork {
  /** By node + 1: its unknown, or -1 where it is the reference of its connected piece; and that piece. */
  private readonly unknowns: Int32Array;
  private readonly pieces: Int32Array;
  private readonly transformers: readonly Transformer[];
  private readonly stamps: Stamp[] = [];
  private readonly pattern: PatternBuilder;
  private readonly lu: SparseLu;
  private isSolvable = false;

  constructor(nodeCount: number, links: readonly Link[], transformers: readonly Transformer[]) {
    const [merged, connected] = [new DisjointSets<number>(), new DisjointSets<number>()];
    for (const { a, b, ohms } of links) if (!ohms) merged.join(a, b);
    const windings = transformers.flatMap(({ nodes: [p1, p2, s1, s2] }) => [
      { a: p1, b: p2 },
      { a: s1, b: s2 },
    ]);
    for (const { a, b } of [...links, ...windings]) connected.join(merged.find(a), merged.find(b));
    const numbers = new Map<number, number>();
    this.pieces = Int32Array.from({ length: nodeCount + 1 }, (_, k) => connected.find(merged.find(k - 1)));
    this.unknowns = this.pieces.map((piece, k) => {
      const node = merged.find(k - 1);
      if (node !== piece && !numbers.has(node)) numbers.set(node, numbers.size);
      return numbers.get(node) ?? -1;
    });
    const coupled = links.filter((link) => link.mutuals);
    const branchOf = (link: Link): number => numbers.size + coupled.indexOf(link);
    this.transformers = transformers;
    this.pattern = new PatternBuilder(numbers.size + coupled.length + transformers.length);

    for (const { a, b, ohms, mutuals } of links) if (ohms && !mutuals) this.conduct(a, b, () => 1 / ohms());
    for (const link of coupled) {
      this.wind(branchOf(link), link.a, link.b, () => 1);
      // A little leakage keeps a perfect coupling solvable.
      this.resist(branchOf(link), branchOf(link), () => (link.ohms?.() ?? 0) * (1 + 1e-12));
      for (const { other, ohms } of link.mutuals ?? []) this.resist(branchOf(link), branchOf(other), ohms);
    }
    transformers.forEach(({ nodes: [p1, p2, s1, s2], ratio }, k) => {
      const branch = numbers.size + coupled.length + k;
      this.wind(branch, s1, s2, () => 1);
      this.wind(branch, p2, p1, ratio);
      this.resist(branch, branch, () => STRAY_OHMS);
      this.conduct(p1, p2, () => STRAY_SIEMENS);
    });
    this.lu = new SparseLu(this.pattern);
  }

  factor(): void {
    const values = this.lu.values.fill(0);
    for (const { value, plus, minus } of this.stamps) {
      const amount = value();
      for (const entry of plus) values[entry] += amount;
      for (const entry of minus) values[entry] -= amount;
    }
    this.isSolvable = this.lu.factor();
  }

  /** Σ i·v over the injections: the resistance that a unit pattern meets. Undefined if it has no way round. */
  inject(injections: readonly Injection[]): number | undefined {
    const { lu, unknowns } = this;
    if (!this.isSolvable) return undefined;
    lu.rhs.fill(0);
    for (const { 0: a, 1: b, 2: amperes } of injections) {
      if (this.surplusAround(a, injections) + this.surplusAround(b, injections) > 1e-9) return undefined;
      if (unknowns[a + 1] >= 0) lu.rhs[unknowns[a + 1]] += amperes;
      if (unknowns[b + 1] >= 0) lu.rhs[unknowns[b + 1]] -= amperes;
    }
    lu.substitute();
    for (const { nodes } of this.transformers) {
      if (Math.abs(this.voltage(nodes[0], nodes[1])) * STRAY_SIEMENS > STRAY_AMPERES) return undefined;
    }
    let total = 0;
    for (const { 0: a, 1: b, 2: amperes } of injections) total += amperes * this.voltage(a, b);
    return total;
  }

  /** Under the last injection. */
  voltage(a: number, b: number): number {
    const { solution } = this.lu;
    const i = this.unknowns[a + 1];
    const j = this.unknowns[b + 1];
    return (i < 0 ? 0 : solution[i]) - (j < 0 ? 0 : solution[j]);
  }

  /** The net current that the injections bring into a node's connected piece. */
  private surplusAround(node: number, injections: readonly Injection[]): number {
    const { pieces } = this;
    let surplus = 0;
    for (const { 0: a, 1: b, 2: amperes } of injections) {
      if (pieces[a + 1] === pieces[node + 1]) surplus += amperes;
      if (pieces[b + 1] === pieces[node + 1]) surplus -= amperes;
    }
    return Math.abs(surplus);
  }

  private conduct(a: number, b: number, siemens: () => number): void {
    const [i, j] = [this.unknowns[a + 1], this.unknowns[b + 1]];
    if (i !== j) this.stamp(siemens, [i, i, j, j], [i, j, j, i]);
  }

  private wind(branch: number, a: number, b: number, turns: () => number): void {
    const [i, j] = [this.unknowns[a + 1], this.unknowns[b + 1]];
    this.stamp(turns, [i, branch, branch, i], [j, branch, branch, j]);
  }

  private resist(branch: number, by: number, ohms: () => number): void {
    this.stamp(ohms, [], [branch, by]);
  }

  /** `plus` and `minus` list rows and columns in turn. */
  private stamp(value: () => number, plus: number[], minus: number[]): void {
    const entries = (places: number[]): number[] =>
      places.map((row, k) => (k % 2 === 0 ? this.pattern.entry(row, places[k + 1]) : -1)).filter((entry) => entry >= 0);
    this.stamps.push({ value, plus: entries(plus), minus: entries(minus) });
  }
}
