import { expect, it } from 'vitest';
import { ship, unpacking } from '../../../electron/service/parcels.ts';
import { PIECE_SAMPLES } from '../../../electron/service/samples.ts';

const ramp = (length: number, from: number) => new Float64Array(length).map((_, k) => from + k);
const bytesOf = (values: Float64Array) => Buffer.from(values.buffer, values.byteOffset, values.byteLength);

it('sends large messages in pieces, side by side, and lets a small one overtake them', async () => {
  const sent = [
    { name: 'large', gap: Number.NaN, columns: [ramp(2 * PIECE_SAMPLES + 3, 0), ramp(0, 0), ramp(9, 0.5).subarray(2)] },
    { name: 'many', gap: 0, columns: Array.from({ length: 600 }, (_, k) => ramp(1000, k)) },
    { name: 'small', gap: undefined, columns: [ramp(3, 0)] },
  ];
  const delivered = [];
  const receive = unpacking((message) => delivered.push(message));
  const post = (parcel) => {
    expect(parcel.piece?.length ?? 0).toBeLessThanOrEqual(PIECE_SAMPLES);
    receive(structuredClone(parcel));
  };
  await Promise.all(sent.map((message) => ship(message, post)));

  expect(delivered.map(({ name }) => name)).toEqual(['small', 'many', 'large']);
  for (const [k, { gap, columns }] of delivered.reverse().entries()) {
    expect([gap, columns.length]).toEqual([sent[k].gap, sent[k].columns.length]);
    expect(columns.every((column, j) => bytesOf(column).equals(bytesOf(sent[k].columns[j])))).toBe(true);
  }
});
