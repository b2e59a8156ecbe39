import type { Circuit, CircuitPart } from '../circuit/circuit.ts';
import { type Diagnostic, error, Refusal, warning } from '../circuit/diagnostic.ts';
import type { Commutation, Form, PartValues } from '../circuit/part.ts';
import { clockOf, culprit, type Values } from '../circuit/values.ts';
import type { Instance, Layout } from './layout.ts';
import type { Injection } from './resistive-network.ts';
import { type Port, portAt, type Share, type Sizes, Surroundings } from './surroundings.ts';

/** For a block with no fixed frequency. It only tells snubbers and dampers from the power path. */
const NOMINAL_FREQUENCY = 100e3;

/** What the circuit says about one switch block. */
export interface Finding {
  /** RE and L, where they were not given and could be found. */
  readonly found: Readonly<Record<string, number>>;
  readonly warnings: readonly Diagnostic[];
  /** The resistances that make up RE. */
  pulsatingShares(): Share[];
  /** The resistances that the ripple of the commutated current meets, at this duty. */
  rippleShares(duty: number): Share[];
}

/** Finds a block's RE and L. Throws a Refusal that asks for one that its equations need and the circuit does not give. */
function findCommutation(
  part: CircuitPart,
  commutation: Commutation,
  instance: Instance,
  surroundings: Surroundings,
  sizes: Sizes,
): Finding {
  const values = sizes.parts[instance.index];
  const around = surroundings.use(sizes);
  const { N = 1, RE, L } = values.numbers;
  const omega = 2 * Math.PI * (clockOf(part, values) ?? NOMINAL_FREQUENCY);
  const portOf = (pins: readonly [string, string]): Port => portAt(part.definition, instance.unknowns, pins);
  const found: Record<string, number> = {};
  const warnings: Diagnostic[] = [];
  const settle = (name: string, value: number | undefined, reason: string): void => {
    if (value !== undefined) found[name] = value;
    else if (commutation.needs(name, values)) {
      const message = `${part.name} cannot find its ${name} from the circuit: ${reason}. Check its wiring, or give ${name}.`;
      throw new Refusal(...warnings, error(message, culprit(part)));
    } else if (name === 'L') {
      const message = `${part.name} finds no inductor in its path, so the readouts that need L are left out: give L to have them.`;
      warnings.push(warning(message, culprit(part)));
    }
  };

  const transistor = portOf(commutation.inductorPort);
  if (Number.isNaN(L)) settle('L', around.inductance(transistor, omega), 'no inductor lies in the path of its current');
  const henries = found.L ?? (L || Infinity);
  if (!commutation.diodePort) return { found, warnings, pulsatingShares: () => [], rippleShares: () => [] };

  // When the transistor takes one ampere more, the diode takes 1/N less.
  const diode = portOf(commutation.diodePort);
  const pulse = (sign: number): Injection[] => [
    [...transistor, 1],
    [...diode, -sign / N],
  ];
  let pattern = pulse(1);
  let ohms = around.resistance(pattern, omega, henries);
  if (ohms === undefined) {
    pattern = pulse(-1);
    ohms = around.resistance(pattern, omega, henries);
    const message = `${part.name} is wired backwards: its transistor and its diode point opposite ways round their loop, so turn one of them.`;
    if (ohms !== undefined) warnings.push(warning(message, culprit(part)));
  }
  if (Number.isNaN(RE)) {
    const through = N === 1 ? '' : `, and a transformer of ratio N = ${N},`;
    settle('RE', ohms, `no loop of capacitors, sources or resistors${through} joins its transistor and its diode`);
  }
  const weighted = (injection: Injection, weight: number): Share[] =>
    around
      .use(sizes)
      .rippleShares(injection, omega, henries)
      .map((share) => ({ ...share, ohms: share.ohms * weight }));
  return {
    found,
    warnings,
    pulsatingShares: () => around.use(sizes).resistanceShares(pattern, omega, henries),
    rippleShares: (duty) => [...weighted([...transistor, 1], duty), ...weighted([...diode, 1 / N], 1 - duty)],
  };
}

/** Finds RE and L for each switch block of a circuit, again whenever a value that they depend on changes. */
export class CommutationFinder {
  private readonly circuit: Circuit;
  private readonly layout: Layout;
  private readonly surroundings: Surroundings | undefined;
  private last: { readonly sizes: Sizes; readonly findings: ReadonlyMap<number, Finding> } | undefined;

  constructor(circuit: Circuit, layout: Layout, forms: readonly Form[]) {
    this.circuit = circuit;
    this.layout = layout;
    const hasBlocks = circuit.parts.some(({ definition }) => definition.commutation);
    this.surroundings = hasBlocks ? new Surroundings(circuit, layout, forms) : undefined;
  }

  /** By the index of each block. Throws a Refusal. */
  find(values: Values, parts: readonly PartValues[]): ReadonlyMap<number, Finding> {
    const { circuit, surroundings, last } = this;
    const findings = new Map<number, Finding>();
    if (!surroundings) return findings;
    const factors = (circuit.couplings ?? []).map(({ name, factor, source }) =>
      values.number(factor, `The coupling of ${name}`, { source }),
    );
    const isAsBefore = ({ definition }: CircuitPart, k: number): boolean =>
      parts[k] === last?.sizes.parts[k] || !(definition.element || definition.commutation);
    if (last && circuit.parts.every(isAsBefore) && factors.every((factor, k) => factor === last.sizes.factors[k]))
      return last.findings;
    const sizes = { parts, factors };
    circuit.parts.forEach((part, k) => {
      const { commutation } = part.definition;
      if (commutation)
        findings.set(k, findCommutation(part, commutation, this.layout.instances[k], surroundings, sizes));
    });
    this.last = { sizes, findings };
    return findings;
  }
}
