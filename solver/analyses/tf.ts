import type { AnalysisOf } from '../circuit/analysis.ts';
import { note } from '../circuit/diagnostic.ts';
import { Linearisation } from '../compile/linearisation.ts';
import type { SignalName } from '../compile/observer.ts';
import { current, voltage } from '../expression/expr.ts';
import { factorAt } from './ac.ts';
import type { Context } from './context.ts';
import { cautionAbout, prepareIn, runOperatingPoint } from './op.ts';
import { portOf } from './ports.ts';
import type { Signal } from './result.ts';
import { Sources } from './sources.ts';

/** SPICE's stand-in for infinity, since a result holds finite numbers only. */
const OPEN_CIRCUIT = 1e20;

export function finiteSignal(context: Context, { name, unit, value }: SignalName & { value: number }): Signal {
  if (Number.isFinite(value)) return { name, unit, values: Float64Array.of(value + 0) };
  context.report(note(`${name} is infinite, and is given as ${OPEN_CIRCUIT.toExponential()} Ω.`));
  return { name, unit, values: Float64Array.of(OPEN_CIRCUIT) };
}

/** The small-signal gain at DC, and the resistances that the input source and the output see. */
export function runTransferFunction(context: Context, analysis: AnalysisOf<'tf'>): void {
  const prepared = prepareIn(context);
  const sources = new Sources(prepared);
  const source = sources.named(analysis.input);
  const point = runOperatingPoint(context, prepared);
  const { name, nets, definition } = prepared.circuit.parts[source.part];
  const inputUnit = definition.parameters[0].unit;
  const input = portOf(prepared, inputUnit === 'V' ? current(name) : voltage(nets[0], nets[1]));
  const output = portOf(prepared, analysis.output, analysis.source);
  const linear = Linearisation.of(prepared.system);
  factorAt(prepared, linear, 0);

  const drive = sources.smallSignal(source);
  const response = linear.respond(0, drive);
  const [gain] = output.read(0, response, drive);
  // A source's current is counted into its positive pin, so what it delivers has the other sign.
  const delivered = -input.read(0, response, drive)[0];
  const values = [
    { name: 'gain', unit: output.unit === inputUnit ? '' : `${output.unit}/${inputUnit}`, value: gain },
    { name: 'rin', unit: 'Ω', value: inputUnit === 'V' ? 1 / delivered : delivered },
  ];
  if (output.excite(linear.lu.rhs.fill(0))) {
    linear.lu.substitute();
    const [answer] = output.read(0, linear.lu.solution, drive.fill(0));
    values.push({ name: 'rout', unit: 'Ω', value: output.unit === 'V' ? answer : 1 / answer });
  }
  const signals = values.map((each) => finiteSignal(context, each));
  context.emit({ analysis: 'tf', signals, caution: cautionAbout(prepared, point) });
}
