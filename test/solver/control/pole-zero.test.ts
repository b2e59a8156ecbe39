import fc from 'fast-check';
import { expect, test } from 'vitest';
import { expectNear, REGULATOR, run } from './decks.ts';

const radians = (result, name) =>
  result.complex('pz', name).map(({ re, im }) => ({ re: 2 * Math.PI * re, im: 2 * Math.PI * im }));

test('a boost has its resonance and its right-half-plane zero', () => {
  const result = run(`VIN in 0 10\nCIN in 0 10u\nL1 in sw 100u\nC1 out 0 100u\nR1 out 0 10\nVD d 0 0.5
X1 sw 0 out sw d PWMSW PARAMS: FS=100k\n.PZ V(out) VD`);
  const [poles, zeros] = [radians(result, 'poles'), radians(result, 'zeros')];
  expect([poles.length, zeros.length]).toEqual([2, 1]);
  expectNear(Math.hypot(poles[0].re, poles[0].im), 0.5 / 1e-4);
  expectNear(poles[0].re, -1 / (2 * 10 * 1e-4));
  expectNear(zeros[0].re, (0.25 * 10) / 1e-4);
  expect(result.said('note')).toMatch(/a right-half-plane zero at 3.98 kHz/);
  expect(result.last('pz').caution).toBeUndefined();
});

test('poles fifteen decades apart are all exact, and so are zeros at the origin', () => {
  const result = run(`V1 a 0 1\nC1 a b 1k\nR1 b 0 1\nE1 c 0 b 0 1\nC2 c d 1u\nR2 d 0 1k
E2 e 0 d 0 1\nR3 e f 1\nC3 f 0 1p\n.PZ V(f) V1`);
  radians(result, 'poles').forEach(({ re }, k) => {
    expectNear(re, [-1e-3, -1e3, -1e12][k], 1e-9);
  });
  expect(result.values('pz', 'zeros')).toEqual([0, 0]);
});

test('loops of capacitors and chains of inductors add no false roots', () => {
  const result = run(`V1 a 0 1\nL1 a m 0.3m\nL2 m b 0.7m\nC1 b 0 0.5u\nC2 b n 1u\nC3 n 0 1u\nRN n 0 1e15
R1 b 0 100\n.PZ V(b) V1`);
  const poles = radians(result, 'poles');
  expect(poles).toHaveLength(2);
  expectNear(Math.hypot(poles[0].re, poles[0].im), 1 / Math.sqrt(1e-9));
  expect(result.values('pz', 'zeros')).toEqual([]);
});

test('a mode that the output does not see is left out, and a current can be the output', () => {
  const result = run('V1 a 0 1\nR1 a b 1k\nC1 b 0 1u\nR2 a c 1k\nC2 c 0 3u\n.PZ I(C1) V1');
  expect(radians(result, 'poles').map(({ re }) => Math.round(re))).toEqual([-1000]);
  expect(result.values('pz', 'zeros')).toEqual([0]);
});

test('an output that the input does not reach is told', () => {
  const result = run('V1 a 0 1\nR1 a 0 1\nV2 b 0 1\nR2 b c 1k\nC2 c 0 1u\n.PZ V(c) V1');
  expect(result.said('warning')).toMatch(/No small signal passes from V1 to V\(c\)/);
  expect(result.values('pz', 'poles')).toHaveLength(1);
});

/** The roots must give the AC response, up to one constant. */
function expectRootsMatchResponse(result, output) {
  const logSize = (roots, hertz) => roots.reduce((sum, { re, im }) => sum + Math.log(Math.hypot(re, hertz - im)), 0);
  const [poles, zeros] = [result.complex('pz', 'poles'), result.complex('pz', 'zeros')];
  const constants = result
    .complex('ac', output)
    .map(({ re, im, hertz }) => Math.log(Math.hypot(re, im)) - logSize(zeros, hertz) + logSize(poles, hertz));
  expect(Math.max(...constants) - Math.min(...constants)).toBeLessThan(1e-3);
}

test('the closed regulator’s roots give its line response', () => {
  const deck = `${REGULATOR.replace('VIN in 0 28', 'VIN in 0 28 AC 1')}\n.AC DEC 3 1m 100meg\n.PZ V(out) VIN`;
  expectRootsMatchResponse(run(deck), 'v(out)');
});

test('the roots of random networks give their responses', () => {
  const scales = { R: 100, L: 1e-4, C: 1e-7 };
  const node = fc.integer({ min: 0, max: 5 });
  const element = fc.tuple(fc.constantFrom('R', 'L', 'C'), node, node, fc.integer({ min: -200, max: 200 }));
  const property = fc.property(fc.array(element, { minLength: 3, maxLength: 12 }), (elements) => {
    const ladder = [1, 2, 3, 4].map((k) => `RS${k} ${k} ${k + 1} ${100 + k}\nRP${k} ${k + 1} 0 1k`);
    const added = elements.flatMap(([kind, a, b, power], k) => {
      const value = scales[kind] * 10 ** (power / 100);
      if (a === b) return [];
      return kind === 'L' ? `L${k} ${a} m${k} ${value}\nRL${k} m${k} ${b} 0.1` : `${kind}${k} ${a} ${b} ${value}`;
    });
    const deck = ['V1 1 0 AC 1', ...ladder, ...added, '.AC DEC 2 10 10meg', '.PZ V(5) V1'].join('\n');
    expectRootsMatchResponse(run(deck), 'v(5)');
  });
  fc.assert(property, { seed: 7, numRuns: 40 });
});
