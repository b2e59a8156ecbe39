import { expect, test } from 'vitest';
import { runText } from '../../support/decks.ts';

const times = ([a, b], [c, d]) => [a * c - b * d, a * d + b * c];
const over = (top, [c, d]) => times(top, [c, -d]).map((part) => part / (c * c + d * d));

function expectResponse({ run, signal }, name, exact) {
  const { values, imaginary } = signal('ac', name);
  run('ac').axis.values.forEach((hertz, k) => {
    const [re, im] = exact(2 * Math.PI * hertz);
    expect(Math.hypot(values[k] - re, imaginary[k] - im) / Math.hypot(re, im)).toBeLessThan(1e-9);
  });
}

const BOOST =
  'VIN in 0 12\nL1 in sw 1m\nC1 out 0 100u\nR1 out 0 10\nVD d 0 0.4 AC 1\nX1 sw 0 out sw d PWMSW PARAMS: FS=100k';

test('a boost’s control-to-output response has its double pole and its right-half-plane zero', () => {
  const [L, C, R] = [1e-3 / 0.6 ** 2, 100e-6, 10];
  const exact = (w) => over([20 / 0.6, (-20 / 0.6) * w * (L / R)], [1 - w * w * L * C, (w * L) / R]);
  const result = runText(`${BOOST}\n.AC DEC 100 1 1meg`);
  expectResponse(result, 'v(out)', exact);
  expectResponse(result, 'i(c1)', (w) => times(exact(w), [0, w * C]));
});

test('sources add with their own amplitudes and phases', () => {
  const result = runText('V1 a 0 AC 2 90\nR1 a b 1k\nC1 b 0 1u\nI1 0 b AC 1m\n.AC OCT 2 10 10k');
  expectResponse(result, 'v(b)', (w) => over([1, 2], [1, w * 1e-3]));
});

test('without an AC source the user is told', () => {
  expect(runText('V1 a 0 1\nR1 a 0 1\n.AC DEC 1 1 10').messages).toMatch(/No source has an AC value/);
});

test.each([
  ['V1 a 0 1\nR1 a b 1k\nR2 b 0 3k\n.TF V(b) V1', [0.75, 4000, 750]],
  ['I1 0 a 1\nR1 a 0 1k\nR2 a b 3k\nV2 b 0 0\n.TF I(V2) I1', [0.25, 750, 4000]],
  [`${BOOST}\n.TF V(out) VIN`, [1 / 0.6, 3.6, 0]],
])('the transfer function of %j', (deck, expected) => {
  const { signal } = runText(deck);
  expect(['gain', 'rin', 'rout'].map((name) => signal('tf', name).values[0])).toEqual(
    expected.map((x) => expect.closeTo(x, 8)),
  );
});

test('nested steps give one run for each pair of values', () => {
  const { runs } = runText('.PARAM A=1 B=1\nV1 a 0 {A}\nR1 a 0 {B}\n.OP\n.STEP PARAM A LIST 1 2\n.STEP PARAM B 1 4 3');
  const currents = runs.map((run) => [
    run.step.a,
    run.step.b,
    run.signals.find(({ name }) => name === 'i(r1)').values[0],
  ]);
  expect(currents.sort()).toEqual([
    [1, 1, 1],
    [1, 4, 0.25],
    [2, 1, 2],
    [2, 4, 0.5],
  ]);
});
