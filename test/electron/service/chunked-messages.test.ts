import { expect, it } from 'vitest';
import { reassembler, sendInChunks } from '../../../electron/service/chunked-messages.ts';
import { CHUNK_SAMPLES } from '../../../electron/service/samples.ts';

const ramp = (length: number, from: number) => new Float64Array(length).map((_, k) => from + k);
const bytesOf = (values: Float64Array) => Buffer.from(values.buffer, values.byteOffset, values.byteLength);

it('sends large messages in chunks, side by side, and lets a small one overtake them', async () => {
  const sent = [
    { name: 'large', gap: Number.NaN, columns: [ramp(2 * CHUNK_SAMPLES + 3, 0), ramp(0, 0), ramp(9, 0.5).subarray(2)] },
    { name: 'many', gap: 0, columns: Array.from({ length: 600 }, (_, k) => ramp(1000, k)) },
    { name: 'small', gap: undefined, columns: [ramp(3, 0)] },
  ];
  const delivered = [];
  const receive = reassembler((message) => delivered.push(message));
  const post = (packet) => {
    expect(packet.chunk?.length ?? 0).toBeLessThanOrEqual(CHUNK_SAMPLES);
    receive(structuredClone(packet));
  };
  await Promise.all(sent.map((message) => sendInChunks(message, post)));

  expect(delivered.map(({ name }) => name)).toEqual(['small', 'many', 'large']);
  for (const [k, { gap, columns }] of delivered.reverse().entries()) {
    expect([gap, columns.length]).toEqual([sent[k].gap, sent[k].columns.length]);
    expect(columns.every((column, j) => bytesOf(column).equals(bytesOf(sent[k].columns[j])))).toBe(true);
  }
});
