import { frequencyAxis } from '../analyses/ac.ts';
import type { Context } from '../analyses/context.ts';
import { probeNamed } from '../analyses/loop-gain.ts';
import { findCrossings, marginSignals, marginsOf, type Sampled } from '../analyses/margins.ts';
import { allFinite } from '../analyses/recorder.ts';
import type { ComplexSignal, Signal } from '../analyses/result.ts';
import type { AnalysisOf } from '../circuit/analysis.ts';
import type { CircuitPart } from '../circuit/circuit.ts';
import { Values } from '../circuit/values.ts';
import { current, type Expr, voltage } from '../expression/expr.ts';
import { type Complex, reciprocal } from '../numeric/complex.ts';
import { Analyser } from './analyser.ts';
import { measurableAxis } from './response.ts';
import { runSteadyState } from './run-steady-state.ts';
import type { SteadyState } from './steady-state.ts';

const portsOf = ({ name, nets }: CircuitPart): Expr[] => [current(name), voltage(nets[1])];

/** Double injection, as for the averaged circuit: 1/(1 + T) = A + D − 2·(A·D − B·C). */
function loopGain(analyser: Analyser, probe: CircuitPart, hertz: number): Complex {
  const ports = portsOf(probe);
  // One ampere into `from`, and one volt that raises `to` over `from`.
  const [[a, c], [b, d]] = [voltage(probe.nets[0]), current(probe.name)].map((at) => {
    const read = analyser.inject(at, hertz);
    return ports.map((port) => read?.(port) ?? { re: 0, im: 0 });
  });
  const { re, im } = reciprocal({
    re: a.re + d.re - 2 * (a.re * d.re - a.im * d.im - b.re * c.re + b.im * c.im),
    im: a.im + d.im - 2 * (a.re * d.im + a.im * d.re - b.re * c.im - b.im * c.re),
  });
  return { re: re - 1, im };
}

type LoopResponse = (hertz: number) => Complex;

/** The loop gain at a probe about a steady state, by frequency. */
export function switchedLoopGain(steady: SteadyState, probe: CircuitPart): LoopResponse {
  const analyser = new Analyser(steady, portsOf(probe), undefined);
  return (hertz) => loopGain(analyser, probe, hertz);
}

export function sampledAt(hertz: Float64Array, response: LoopResponse): Sampled {
  const gains = Array.from(hertz, response);
  return { hertz, re: Float64Array.from(gains, ({ re }) => re), im: Float64Array.from(gains, ({ im }) => im) };
}

/** The crossover and the margins alone, from the loop gain at some rising frequencies and wherever else it takes. */
export function switchedMargins(steady: SteadyState, probe: CircuitPart, hertz: Float64Array): Signal[] {
  const response = switchedLoopGain(steady, probe);
  return marginSignals(
    marginsOf(findCrossings(sampledAt(hertz, response), response), steady.instability === undefined),
  );
}

/** The loop gain that a network analyser would measure at the probe, and the closed loop's impedances. */
export function runSwitchedLoop(context: Context, analysis: AnalysisOf<'loop'>): void {
  const { input, output, source } = analysis;
  const { circuit, settings } = context;
  const probe = circuit.parts[probeNamed(circuit, analysis.probe, source)];
  const asked = frequencyAxis(new Values(circuit, settings), analysis.frequencies, source);
  const steady = runSteadyState(context, 'response');
  const axis = measurableAxis(context, steady, asked, source);
  const analyser = new Analyser(steady, [...portsOf(probe), ...(output ? [output] : [])], input, source);

  const hertz = axis.values;
  const columns = new Map<string, ComplexSignal>();
  hertz.forEach((frequency, at) => {
    context.progress(at / hertz.length);
    const record = (name: string, unit: string, value: Complex | undefined): void => {
      if (!value) return;
      const column = columns.get(name) ?? { name, unit, values: hertz.slice(), imaginary: hertz.slice() };
      columns.set(name, column);
      column.values[at] = value.re;
      column.imaginary[at] = value.im;
    };
    record('t', '', loopGain(analyser, probe, frequency));
    if (output) record('zout', 'Ω', analyser.outputImpedance(output, frequency));
    if (!input) return;
    const read = analyser.drive(input, frequency);
    record('zin', 'Ω', analyser.impedanceAt(input, read));
    if (output) record('line', analyser.gainUnit(input, output), read(output));
  });

  const [{ values: re, imaginary: im }] = columns.values();
  const crossings = findCrossings({ hertz, re, im }, (frequency) => loopGain(analyser, probe, frequency));
  const signals: Signal[] = [...columns.values()].filter(({ values }) => allFinite(values));
  signals.push(...marginSignals(marginsOf(crossings, steady.caution === undefined)));
  context.emit({ analysis: 'loop', switched: true, axis, signals, caution: steady.caution });
}
