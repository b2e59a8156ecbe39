import { amplitudesOf, complexColumns, frequencyAxis } from '../analyses/ac.ts';
import type { Context } from '../analyses/context.ts';
import { prepareIn } from '../analyses/op.ts';
import { portOf } from '../analyses/ports.ts';
import { finiteSignal } from '../analyses/tf.ts';
import type { AnalysisOf } from '../circuit/analysis.ts';
import { Analyser, outputTesters } from './analyser.ts';
import { measurableAxis, Response } from './response.ts';
import { runSteadyState } from './steady-state.ts';

export function runSwitchedAc(context: Context, analysis: AnalysisOf<'ac'>): void {
  const averaged = prepareIn(context);
  const asked = frequencyAxis(averaged, analysis.frequencies, analysis.source);
  const steady = runSteadyState(context, averaged);
  const amplitudes = amplitudesOf(context, steady.orbit.cycle.simulator.plant.prepared, analysis);
  const axis = measurableAxis(context, steady, asked, analysis.source);
  const response = new Response(steady);
  const count = axis.values.length;
  const signals = complexColumns(response.signals, count);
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
  const signals = values.flatMap(({ value, ...signal }) =>
    value === undefined ? [] : finiteSignal(context, { ...signal, value }),
  );
  context.emit({ analysis: 'tf', switched: true, signals, caution: steady.caution });
}
