import { DisjointSets } from '../../circuit/disjoint-sets.ts';
import { PatternBuilder } from '../../numeric/pattern-builder.ts';
import { SparseLu } from '../../numeric/sparse-lu.ts';

/** In ohms, read at each `factor`. A real network takes the sum of the two as a resistance. */
export interface Impedance {
  readonly resistance?: () => number;
  readonly reactance?: () => number;
}

/** v(a, b) = Z·i + Σ Z(mutual)·i(other). Without an impedance it is a short. */
export interface Link extends Impedance {
  readonly a: number;
  readonly b: number;
  readonly mutuals?: readonly (Impedance & { readonly other: Link })[];
}

/** Ideal: v(s1, s2) = ratio·v(p1, p2). */
export interface Transformer {
  readonly nodes: readonly [p1: number, p2: number, s1: number, s2: number];
  readonly ratio: () => number;
}

export type Injection = readonly [into: number, outOf: number, amperes: number];

/** A transformer's strays, which keep an open or a shorted one solvable. */
const STRAY_SIEMENS = { real: 1e-9, complex: 1e-12 };
const STRAY_OHMS = 1e-18;
/** With more than this in a stray conductance, the current has had no other way. */
const STRAY_AMPERES = 1e-4;

const isShort = ({ resistance, reactance }: Link): boolean => !resistance && !reactance;
const ZERO = (): number => 0;

/** A value that is added to some entries of the matrix, and taken from others. */
interface Stamp {
  readonly value: () => number;
  /** Places in the matrix's values, where a complex entry has two. */
  readonly plus: readonly number[];
  readonly minus: readonly number[];
}

/** A linear network into which patterns of current are injected. Nodes are numbered from -1. */
export class ImpedanceNetwork {
  /** By node + 1: its unknown, or -1 where it is the reference of its connected piece; and that piece. */
  private readonly unknowns: Int32Array;
  private readonly pieces: Int32Array;
  private readonly transformers: readonly Transformer[];
  private readonly stamps: Stamp[] = [];
  private readonly pattern: PatternBuilder;
  private readonly lu: SparseLu;
  private readonly width: 1 | 2;
  /** The unknown current of each coupled link. */
  private readonly branches = new Map<Link, number>();
  private readonly straySiemens: number;
  private isSolvable = false;

  constructor(nodeCount: number, links: readonly Link[], transformers: readonly Transformer[], isComplex: boolean) {
    this.width = isComplex ? 2 : 1;
    this.straySiemens = isComplex ? STRAY_SIEMENS.complex : STRAY_SIEMENS.real;
    const [merged, connected] = [new DisjointSets<number>(), new DisjointSets<number>()];
    for (const link of links) if (isShort(link)) merged.join(link.a, link.b);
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
    for (const link of coupled) this.branches.set(link, numbers.size + this.branches.size);
    const branchOf = (link: Link): number => this.branches.get(link) as number;
    this.transformers = transformers;
    this.pattern = new PatternBuilder(numbers.size + coupled.length + transformers.length);

    for (const link of links) if (!isShort(link) && !link.mutuals) this.admit(link);
    for (const link of coupled) {
      this.wind(branchOf(link), link.a, link.b, () => 1);
      const { resistance, reactance = ZERO } = link;
      // A little leakage keeps a perfect coupling solvable.
      this.impede(branchOf(link), branchOf(link), { resistance, reactance: () => reactance() * (1 + 1e-12) });
      for (const mutual of link.mutuals ?? []) this.impede(branchOf(link), branchOf(mutual.other), mutual);
    }
    transformers.forEach(({ nodes: [p1, p2, s1, s2], ratio }, k) => {
      const branch = numbers.size + coupled.length + k;
      this.wind(branch, s1, s2, () => 1);
      this.wind(branch, p2, p1, ratio);
      this.impede(branch, branch, { resistance: () => STRAY_OHMS });
      this.conduct(p1, p2, () => this.straySiemens);
    });
    this.lu = new SparseLu(this.pattern, this.width);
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
    const { lu, unknowns, width } = this;
    if (!this.isSolvable || !this.closes(injections)) return undefined;
    lu.rhs.fill(0);
    for (const { 0: a, 1: b, 2: amperes } of injections) {
      if (unknowns[a + 1] >= 0) lu.rhs[width * unknowns[a + 1]] += amperes;
      if (unknowns[b + 1] >= 0) lu.rhs[width * unknowns[b + 1]] -= amperes;
    }
    lu.substitute();
    let inStrays = 0;
    for (const { nodes } of this.transformers) {
      const squared = this.voltageSquared(nodes[0], nodes[1]);
      if (Math.sqrt(squared) * this.straySiemens > STRAY_AMPERES) return undefined;
      inStrays += squared * this.straySiemens;
    }
    // Across a reactance, a stray's loss would pass for a resistance.
    return this.seenBy(injections, 0) - (width === 2 ? inStrays : 0);
  }

  /** Whether as much current leaves each connected piece as enters it. */
  closes(injections: readonly Injection[]): boolean {
    for (const { 0: a, 1: b } of injections) {
      if (this.surplusAround(a, injections) + this.surplusAround(b, injections) > 1e-9) return false;
    }
    return true;
  }

  /** Σ i·v over a pattern, with the voltages of the last injection: their real part 0, or their imaginary part 1. */
  seenBy(pattern: readonly Injection[], part: 0 | 1): number {
    let total = 0;
    for (const { 0: a, 1: b, 2: amperes } of pattern) total += amperes * this.voltage(a, b, part);
    return total;
  }

  /** |i|² under the last injection, in a link that is no short. */
  currentSquared(link: Link): number {
    const { a, b, resistance = ZERO, reactance = ZERO } = link;
    const branch = this.branches.get(link);
    if (branch !== undefined) return this.solved(branch, 0) ** 2 + this.solved(branch, 1) ** 2;
    return this.voltageSquared(a, b) / (resistance() ** 2 + reactance() ** 2);
  }

  private voltageSquared(a: number, b: number): number {
    return this.voltage(a, b, 0) ** 2 + this.voltage(a, b, 1) ** 2;
  }

  private voltage(a: number, b: number, part: 0 | 1): number {
    return this.solved(this.unknowns[a + 1], part) - this.solved(this.unknowns[b + 1], part);
  }

  private solved(unknown: number, part: 0 | 1): number {
    return unknown < 0 || part === this.width ? 0 : this.lu.solution[this.width * unknown + part];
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

  private admit({ a, b, resistance = ZERO, reactance = ZERO }: Link): void {
    if (this.width === 1 || reactance === ZERO) {
      this.conduct(a, b, () => 1 / (resistance() + reactance()));
      return;
    }
    const square = (): number => resistance() ** 2 + reactance() ** 2;
    if (resistance !== ZERO) this.conduct(a, b, () => resistance() / square());
    this.conduct(a, b, () => -reactance() / square(), 1);
  }

  private conduct(a: number, b: number, siemens: () => number, part = 0): void {
    const [i, j] = [this.unknowns[a + 1], this.unknowns[b + 1]];
    if (i !== j) this.stamp(siemens, [i, i, j, j], [i, j, j, i], part);
  }

  private wind(branch: number, a: number, b: number, turns: () => number): void {
    const [i, j] = [this.unknowns[a + 1], this.unknowns[b + 1]];
    this.stamp(turns, [i, branch, branch, i], [j, branch, branch, j]);
  }

  private impede(branch: number, by: number, { resistance, reactance }: Impedance): void {
    if (resistance) this.stamp(resistance, [], [branch, by]);
    if (reactance) this.stamp(reactance, [], [branch, by], this.width - 1);
  }

  /** `plus` and `minus` list rows and columns in turn. */
  private stamp(value: () => number, plus: number[], minus: number[], part = 0): void {
    const entries = (places: number[]): number[] =>
      places
        .map((row, k) => (k % 2 === 0 ? this.pattern.entry(row, places[k + 1]) : -1))
        .flatMap((entry) => (entry < 0 ? [] : this.width * entry + part));
    this.stamps.push({ value, plus: entries(plus), minus: entries(minus) });
  }
}
