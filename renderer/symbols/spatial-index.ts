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
    const isFiled = eachCell(item.box, (cell) => this.buckets.get(cell)?.push(item) ?? this.buckets.set(cell, [item]));
    if (!isFiled) this.large.push(item);
  }

  touching(area: Box): Item[] {
    const found: Item[] = [];
    const collect = (items: readonly Item[] | undefined): void => {
      if (items) for (const item of items) if (touches(item.box, area) && !found.includes(item)) found.push(item);
    };
    const isSmall = eachCell(area, (cell) => collect(this.buckets.get(cell)));
    collect(isSmall ? this.large : this.all);
    return found;
  }
}

/** False, with no visit, for a box of too many cells. Distant cells may share a key, which costs only a box test. */
function eachCell({ left, top, right, bottom }: Box, visit: (cell: number) => unknown): boolean {
  const firstColumn = Math.floor(left / CELL);
  const lastColumn = Math.floor(right / CELL);
  const firstRow = Math.floor(top / CELL);
  const lastRow = Math.floor(bottom / CELL);
  if ((lastColumn - firstColumn + 1) * (lastRow - firstRow + 1) > MOST_CELLS) return false;
  for (let column = firstColumn; column <= lastColumn; column++) {
    for (let row = firstRow; row <= lastRow; row++) visit(column * 4096 + row);
  }
  return true;
}
