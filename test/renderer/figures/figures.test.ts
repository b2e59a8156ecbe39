import { expect, test } from 'vitest';
import { loopFigure, nyquistFigure } from '../../../renderer/figures/loop.ts';
import { formatPointValue } from '../../../renderer/figures/numbers.ts';
import { describeRoot, rootsOf } from '../../../renderer/figures/roots.ts';
import { traceFigure } from '../../../renderer/figures/trace-figure.ts';
import { grid, lowPass, operatingPoint, transient } from '../../solver/measure/runs.ts';

const labels = ({ panes }) => panes.map(({ series }) => series.map(({ label }) => label));
const ramp = (rest) => transient(grid(0, 1, 3), { 'v(a)': (t) => t, 'i(l1)': (t) => -t }, rest);

test('each unit gets a pane, and a trace that cannot be drawn is reported', () => {
  const { figure, groups, problems } = traceFigure({ runs: [ramp()] }, [['v(a)', 'i(l1)', '2*v(a)'], ['v(gone)']]);
  expect(labels(figure)).toEqual([['v(a)', '2*v(a)'], ['i(l1)']]);
  expect(groups).toEqual([0, 0]);
  expect(problems).toEqual([{ trace: 'v(gone)', problem: expect.stringContaining('no signal v(gone)') }]);
});

test('a step keeps its colour in every pane', () => {
  const { figure } = traceFigure({ runs: [ramp({ step: { r: 5 } }), ramp({ step: { r: 4700 } })] }, [
    ['v(a)'],
    ['i(l1)'],
  ]);
  expect(labels(figure)[0]).toEqual(['v(a) · R = 5', 'v(a) · R = 4.7k']);
  expect(figure.panes.map(({ series }) => series.map(({ colour }) => colour))).toEqual([
    [0, 1],
    [0, 1],
  ]);
});

test('a switched period is drawn against the averaged value', () => {
  const source = { runs: [ramp({ analysis: 'period', switched: true })], levels: [operatingPoint({ 'v(a)': 0.5 })] };
  const [averaged, switched] = traceFigure(source, [['v(a)']]).figure.panes[0].series;
  expect(averaged).toMatchObject({ label: 'v(a) · averaged', x: Float64Array.of(0, 1), y: Float64Array.of(0.5, 0.5) });
  expect(switched).toMatchObject({ label: 'v(a) · switched', faint: true });
});

test('measured points of phase lie on the averaged curve, however few they are', () => {
  const averaged = lowPass(5);
  const few = (signal) => ({ ...signal, values: signal.values.slice(-2), imaginary: signal.imaginary?.slice(-2) });
  const switched = { ...averaged, switched: true, axis: few(averaged.axis), signals: averaged.signals.map(few) };
  const [line, points] = traceFigure({ runs: [averaged, switched] }, [['v(out)']]).figure.panes[1].series;
  expect(points.marker).toBe('ring');
  expect(points.y.at(-1)).toBeCloseTo(line.y.at(-1), 9);
});

// T = 4/(1 + jf/1 kHz)³ crosses over at √(4^⅔ − 1) kHz, and is −½ at √3 kHz.
const ratio = Math.sqrt(4 ** (2 / 3) - 1);
const margin = 180 - (3 * Math.atan(ratio) * 180) / Math.PI;
const {
  axis,
  signals: [, response],
} = lowPass(3);
const singles = operatingPoint({
  crossover: 1e3 * ratio,
  phase_margin: margin,
  gain_margin: 20 * Math.log10(2),
}).signals;
const t = {
  name: 't',
  unit: '',
  values: response.values.map((part) => 4 * part),
  imaginary: response.imaginary.map((part) => 4 * part),
};
const loop = { analysis: 'loop', analysisId: 'a', axis, signals: [t, ...singles] };

test('margins are marked where they are on the Bode plot', () => {
  const [gain, phase] = loopFigure([loop]).panes.map(({ annotations }) => annotations.filter(({ label }) => label));
  expect(gain).toMatchObject([
    { label: 'fc 1.23 kHz', y: 0 },
    { label: 'GM 6.02 dB', x: expect.closeTo(1e3 * Math.sqrt(3), 0), from: 0 },
  ]);
  expect(phase).toMatchObject([{ label: 'PM 27.1°', x: 1e3 * ratio, y: margin - 180, from: -180 }]);
});

test('and on the Nyquist plot', () => {
  const [, crossover, half] = nyquistFigure([loop]).panes[0].annotations.filter(({ kind }) => kind === 'point');
  const angle = -3 * Math.atan(ratio);
  expect(crossover).toMatchObject({ x: expect.closeTo(Math.cos(angle), 9), y: expect.closeTo(Math.sin(angle), 9) });
  expect(half).toMatchObject({ x: expect.closeTo(-0.5, 9), y: 0 });
});

test('roots are listed by frequency, a pair once, and those on the right by name', () => {
  const roots = (name, re, im) => ({
    name,
    unit: 'Hz',
    values: Float64Array.from(re),
    imaginary: Float64Array.from(im),
  });
  const found = rootsOf({
    signals: [roots('poles', [-3, -3, 1e-12, 1e-12], [4, -4, 50, -50]), roots('zeros', [900], [0])],
  });
  expect(found.map((root) => [describeRoot(root), root.frequency, root.q])).toEqual([
    ['pole pair', 5, 5 / 6],
    ['pole pair', 50, undefined],
    ['RHP zero', 900, undefined],
  ]);
});

test('an impedance is drawn in ohms on a logarithmic axis, and a gain in decibels', () => {
  const sweep = lowPass(1);
  const run = { ...sweep, signals: [...sweep.signals, { ...sweep.signals[1], name: 'zout', unit: 'Ω' }] };
  // Point 300 is the corner, at 1 kHz.
  const atCorner = (trace) =>
    traceFigure({ runs: [run] }, [[trace]]).figure.panes.map(({ axis, series }) => [
      axis.unit,
      !!axis.logarithmic,
      series[0].y[300],
    ]);
  const lag = ['°', false, expect.closeTo(-45, 9)];
  expect(atCorner('zout')).toEqual([['Ω', true, expect.closeTo(Math.SQRT1_2, 9)], lag]);
  expect(atCorner('v(out)')).toEqual([['dB', false, expect.closeTo(-10 * Math.log10(2), 9)], lag]);
});

test.each([
  [12, 'V', '12.000 V'],
  [-2.5e-12, 'A', '-2.5000 pA'],
  [3e-9, 'W', '3.0000 nW'],
  [4e-16, 'V', '0 V'],
  [4.7e-13, 'F', '470.00 fF'],
  [1.4e-6, '', '1.4000e-6'],
])('a steady value of %d %s reads %s: only rounding noise reads as zero', (value, unit, text) => {
  expect(formatPointValue(value, unit)).toBe(text);
});
