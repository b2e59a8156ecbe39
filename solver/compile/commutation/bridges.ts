import { DisjointSets } from '../../circuit/disjoint-sets.ts';

/** Merges nodes by shorts, but refuses a short that would bridge a protected pair with more than its impedance. */
export class Bridges {
  private readonly sets = new DisjointSets<number>();
  /** For each set of nodes, the least protected impedance to each other set. */
  private readonly gaps = new Map<number, Map<number, number>>();

  /** Before any short. */
  protect(a: number, b: number, impedance: number): void {
    for (const [from, to] of [
      [a, b],
      [b, a],
    ]) {
      const gaps = this.gaps.get(from) ?? new Map<number, number>();
      this.gaps.set(from, gaps.set(to, Math.min(gaps.get(to) ?? Infinity, impedance)));
    }
  }

  /** Whether the element became a short. */
  short(a: number, b: number, impedance: number): boolean {
    const size = (root: number): number => this.gaps.get(root)?.size ?? 0;
    const [kept, merged] = [this.sets.find(a), this.sets.find(b)].sort((p, q) => size(q) - size(p));
    if (kept === merged) return true;
    if (impedance > (this.gaps.get(kept)?.get(merged) ?? Infinity)) return false;
    this.sets.join(kept, merged);
    for (const [other, gap] of this.gaps.get(merged) ?? []) {
      this.gaps.get(other)?.delete(merged);
      if (other !== kept) this.protect(kept, other, gap);
    }
    this.gaps.delete(merged);
    return true;
  }
}
