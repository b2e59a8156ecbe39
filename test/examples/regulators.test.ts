import { describe, expect, test } from 'vitest';
import { exportNetlist } from '../../solver/export/export-netlist.ts';
import { measure } from '../../solver/measure/measure.ts';
import { readDesign } from '../../solver/schematic/read-design.ts';
import { simulate } from '../../solver/simulate/simulate.ts';
import { hasNgspice, runNgspice } from '../solver/export/ngspice.ts';
import { EXAMPLES, expectNear, operatingPointOf, runsOf } from './examples.ts';

const TURN = 2 * Math.PI;
const circuitOf = (id) => readDesign(EXAMPLES.find((example) => example.id === id).design).circuit;

function measured(id) {
  const circuit = circuitOf(id);
  const results = measure(circuit.measurements, simulate(circuit).runs);
  expect(results.filter(({ pass }) => pass === false)).toEqual([]);
  return Object.fromEntries(results.map(({ measurement, value }) => [measurement.name, value]));
}

describe.each([
  // Each was designed for that crossover and 60°. The load step is in amperes.
  { id: 'buck-regulator', volts: 5, crossover: 20e3, farads: 220e-6, step: 2 },
  { id: 'current-mode-boost', volts: 24, crossover: 4e3, farads: 100e-6, step: 0.5 },
  { id: 'regulated-flyback', volts: 12, crossover: 3e3, farads: 470e-6, step: 0.9 },
])('$id', ({ id, volts, crossover, farads, step }) => {
  test('regulates with its margins, and dips by about step/(2π·fc·C)', () => {
    const figures = measured(id);
    expectNear(figures.Output, volts, 1e-4);
    expectNear(figures.Crossover, crossover, 0.05);
    expect(Math.abs(figures['Phase margin'] - 60)).toBeLessThan(2);
    expectNear(volts - figures['Lowest output'], step / (TURN * crossover * farads), 0.3);
    expectNear(runsOf(id, 'load-step')[0]['v(out)'].values.at(-1), volts, 2e-3);
  });

  test('keeps 35° at its four corners', () => {
    const margins = runsOf(id, 'corners').map((run) => run.phase_margin.values[0]);
    expect(margins).toHaveLength(4);
    expect(Math.min(...margins)).toBeGreaterThan(35);
  });

  test.runIf(hasNgspice)('has the loop gain that ngspice finds in its export', () => {
    const { text } = exportNetlist(circuitOf(id), { dialect: 'ngspice', analysis: 'loop' });
    const plot = runNgspice(text, 'ngspice').find(({ analysis }) => analysis === 'ac');
    const [to, from] = /^VP1 (\S+) (\S+)/im
      .exec(text)
      .slice(1)
      .map((net) => plot.signal(`v(${net.toLowerCase()})`));
    const [ours] = runsOf(id, 'loop');
    const size = ({ values, imaginary }, k) => Math.hypot(values[k], imaginary[k]);
    const logGain = (k) => Math.log(size(from, k) / size(to, k));
    const k = plot.axis.findIndex((_, at) => logGain(at) < 0);
    const share = logGain(k - 1) / (logGain(k - 1) - logGain(k));
    const angle = ({ values, imaginary }, at) => (360 / TURN) * Math.atan2(imaginary[at], values[at]);
    const margin = (at) => (angle(from, at) - angle(to, at) + 360) % 360;
    expectNear(ours.crossover.values[0], plot.axis[k - 1] * (plot.axis[k] / plot.axis[k - 1]) ** share, 1e-3);
    expectNear(ours.phase_margin.values[0], margin(k - 1) + share * (margin(k) - margin(k - 1)), 1e-3);
  });
});

test('the boost has the textbook’s right-half-plane zero, and its peak current is the control voltage less the ramp', () => {
  const value = operatingPointOf('current-mode-boost');
  const duty = value('v(d)');
  const [{ zeros }] = runsOf('current-mode-boost', 'roots');
  expectNear(Math.max(...zeros.values), (24 * (1 - duty) ** 2) / (TURN * 22e-6), 0.02);
  expectNear(value('ipeak(u2)'), value('ipeak_t(x1)'), 0.005);
  expectNear(value('q(u2)'), 1 / (Math.PI * ((1 + (0.15 * 22e-6 * 300e3) / 1.2) * (1 - duty) - 0.5)), 0.05);
});

test('the flyback’s diode is as hot as its drop and its current make it', () => {
  const value = operatingPointOf('regulated-flyback');
  const [amperes, junction] = [12 / 8 + 12 / 48e3, value('tj_d(x1)')];
  const off = 1 - value('v(d)');
  const drop = 0.5 - 1.5e-3 * (junction - 25) + (0.02 * amperes) / off;
  // The secondary's triangle: its volt-seconds over N²·LM, with N = 0.5.
  const ripple = ((12 + drop) * off) / (100e3 * 0.5 ** 2 * 200e-6);
  expectNear(junction, 40 + 40 * (drop * amperes + (0.02 * off * ripple ** 2) / 12), 1e-4);
});

test('the power-factor corrector has the ripple, distortion and power factor of its closed forms', () => {
  const figures = measured('power-factor-corrector');
  const omega = TURN * 50;
  expectNear(figures.Output, 400, 1e-3);
  expectNear(operatingPointOf('power-factor-corrector')('pin'), figures.Power, 1e-3);
  expectNear(figures.Ripple, 100 / (omega * 100e-6 * 400), 0.03);
  // The ripple that comes round the loop makes a third harmonic of half the loop gain at 100 Hz.
  const [{ axis, t }] = runsOf('power-factor-corrector', 'loop');
  const at = axis.values.indexOf(100);
  const third = Math.hypot(t.values[at], t.imaginary[at]) / 2;
  expectNear(figures.THD / 100, third, 0.05);
  // It also leads the fundamental by as much, and so does the current of CX.
  const lead = (omega * 470e-9 * 230 ** 2) / figures.Power;
  expect(figures['Power factor']).toBeLessThan(1 / Math.hypot(1, lead));
  expect(figures['Power factor']).toBeGreaterThan(1 / Math.hypot(1, lead + third, third));
});
