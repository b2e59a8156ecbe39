import { GRID, type Point } from '../../../solver/schematic/design.ts';
import { type Box, boxAt, touches } from '../../symbols/geometry.ts';
import type { Layout, PlacedWire } from '../../symbols/layout.ts';

const [BLOCKED, HORIZONTAL_WIRE, VERTICAL_WIRE] = [1, 2, 4];

/** In grid steps. A route never fails: where it is boxed in, it pays to pass. */
export const COST = { step: 1, bend: 3, crossing: 4, alongWire: 300, blocked: 1000 };

/** What a new wire would meet at each grid point of an area. Cells count row by row. */
export class CostGrid {
  readonly columns: number;
  readonly rows: number;
  private readonly area: Box;
  private readonly cells: Uint8Array;

  /** `area` lies on the grid. `own` wires are of the net being routed, and no obstacle. */
  constructor(layout: Layout, area: Box, own: ReadonlySet<PlacedWire>) {
    this.area = area;
    this.columns = (area.right - area.left) / GRID + 1;
    this.rows = (area.bottom - area.top) / GRID + 1;
    this.cells = new Uint8Array(this.columns * this.rows);
    for (const part of layout.parts.values()) {
      if (touches(part.box, area)) for (const body of part.bodies) this.mark(body, BLOCKED);
    }
    for (const wire of layout.wires.values()) {
      if (own.has(wire) || !touches(wire.box, area)) continue;
      for (const step of wire.steps) this.mark(step, step.top === step.bottom ? HORIZONTAL_WIRE : VERTICAL_WIRE);
      // Passing through another wire's corner or end would look like a connection.
      for (const point of wire.path) this.mark(boxAt(point), BLOCKED);
    }
  }

  cellOf({ x, y }: Point): number {
    return Math.round((y - this.area.top) / GRID) * this.columns + Math.round((x - this.area.left) / GRID);
  }

  pointOf(cell: number): Point {
    return {
      x: this.area.left + (cell % this.columns) * GRID,
      y: this.area.top + Math.floor(cell / this.columns) * GRID,
    };
  }

  /** What entering a cell costs beyond the step itself. */
  penalty(cell: number, horizontal: boolean): number {
    const found = this.cells[cell];
    if (found & BLOCKED) return COST.blocked;
    if (found & (horizontal ? HORIZONTAL_WIRE : VERTICAL_WIRE)) return COST.alongWire;
    return found ? COST.crossing : 0;
  }

  private mark({ left, top, right, bottom }: Box, flag: number): void {
    const firstColumn = Math.max(Math.ceil((left - this.area.left) / GRID), 0);
    const lastColumn = Math.min(Math.floor((right - this.area.left) / GRID), this.columns - 1);
    const firstRow = Math.max(Math.ceil((top - this.area.top) / GRID), 0);
    const lastRow = Math.min(Math.floor((bottom - this.area.top) / GRID), this.rows - 1);
    for (let row = firstRow; row <= lastRow; row++) {
      for (let column = firstColumn; column <= lastColumn; column++) this.cells[row * this.columns + column] |= flag;
    }
  }
}
