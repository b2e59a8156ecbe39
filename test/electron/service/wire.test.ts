import fc from 'fast-check';
import { expect, it } from 'vitest';
import { decode, encode } from '../../../electron/service/wire.ts';

it('carries JSON, every number and typed arrays unchanged', () => {
  const number = fc.double().filter((value) => !Object.is(value, -0));
  const { tree } = fc.letrec((tie) => ({
    tree: fc.oneof(
      { depthSize: 'small' },
      fc.oneof(number, fc.string({ unit: 'binary' }), fc.boolean(), fc.float64Array(), fc.uint8Array()),
      fc.array(tie('tree')),
      fc.record({ a: tie('tree'), 1: tie('tree') }),
    ),
  }));
  fc.assert(
    fc.property(tree, (value) => void expect(decode(encode({ value }))).toEqual({ value })),
    { seed: 8 },
  );
});

it('sends 8 bytes a sample, and of a view only what it shows', () => {
  const view = new Float64Array(100_000).fill(Math.PI).subarray(5, 1005);
  expect(encode(view).length).toBeLessThan(8100);
  expect(decode(encode([Buffer.from('abc'), view]))).toEqual([Uint8Array.of(97, 98, 99), view]);
});

it('refuses an array that lies outside its message', () => {
  expect(() => decode(encode(new Float64Array(10)).subarray(0, 60))).toThrow('outside');
});
