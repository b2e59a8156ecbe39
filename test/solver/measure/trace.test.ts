import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { csvLine, csvLines } from '../../../solver/measure/csv.ts';
import { curveThrough, difference, valueAt } from '../../../solver/measure/curve.ts';
import { evaluateTrace } from '../../../solver/measure/trace.ts';
import { grid, lowPass, operatingPoint, transient, unevenGrid } from './runs.ts';

describe('trace expressions', () => {
  const op = operatingPoint(
    { 'v(a)': 12, 'v(n+1)': 2, 'i(r1)': 0.5, 'duty(x1)': 0.25, 'pp(v(a))': 0.1 },
    { step: { rload: 5 } },
  );

  test.each([
    ['V(A)', 12, 'V'],
    ['v(a, N+1)', 10, 'V'],
    ['v(0,a)', -12, 'V'],
    ['v(a,n+1)*I(R1)', 5, 'W'],
    ['v(a)/i(r1)', 24, 'Ω'],
    ['v(a)^2/(v(a)/i(r1))', 6, 'W'],
    ['1 - Duty(X1)', 0.75, ''],
    ['pp(v(a))/2', 0.05, 'V'],
    ['max(v(a) - 13, 0) + 1m', 0.001, 'V'],
    ['v(a) + i(r1)', 12.5, ''],
    ['RLOAD*2', 10, ''],
  ])('%s', (expression, value, unit) => {
    const { signal } = evaluateTrace(op, expression);
    expect(signal.values[0]).toBeCloseTo(value, 12);
    expect(signal.unit).toBe(unit);
  });

  test.each([
    ['v(b)', 'no signal v(b)'],
    ['duty(x2)*2', 'no signal duty(x2)'],
    ['foo(v(a))', 'no function "foo"'],
    ['v(a)/0', 'no finite value'],
    ['v(a) +', 'ends too soon'],
    ['v(a)*1M', 'ambiguous'],
    ['pp(i(r1))', 'switched'],
    ['d(v(a))', 'needs a sweep'],
    ['constructor', 'no signal'],
  ])('%s is refused', (expression, problem) => expect(evaluateTrace(op, expression).problem).toContain(problem));

  test('any text gives a signal or a message', () => {
    const words = fc.constantFrom('v(a)', 'db', 'p', 'pp', 'vp', 'j', '(', ')', ',', '/', '^', '-', '0', 'x1', 'if');
    const holds = (parts) => {
      const { signal, problem } = evaluateTrace(op, parts.join(''));
      return signal ? signal.values.every(Number.isFinite) : problem.length > 0;
    };
    fc.assert(fc.property(fc.array(words, { maxLength: 8 }), holds), { seed: 1, numRuns: 2000 });
  });

  test('a point without a value is a gap', () => {
    const { signal } = evaluateTrace(transient(grid(0, 2, 3), { 'v(a)': (t) => t }), '1/v(a)');
    expect([...signal.values]).toEqual([Number.NaN, 1, 0.5]);
  });

  test('slope and integral on uneven steps', () => {
    const run = transient(unevenGrid(2, 50), { 'v(a)': (t) => t * t, 'i(l1)': (t) => 3 * t });
    const slope = evaluateTrace(run, 'd(v(a))').signal;
    expect(slope.values[20]).toBeCloseTo(2 * run.axis.values[20], 12);
    expect(slope.unit).toBe('V/s');
    const charge = evaluateTrace(run, 'integ(i(l1))').signal;
    expect(charge.values.at(-1)).toBeCloseTo(6, 12);
    expect(charge.unit).toBe('C');
  });

  test.each([
    ['db(v(out)/v(in))', -30 * Math.log10(2)],
    ['VDB(out)', -30 * Math.log10(2)],
    ['vm(out)', 2 ** -1.5],
    ['vp(out)', -135],
    ['P(v(out))', -135],
    ['vr(out)', -0.25],
    ['im(1/v(out))', 2],
    ['re(v(out)*(1 + j*freq/1k)^3)', 1],
  ])('%s of a triple pole at its corner', (expression, value) => {
    expect(evaluateTrace(lowPass(3), expression).signal.values[300]).toBeCloseTo(value, 9);
  });

  test('phase is unwrapped', () => {
    const phase = evaluateTrace(lowPass(5), 'ph(v(out))').signal.values;
    expect(phase.at(-1)).toBeCloseTo((-5 * Math.atan(1e3) * 180) / Math.PI, 9);
  });
});

describe('differences', () => {
  const curve = (x, y) => curveThrough(Float64Array.from(x), Float64Array.from(y));

  test('keep the corners and jumps of both, over the shared range', () => {
    const { x, y } = difference(curve([0, 2, 2, 4], [0, 2, 10, 10]), curve([5, 3, 1], [0, 2, 0]));
    expect([...x]).toEqual([1, 2, 2, 3, 4]);
    expect([...y]).toEqual([1, 1, 9, 8, 9]);
  });

  test('agree with the two curves everywhere', () => {
    const points = fc.uniqueArray(fc.tuple(fc.integer({ min: 1, max: 99 }), fc.integer({ min: -9, max: 9 })), {
      selector: ([x]) => x,
    });
    const through = (list) => curve([0, ...list.map(([x]) => x), 100], [0, ...list.map(([, y]) => y), 0]);
    const agrees = (first, second, at) => {
      const [a, b] = [through(first), through(second)];
      expect(valueAt(difference(a, b), at)).toBeCloseTo(valueAt(a, at) - valueAt(b, at), 9);
    };
    fc.assert(fc.property(points, points, fc.double({ min: 0, max: 100, noNaN: true }), agrees), { seed: 2 });
  });
});

describe('CSV', () => {
  const runsToCsv = (runs) => [...csvLines(runs)].join('');

  test('is one table', () => {
    const runs = [
      operatingPoint({ 'v(a,b)': -1.5 }),
      transient(grid(0, 1, 2), { 'v(a,b)': (t) => t }, { step: { r: 5 } }),
    ];
    expect(runsToCsv(runs)).toBe('analysis,step(r),time,"v(a,b)"\nop,,,-1.5\ntran,5,0,0\ntran,5,1,1\n');
    expect(runsToCsv([lowPass(1)])).toMatch(/^analysis,frequency,re\(v\(in\)\),im\(v\(in\)\),re/);
  });

  test('keeps text from becoming a formula', () => {
    expect(csvLine(['=1+1', '-v(a)', ' @x', 'say "a"', -2, Number.NaN])).toBe(`'=1+1,'-v(a),' @x,"say ""a""",-2,\n`);
  });
});
