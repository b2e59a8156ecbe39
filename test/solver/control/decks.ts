import { expect } from 'vitest';
import { signalNamed } from '../../../solver/analyses/result.ts';
import { emptyDesign } from '../../../solver/schematic/design.ts';
import { readDesign } from '../../../solver/schematic/read-design.ts';
import { simulate } from '../../../solver/simulate/simulate.ts';

export const designOf = (cards) => ({ ...emptyDesign(), deck: { name: 'test.cir', text: `test\n${cards}\n.END\n` } });

/** Runs a deck's analyses, whatever comes of them. */
export function attempt(cards, settings = {}) {
  const reading = readDesign(designOf(cards));
  const refused = reading.diagnostics.some(({ severity }) => severity === 'error');
  const { runs, diagnostics } = refused ? { runs: [], ...reading } : simulate(reading.circuit, { settings });
  const last = (kind) => runs.findLast(({ analysis }) => analysis === kind);
  return {
    runs,
    last,
    said: (severity) => diagnostics.flatMap((each) => (each.severity === severity ? each.message : [])).join('\n'),
    value: (kind, name) => signalNamed(last(kind), name)?.values.at(-1),
    values: (kind, name) => [...signalNamed(last(kind), name).values],
    /** Each point as re and im, with its frequency where there is an axis. */
    complex(kind, name) {
      const { values, imaginary } = signalNamed(last(kind), name);
      return [...values].map((re, k) => ({ re, im: imaginary[k], hertz: last(kind).axis?.values[k] }));
    },
  };
}

export function run(cards, settings = {}) {
  const result = attempt(cards, settings);
  expect(result.said('error')).toBe('');
  return result;
}

export const expectNear = (got, expected, relative = 1e-6) =>
  expect(Math.abs(got / expected - 1), `${got} against ${expected}`).toBeLessThan(relative);

const polynomial = (coefficients, omega) =>
  coefficients.reduce(({ re, im }, next) => ({ re: next - omega * im, im: omega * re }), { re: 0, im: 0 });

/** The product of two polynomials, the highest power first. */
export const times = (a, b) =>
  Array.from({ length: a.length + b.length - 1 }, (_, k) => a.reduce((sum, x, i) => sum + x * (b[k - i] ?? 0), 0));

/** Checks a response against numerator(s)/denominator(s), the highest power first. */
export function expectRational(points, numerator, denominator, relative = 1e-6) {
  expect(points.length).toBeGreaterThan(0);
  for (const { re, im, hertz } of points) {
    const [n, d] = [numerator, denominator].map((each) => polynomial(each, 2 * Math.PI * hertz));
    const miss = Math.hypot(re * d.re - im * d.im - n.re, re * d.im + im * d.re - n.im) / Math.hypot(n.re, n.im);
    expect(miss, `at ${hertz} Hz`).toBeLessThan(relative);
  }
}

/** The regulator of Erickson and Maksimović, section 15.4.2, without its probe and analyses. */
export const REGULATOR = `VIN in 0 28
L1 sw out 50u
C1 out 0 500u
RLOAD out 0 3
R1 sense a 11k
R2 a fb 85k
C2 a fb 1.1n
R4 fb 0 47k
R3 fb b 120k
C3 b err 2.7n
VREF ref 0 5
X1 in sw sw 0 d PWMSW PARAMS: FS=100k
XA ref fb err OPAMP PARAMS: GAIN=100k GBW=1meg VMIN=0 VMAX=10.5
XM vc d PWMMOD PARAMS: VRAMP=4 DMIN=0.1 DMAX=0.9
XS out sense LOOPPROBE
XP err vc LOOPPROBE`;
