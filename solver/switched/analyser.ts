import { Sources } from '../analyses/sources.ts';
import type { CircuitPart } from '../circuit/circuit.ts';
import { error, Refusal, type SourceLine } from '../circuit/diagnostic.ts';
import { signalsNamed } from '../compile/observer.ts';
import type { Prepared } from '../compile/prepare.ts';
import { current, type Expr, GROUND, voltage } from '../expression/expr.ts';
import { type Complex, reciprocal } from '../numeric/complex.ts';
import { currentSource } from '../parts/independent-sources.ts';
import { Response } from './response.ts';
import type { SteadyState } from './steady-state.ts';

const OUTPUT_TESTER = 'the test current at the output';

/** A source of no current, through which one can be sent from `from` into `to`. */
export const testCurrent = (name: string, from: string, to: string): CircuitPart => ({
  name,
  isInstrument: true,
  definition: currentSource,
  nets: [from, to],
  values: {},
});

/** What must be added to a circuit to measure the impedance at its output. */
export const outputTesters = (output: Expr | undefined): CircuitPart[] =>
  output?.kind === 'voltage' ? [testCurrent(OUTPUT_TESTER, output.minus, output.plus)] : [];

/** The signal of a current, or the two of a voltage. */
function signalsOf(port: Expr): string[] {
  if (port.kind === 'current') return [`i(${port.part})`];
  return port.kind === 'voltage' ? [`v(${port.plus})`, `v(${port.minus})`] : [];
}

/** Drives a steady state at one source, and reads voltages and currents. */
export class Analyser {
  private readonly response: Response;
  private readonly prepared: Prepared;
  private readonly sources: Sources;
  private readonly places: Map<string, number>;
  private readonly at: { readonly source?: SourceLine };

  /** It can read the `ports`, and the voltage and the current of the source `input`. */
  constructor(steady: SteadyState, ports: readonly Expr[], input: string | undefined, source?: SourceLine) {
    const { prepared } = steady.orbit.cycle.simulator.plant;
    this.prepared = prepared;
    this.sources = new Sources(prepared);
    const driven = input ? [this.partOf(input)] : [];
    const all = [...ports, ...driven.flatMap(({ name, nets }) => [current(name), voltage(nets[0], nets[1])])];
    this.response = new Response(steady, signalsNamed(all.flatMap(signalsOf).map((name) => name.toLowerCase())));
    this.places = new Map(this.response.signals.map(({ name }, k) => [name, k]));
    this.at = { source };
  }

  /** With amplitude 1 at that source. What it returns reads V(net), V(net, net) or I(part). */
  drive(source: string, hertz: number): (port: Expr) => Complex {
    const outputs = this.response.at(hertz, this.sources.smallSignal(this.sources.named(source)));
    const signal = (name: string): Complex => {
      if (name === `v(${GROUND})`) return { re: 0, im: 0 };
      const place = this.places.get(name.toLowerCase());
      if (place === undefined) throw new Refusal(error(`The switched circuit has no signal ${name}.`, this.at));
      return { re: outputs[2 * place], im: outputs[2 * place + 1] };
    };
    return (port) => {
      const [plus, minus = { re: 0, im: 0 }] = signalsOf(port).map(signal);
      return { re: plus.re - minus.re, im: plus.im - minus.im };
    };
  }

  /** The impedance that a source sees, from what `drive` gave for it. */
  impedanceAt(source: string, read: (port: Expr) => Complex): Complex {
    const { name, nets } = this.partOf(source);
    const isVoltage = this.unitOf(source) === 'V';
    const { re, im } = read(isVoltage ? current(name) : voltage(nets[0], nets[1]));
    // A source's current is counted into its positive pin, so what it delivers has the other sign.
    return isVoltage ? reciprocal({ re: -re, im: -im }) : { re: -re, im: -im };
  }

  /** Undefined for the current of a part that is no voltage source, in which no test voltage can be put. */
  outputImpedance(output: Expr, hertz: number): Complex | undefined {
    if (output.kind !== 'current') return this.drive(OUTPUT_TESTER, hertz)(output);
    const isSource = this.sources.all.some(
      ({ part }) => this.prepared.circuit.parts[part].name.toLowerCase() === output.part.toLowerCase(),
    );
    if (!isSource || this.unitOf(output.part) !== 'V') return undefined;
    return this.impedanceAt(output.part, this.drive(output.part, hertz));
  }

  /** Of the gain from a source to an output. */
  gainUnit(source: string, output: Expr): string {
    const unit = output.kind === 'current' ? 'A' : 'V';
    return unit === this.unitOf(source) ? '' : `${unit}/${this.unitOf(source)}`;
  }

  private unitOf(source: string): string {
    return this.partOf(source).definition.parameters[0].unit;
  }

  private partOf(source: string): CircuitPart {
    return this.prepared.circuit.parts[this.sources.named(source).part];
  }
}
