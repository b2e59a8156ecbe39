import { error, Refusal } from '../circuit/diagnostic.ts';
import type { SignalName } from '../compile/observer.ts';
import type { Signal } from './result.ts';

/** The most values that one run may keep: 480 MB. */
export const MAX_STORED_VALUES = 60_000_000;
const LARGEST_BLOCK = 1 << 20;

/** Collects an axis and rows of signal values, and hands them over as columns. */
export class Recorder {
  private readonly signals: readonly SignalName[];
  /** The axis, then the signals. */
  private readonly width: number;
  /** Rows as they come. A full block is dealt out to the columns' pieces. */
  private block: Float64Array;
  private filled = 0;
  private readonly pieces: Float64Array[][];
  private rows = 0;

  constructor(signals: readonly SignalName[]) {
    this.signals = signals;
    this.width = signals.length + 1;
    this.block = new Float64Array(64 * this.width);
    this.pieces = Array.from({ length: this.width }, () => []);
  }

  add(axis: number, values: Float64Array): void {
    if (this.filled === this.block.length) this.deal();
    const { block, width, filled } = this;
    block[filled] = axis;
    for (let k = 1; k < width; k++) block[filled + k] = values[k - 1];
    this.filled = filled + width;
  }

  /** A readout that is not finite throughout, for want of a value that it needs, is left out. */
  finish(): { axis: Float64Array; signals: Signal[] } {
    this.deal();
    const [axis, ...columns] = this.pieces.map((pieces) => {
      const column = new Float64Array(this.rows);
      let at = 0;
      for (const piece of pieces.splice(0)) {
        column.set(piece, at);
        at += piece.length;
      }
      return column;
    });
    const signals = this.signals.map((signal, k) => ({ ...signal, values: columns[k] }));
    return { axis, signals: signals.filter(({ values }) => allFinite(values)) };
  }

  private deal(): void {
    const { block, width } = this;
    const count = this.filled / width;
    this.rows += count;
    if (this.rows * width > MAX_STORED_VALUES) throw tooManyValues();
    const dealt = new Float64Array(this.filled);
    for (let column = 0; column < width; column++) {
      for (let row = 0; row < count; row++) dealt[column * count + row] = block[row * width + column];
      this.pieces[column].push(dealt.subarray(column * count, (column + 1) * count));
    }
    if (this.filled === block.length && block.length < LARGEST_BLOCK) this.block = new Float64Array(2 * block.length);
    this.filled = 0;
  }
}

export function tooManyValues(): Refusal {
  const limit = `${MAX_STORED_VALUES / 1e6} million`;
  return new Refusal(
    error(`The run would keep more than ${limit} values: keep fewer signals or points, or start storing later.`),
  );
}

export function allFinite(values: Float64Array): boolean {
  let zero = 0;
  for (let k = 0; k < values.length; k++) zero += 0 * values[k];
  return zero === 0;
}
