/** The slots in each row, or in each column, of a sparse matrix, in the order in which they were added. */
export class SlotLists {
  /** By list; -1 if it is empty. */
  readonly first: Int32Array;
  readonly lengths: Int32Array;
  /** By slot: its list, and the slot after it there, or -1. */
  readonly listOf: number[] = [];
  readonly next: number[] = [];
  private readonly previous: number[] = [];
  private readonly last: Int32Array;

  constructor(count: number) {
    this.first = new Int32Array(count).fill(-1);
    this.last = new Int32Array(count).fill(-1);
    this.lengths = new Int32Array(count);
  }

  /** Slots are numbered as they are added. */
  add(list: number): void {
    const slot = this.listOf.push(list) - 1;
    const before = this.last[list];
    this.next.push(-1);
    this.previous.push(before);
    if (before < 0) this.first[list] = slot;
    else this.next[before] = slot;
    this.last[list] = slot;
    this.lengths[list]++;
  }

  remove(slot: number): void {
    const list = this.listOf[slot];
    const before = this.previous[slot];
    const after = this.next[slot];
    if (before < 0) this.first[list] = after;
    else this.next[before] = after;
    if (after < 0) this.last[list] = before;
    else this.previous[after] = before;
    this.lengths[list]--;
  }
}
