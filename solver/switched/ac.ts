import { frequencyAxis } from '../analyses/ac.ts';
import type { Context } from '../analyses/context.ts';
import { prepareIn } from '../analyses/op.ts';
import { portOf } from '../analyses/ports.ts';
import { MAX_STORED_VALUES, tooManyValues } from '../analyses/recorder.ts';
import { Sources } from '../analyses/sources.ts';
import type { AnalysisOf } from '../circuit/analysis.ts';
import { note, warning } from '../circuit/diagnostic.ts';
import { Analyser, outputTesters } from './analyser.ts';
import { measurableAxis, Response } from './response.ts';
import { runSteadyState } from './steady-state.ts';

/** SPICE's stand-in for infinity, since a result holds finite numbers only. */
const OPEN_CIRCUIT = 1e20;

export function runSwitchedAc(context: Context, analysis: AnalysisOf<'ac'>): void {
  const averaged = prepareIn(context);
  const asked = frequencyAxis(averaged, analysis.frequencies, analysis.source);
  const steady = runSteadyState(context, averaged);
  const sources = new Sources(steady.orbit.cycle.simulator.plant.prepared);
  const amplitudes = sources.smallSignal(analysis.input ? sources.named(analysis.input) : undefined);
  if (amplitudes.every((amplitude) => amplitude === 0)) {
    const message = 'No source has an AC value, so every response is zero: choose an input, or give a source AC 1.';
    context.report(warning(message, { source: analysis.source }));
  }

  const axis = measurableAxis(context, steady, asked, analysis.source);
  const response = new Response(steady);
  const count = axis.values.length;
  if (2 * count * response.signals.length > MAX_STORED_VALUES) throw tooManyValues();
  const signals = response.signals.map((signal) => ({
    ...signal,
    values: new Float64Array(count),
    imaginary: new Float64Array(count),
  }));
  axis.values.forEach((hertz, at) => {
    context.progress(at / count);
    const outputs = response.at(hertz, amplitudes);
    signals.forEach(({ values, imaginary }, k) => {
      values[at] = outputs[2 * k];
      imaginary[at] = outputs[2 * k + 1];
    });
  });
  context.emit({ analysis: 'ac', switched: true, axis, signals, caution: steady.caution });
}

/** How the means of the steady state follow the input, and a current drawn from the output. */
export function runSwitchedTransferFunction(context: Context, { input, output, source }: AnalysisOf<'tf'>): void {
  const averaged = prepareIn(context);
  // This refuses an output that the circuit does not have.
  portOf(averaged, output, source);
  const steady = runSteadyState(context, averaged, (parts) => [...parts, ...outputTesters(output)]);
  const analyser = new Analyser(steady, [output], input, source);
  const read = analyser.drive(input, 0);
  const values = [
    { name: 'gain', unit: analyser.gainUnit(input, output), value: read(output).re },
    { name: 'rin', unit: 'Ω', value: analyser.impedanceAt(input, read).re },
    { name: 'rout', unit: 'Ω', value: analyser.outputImpedance(output, 0)?.re },
  ];
  const signals = values.flatMap(({ value, ...signal }) => {
    if (value === undefined) return [];
    if (Number.isFinite(value)) return { ...signal, values: Float64Array.of(value + 0) };
    context.report(note(`${signal.name} is infinite, and is given as ${OPEN_CIRCUIT.toExponential()} Ω.`));
    return { ...signal, values: Float64Array.of(OPEN_CIRCUIT) };
  });
  context.emit({ analysis: 'tf', switched: true, signals, caution: steady.caution });
}
