// A value's waveforms, laid end to end and cut into chunks. A huge result is stored and sent a chunk at a time, each
// in a turn of the event loop of its own, so that it holds up neither the window nor the saving of edits.

export const CHUNK_SAMPLES = 2 ** 19;

/** Copies arrays and plain objects, with each part that `replace` gives a value for replaced. */
export function replaced(value: unknown, replace: (part: object) => unknown): unknown {
  if (typeof value !== 'object' || value === null) return value;
  const replacement = replace(value);
  if (replacement !== undefined) return replacement;
  if (ArrayBuffer.isView(value)) return value;
  if (Array.isArray(value)) return value.map((item) => replaced(item, replace));
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, replaced(item, replace)]));
}

export function sampleCount(value: unknown): number {
  if (typeof value !== 'object' || value === null) return 0;
  if (ArrayBuffer.isView(value)) return value instanceof Float64Array ? value.length : 0;
  return Object.values(value).reduce((count: number, item) => count + sampleCount(item), 0);
}

/** Walks along columns as if they were one array. */
class Cursor {
  readonly #columns: readonly Float64Array[];
  #column = 0;
  #offset = 0;

  constructor(columns: readonly Float64Array[]) {
    this.#columns = columns;
  }

  /** Gives each stretch of a column that the next `length` samples lie in, and how many of them came before it. */
  advance(length: number, visit: (stretch: Float64Array, done: number) => void): void {
    for (let done = 0; done < length; ) {
      const column = this.#columns[this.#column];
      const stretch = column.subarray(this.#offset, this.#offset + length - done);
      visit(stretch, done);
      done += stretch.length;
      this.#offset += stretch.length;
      if (this.#offset === column.length) [this.#column, this.#offset] = [this.#column + 1, 0];
    }
  }
}

export interface Separated {
  /** The value with `{ $samples: [first, count] }` in place of each `Float64Array`. */
  readonly skeleton: unknown;
  readonly count: number;
  /** At least one, which may be empty. */
  chunks(): Generator<{ first: number; chunk: Float64Array }>;
}

export function separate(value: unknown): Separated {
  const columns: Float64Array[] = [];
  let count = 0;
  const skeleton = replaced(value, (part) => {
    if (!(part instanceof Float64Array)) return undefined;
    columns.push(part);
    count += part.length;
    return { $samples: [count - part.length, part.length] };
  });

  function* chunks(): ReturnType<Separated['chunks']> {
    const cursor = new Cursor(columns);
    for (let first = 0; first === 0 || first < count; first += CHUNK_SAMPLES) {
      const chunk = new Float64Array(Math.min(CHUNK_SAMPLES, count - first));
      cursor.advance(chunk.length, (stretch, done) => chunk.set(stretch, done));
      yield { first, chunk };
    }
  }
  return { skeleton, count, chunks };
}

/** Puts a separated value together again. Throws a RangeError if skeleton, count and chunks do not fit. */
export class Assembly {
  readonly value: unknown;
  readonly #cursor: Cursor;
  #missing = 0;

  constructor(skeleton: unknown, count: number) {
    const columns: Float64Array[] = [];
    this.value = replaced(skeleton, (part) => {
      if (!('$samples' in part && Array.isArray(part.$samples))) return undefined;
      this.#missing += part.$samples[1];
      if (!(this.#missing <= count)) throw new RangeError('There are fewer samples than the waveforms need.');
      columns.push(new Float64Array(part.$samples[1]));
      return columns.at(-1);
    });
    this.#cursor = new Cursor(columns);
  }

  get isComplete(): boolean {
    return this.#missing === 0;
  }

  add(chunk: Float64Array): void {
    if (chunk.length > this.#missing) throw new RangeError('There are more samples than the waveforms need.');
    this.#missing -= chunk.length;
    this.#cursor.advance(chunk.length, (stretch, done) => stretch.set(chunk.subarray(done, done + stretch.length)));
  }
}
