import type { AnalysisOf } from '../circuit/analysis.ts';
import type { Linearisation } from '../compile/linearisation.ts';
import type { Prepared } from '../compile/prepare.ts';
import { current, voltage } from '../expression/expr.ts';
import { type Port, portOf } from './ports.ts';
import type { ComplexSignal } from './result.ts';
import { Sources } from './sources.ts';

/** The closed loop's output impedance `zout`, input impedance `zin`, and `line`, the gain from input to output. */
export class ClosedLoop {
  private readonly output?: { readonly port: Port; readonly zout: ComplexSignal };
  private readonly input?: { readonly port: Port; readonly drive: Float64Array; readonly zin: ComplexSignal };
  private readonly line?: ComplexSignal;
  private readonly silence: Float64Array;

  /** The system must stand at its operating point. Throws a Refusal. */
  constructor(prepared: Prepared, analysis: AnalysisOf<'loop'>, count: number) {
    const column = (name: string, unit: string): ComplexSignal => ({
      name,
      unit,
      values: new Float64Array(count).fill(Number.NaN),
      imaginary: new Float64Array(count),
    });
    this.silence = new Float64Array(2 * prepared.system.inputs.length);
    if (analysis.output) {
      this.output = { port: portOf(prepared, analysis.output, analysis.source), zout: column('zout', 'Ω') };
    }
    if (!analysis.input) return;
    const sources = new Sources(prepared);
    const source = sources.named(analysis.input);
    const { name, nets, definition } = prepared.circuit.parts[source.part];
    const { unit } = definition.parameters[0];
    const port = portOf(prepared, unit === 'V' ? current(name) : voltage(nets[0], nets[1]));
    this.input = { port, drive: sources.smallSignal(source), zin: column('zin', 'Ω') };
    const outputUnit = this.output?.port.unit;
    if (outputUnit) this.line = column('line', outputUnit === unit ? '' : `${outputUnit}/${unit}`);
  }

  /** One that is infinite, or could not be measured, is not finite. */
  get signals(): ComplexSignal[] {
    return [this.output?.zout, this.input?.zin, this.line].filter((column) => column !== undefined);
  }

  /** `linear` must be factored at that frequency. */
  record(at: number, omega: number, linear: Linearisation): void {
    const { output, input, line, silence } = this;
    const { lu } = linear;
    if (input) {
      const response = linear.respond(omega, input.drive);
      // A source's current is counted into its positive pin, so what it delivers has the other sign.
      store(input.zin, at, input.port.read(omega, response, input.drive), -1, input.port.unit === 'A');
      if (output && line) store(line, at, output.port.read(omega, response, input.drive), 1, false);
    }
    if (output?.port.excite(lu.rhs.fill(0))) {
      lu.substitute();
      store(output.zout, at, output.port.read(omega, lu.solution, silence), 1, output.port.unit === 'A');
    }
  }
}

function store(column: ComplexSignal, at: number, value: readonly number[], sign: number, inverted: boolean): void {
  const scale = inverted ? sign / (value[0] * value[0] + value[1] * value[1]) : sign;
  column.values[at] = scale * value[0];
  column.imaginary[at] = (inverted ? -scale : scale) * value[1];
}
