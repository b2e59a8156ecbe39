// A value as bytes: the length of a JSON text, that text, and then each typed array, starting on a multiple of 8.

const MARK = '$wire';
const LENGTH_BYTES = 4;

type Marker = readonly ['f64' | 'u8', offset: number, length: number] | readonly ['number', text: string];

const aligned = (offset: number): number => Math.ceil(offset / 8) * 8;

/** Takes JSON values, NaN, infinities, `Float64Array` and `Uint8Array`. */
export function encode(value: unknown): Uint8Array<ArrayBuffer> {
  const columns: { offset: number; bytes: Uint8Array }[] = [];
  let size = 0;
  const marked = (marker: Marker): object => ({ [MARK]: marker });

  const json = JSON.stringify(value, function (this: Record<string, unknown>, key, converted) {
    const item = this[key]; // As it was before `toJSON`, which Node's Buffer has.
    if (typeof item === 'number' && !Number.isFinite(item)) return marked(['number', String(item)]);
    if (!(item instanceof Float64Array || item instanceof Uint8Array)) return converted;
    const offset = size;
    columns.push({ offset, bytes: new Uint8Array(item.buffer, item.byteOffset, item.byteLength) });
    size = aligned(offset + item.byteLength);
    return marked([item instanceof Float64Array ? 'f64' : 'u8', offset, item.length]);
  });

  const text = new TextEncoder().encode(json);
  const start = aligned(LENGTH_BYTES + text.length);
  const message = new Uint8Array(start + size);
  new DataView(message.buffer).setUint32(0, text.length, true);
  message.set(text, LENGTH_BYTES);
  for (const { offset, bytes } of columns) message.set(bytes, start + offset);
  return message;
}

/** Throws on bytes that `encode` did not make. Each array has a buffer of its own. */
export function decode(message: Uint8Array): unknown {
  const textLength = new DataView(message.buffer, message.byteOffset, message.byteLength).getUint32(0, true);
  const text = new TextDecoder().decode(message.subarray(LENGTH_BYTES, LENGTH_BYTES + textLength));
  const start = aligned(LENGTH_BYTES + textLength);
  let end = start;

  return JSON.parse(text, (_key, item) => {
    const marker: Marker | undefined = item?.[MARK];
    if (!marker) return item;
    if (marker[0] === 'number') return Number(marker[1]);
    const [kind, offset, length] = marker;
    const from = start + offset;
    const to = from + length * (kind === 'f64' ? 8 : 1);
    // Arrays follow one another, so a small message cannot ask for much memory.
    if (!(end <= from && from <= to && to <= message.length))
      throw new RangeError('An array lies outside its message.');
    end = to;
    const bytes = new Uint8Array(message.subarray(from, to));
    return kind === 'f64' ? new Float64Array(bytes.buffer) : bytes;
  });
}
