import type { AnalysisOf } from '../circuit/analysis.ts';
import { type Culprits, type Diagnostic, listed, note, refusal, warning } from '../circuit/diagnostic.ts';
import { formatQuantity } from '../expression/format.ts';
import { frequencyAxis } from './ac.ts';
import { ClosedLoop } from './closed-loop.ts';
import type { Context } from './context.ts';
import { LoopGain, probeNamed } from './loop-gain.ts';
import { nyquistOf, samplingWarning } from './loop-sampling.ts';
import {
  type Crossings,
  findCrossings,
  type Margins,
  marginSignals,
  marginsOf,
  nearest,
  type Sampled,
} from './margins.ts';
import { prepareIn, runOperatingPoint } from './op.ts';
import { allFinite } from './recorder.ts';
import { polesInPassing, stabilityOf } from './stability.ts';

const inHertz = (hertz: number): string => formatQuantity(hertz, 'Hz', 3);

/** Why the gain does not cross 1 within the sweep. */
function explainNoCrossover({ hertz, re, im }: Sampled, probe: string, at: Culprits): Diagnostic {
  if (re.every((_, k) => Math.hypot(re[k], im[k]) < 1e-12)) {
    return warning(
      `No signal comes back to ${probe}: it is not in a closed loop, or a part of the loop is saturated.`,
      at,
    );
  }
  const band = `from ${inHertz(hertz[0])} to ${inHertz(hertz[hertz.length - 1])}`;
  const side = Math.hypot(re[0], im[0]) > 1 ? 'above' : 'below';
  return note(`The loop gain at ${probe} stays ${side} 0 dB ${band}, so it has no crossover there.`, at);
}

/** What one crossover and two margins leave unsaid. */
function remarks({ gain, phase }: Crossings, margins: Margins, isStable: boolean | undefined, at: Culprits) {
  const remarks: Diagnostic[] = [];
  if (gain.length > 1) {
    const each = gain.map(({ hertz, margin }) => `${inHertz(hertz)} (${formatQuantity(margin, '°', 3)})`);
    const given = `The crossover given is the critical one, at ${inHertz(margins.crossover ?? 0)}.`;
    remarks.push(note(`The loop gain crosses 0 dB at ${listed(each)}. ${given}`, at));
  }
  const below = isStable ? nearest(phase.filter(({ margin }) => margin < 0)) : undefined;
  if (below) {
    const reason = `its phase passes −180° at ${inHertz(below.hertz)}, and it is unstable if its gain falls by`;
    remarks.push(note(`The loop is conditionally stable: ${reason} ${formatQuantity(-below.margin, 'dB', 3)}.`, at));
  }
  return remarks;
}

/** The loop gain with its margins, and what the closed loop does at its input and output. */
export function runLoop(context: Context, analysis: AnalysisOf<'loop'>): void {
  const prepared = prepareIn(context);
  const probe = probeNamed(prepared.circuit, analysis.probe, analysis.source);
  const { name } = prepared.circuit.parts[probe];
  const at = { parts: [name], source: analysis.source };
  const axis = frequencyAxis(prepared.values, analysis.frequencies, analysis.source);
  const point = runOperatingPoint(context, prepared);

  const hertz = axis.values;
  const count = hertz.length;
  const loop = new LoopGain(prepared, probe);
  const closed = analysis.output || analysis.input ? new ClosedLoop(prepared, analysis, count) : undefined;
  const afterEach = (k: number): void => {
    if (k % 1024 === 1023) context.progress(k / count);
    closed?.record(k, 2 * Math.PI * hertz[k], loop.linear);
  };
  const sampled = loop.sweep(hertz, afterEach, closed !== undefined);
  if (!allFinite(sampled.re)) {
    const where = inHertz(hertz[sampled.re.findIndex((value) => !Number.isFinite(value))]);
    throw refusal(`The loop gain at ${name} is infinite at ${where}: leave that frequency out.`, at);
  }

  const { isStable, caution, remark } = stabilityOf(prepared, point, polesInPassing(prepared, loop.linear));
  if (remark) context.report(remark);
  const crossings = findCrossings(sampled, (frequency) => loop.evaluate(frequency));
  const margins = marginsOf(crossings, isStable);
  if (crossings.gain.length === 0) context.report(explainNoCrossover(sampled, name, at));
  context.report(...remarks(crossings, margins, isStable, at));
  const sampling = samplingWarning(prepared, probe, sampled, crossings, at);
  context.report(...sampling);
  const seemsUnstable = isStable === undefined && (margins.phaseMargin ?? 0) < 0;
  context.emit({
    analysis: 'loop',
    axis,
    ...nyquistOf(prepared, probe),
    signals: [
      { name: 't', unit: '', values: sampled.re, imaginary: sampled.im },
      ...(closed?.signals.filter(({ values }) => allFinite(values)) ?? []),
      ...marginSignals(margins),
    ],
    caution:
      caution ?? (seemsUnstable ? 'The phase margin is negative: the loop is unstable.' : sampling.at(0)?.message),
  });
}
