import { type Box, touches } from './geometry.ts';

const CELL = 80;
const MOST_CELLS = 400;

/** Finds the items whose boxes touch a box, by a grid of buckets. */
export class SpatialIndex<Item extends { readonly box: Box }> {
  private readonly buckets = new Map<number, Item[]>();
  private readonly all: Item[] = [];
  /** Items too large to file cell by cell. */
  private readonly large: Item[] = [];

  add(item: Item): void {
    this.all.push(item);
    const cells = cellsOf(item.box);
    if (!cells) this.large.push(item);
    for (const cell of cells ?? []) {
      const bucket = this.buckets.get(cell);
      if (bucket) bucket.push(item);
      else this.buckets.set(cell, [item]);
    }
  }

  touching(area: Box): Item[] {
    const found: Item[] = [];
    const collect = (items: readonly Item[] = []): void => {
      for (const item of items) if (touches(item.box, area) && !found.includes(item)) found.push(item);
    };
    const cells = cellsOf(area);
    collect(cells ? this.large : this.all);
    for (const cell of cells ?? []) collect(this.buckets.get(cell));
    return found;
  }
}

/** Distant cells may share a key, which costs only a box test. */
function cellsOf({ left, top, right, bottom }: Box): number[] | undefined {
  const [firstColumn, lastColumn] = [Math.floor(left / CELL), Math.floor(right / CELL)];
  const [firstRow, lastRow] = [Math.floor(top / CELL), Math.floor(bottom / CELL)];
  if ((lastColumn - firstColumn + 1) * (lastRow - firstRow + 1) > MOST_CELLS) return undefined;
  const cells: number[] = [];
  for (let column = firstColumn; column <= lastColumn; column++) {
    for (let row = firstRow; row <= lastRow; row++) cells.push(column * 4096 + row);
  }
  return cells;
}
