import type { NetVoltage } from '../circuit/circuit.ts';
import { type Diagnostic, error, Refusal } from '../circuit/diagnostic.ts';
import type { Prepared } from '../compile/prepare.ts';
import { isLinear } from '../compile/system.ts';
import { amplifiersOf } from './amplifiers.ts';
import { type Hold, RootFinder } from './continuation.ts';
import { describeUnknown } from './culprits.ts';
import { assessRoot, type OperatingPoint } from './roots.ts';
import { Sources } from './sources.ts';
import { describeCheck } from './validity.ts';

export type { OperatingPoint };

export interface SearchOptions {
  /** The sources' values; their DC values by default. */
  readonly levels?: Float64Array;
  readonly holds?: readonly Hold[];
  /** The point of a circuit with nearly the same values. */
  readonly near?: OperatingPoint;
}

export function holdsFor({ system, values }: Prepared, voltages: readonly NetVoltage[] = []): Hold[] {
  return voltages.map(({ net, value }) => {
    const plus = system.layout.nets.get(net.toLowerCase());
    if (plus === undefined) throw new Refusal(error(`A voltage is given for net ${net}, but there is no such net.`));
    return { plus, minus: -1, value: values.number(value, `The voltage given for ${net}`, { nets: [net] }) };
  });
}

/**
 * The largest capacitor, charged beyond the sources. A boost in boundary conduction can stall below its input,
 * and runs only once its output has been above it.
 */
function precharges({ circuit, system, parts }: Prepared, levels: Float64Array): Hold[] {
  const capacitors = system.layout.instances.filter(
    ({ index }) => circuit.parts[index].definition.element === 'capacitor',
  );
  const [largest, next] = capacitors.sort((a, b) => parts[b.index].numbers.C - parts[a.index].numbers.C);
  const volts = levels.reduce((most, level) => Math.max(most, Math.abs(level)), 0);
  return [largest, next].flatMap((capacitor) => {
    const [plus, minus] = capacitor?.unknowns ?? [];
    return plus === minus ? [] : [1.5, -1.5, 10, -10].map((times) => ({ plus, minus, value: times * volts }));
  });
}

/**
 * Finds the operating point, and leaves the system at it. Of several roots it takes the one with the least against it:
 * no saturated limiter first, then no runaway, then no model outside its validity. Throws a Refusal if there is none.
 */
export function findOperatingPoint(prepared: Prepared, options: SearchOptions = {}): OperatingPoint {
  const { system, circuit, faultsAtDc } = prepared;
  const { levels = new Sources(prepared).levels('dc'), holds = [], near } = options;
  if (faultsAtDc.length > 0 && holds.length === 0) throw new Refusal(...faultsAtDc);
  const finder = new RootFinder(system, levels, holds);
  const amplifiers = amplifiersOf(prepared);
  const nodesets = holdsFor(
    prepared,
    circuit.nodesets?.filter(({ net }) => system.layout.nets.has(net.toLowerCase())),
  );

  let best: OperatingPoint | undefined;
  /** Newton's method from zero lands on any root, where a start-up comes to the one that the circuit would. */
  let foundByChance: OperatingPoint | undefined;
  /** Whether the search can end. Of two roots with equal demerits the first stays, unless it was found by chance. */
  const attempt = (
    method: () => boolean,
    suffices = (point: OperatingPoint) => point.demerits === 0,
    start?: Float64Array,
  ): boolean => {
    if (start) system.x.set(start);
    else system.x.fill(0);
    if (!method()) return false;
    const point = assessRoot(prepared, holds.length > 0, amplifiers);
    const ends = system.isLinear || suffices(point);
    const winsTie = best === foundByChance && point.demerits === best?.demerits;
    if (!best || ends || winsTie || point.demerits < best.demerits) best = point;
    return ends;
  };
  const continues = near?.x.length === system.x.length && !near.raised.some(({ concern }) => concern === 'saturated');
  // A hint that the root bears out is the user's choice among several.
  const isAsHinted = ({ x, raised }: OperatingPoint): boolean =>
    raised.every(({ concern }) => concern !== 'impossible') &&
    nodesets.every(({ plus, value }) => Math.abs((x[plus] ?? 0) - value) <= 0.05 * Math.abs(value) + 0.05);
  const fromRest = () => attempt(() => finder.pseudoTransient(false));
  const fromZero = (): boolean => {
    const before = best;
    const ends = attempt(() => finder.direct());
    if (best !== before) foundByChance = best;
    return ends;
  };
  // Built-in parts tell when a root is false. A user's formulas cannot, so what the circuit does from rest goes first.
  const isOpaque =
    !system.isLinear &&
    system.extra('is opaque', () =>
      system.layout.instances.some(({ template }) => template.hasFormula && !isLinear(template)),
    );
  const searches = [
    () =>
      continues &&
      attempt(
        () => finder.direct(),
        (point) => point.demerits <= near.demerits,
        near.x,
      ),
    () => nodesets.length > 0 && attempt(() => finder.fromHints(nodesets), isAsHinted),
    () =>
      isOpaque &&
      amplifiers.length > 0 &&
      [false, true].some((settled) => attempt(() => finder.gainStepping(amplifiers, settled))),
    () => isOpaque && fromRest(),
    fromZero,
    () => system.isLinear,
    () => attempt(() => finder.softStart(false)),
    () => circuit.parts.some(({ definition }) => definition.group === 'load') && attempt(() => finder.loadStepping()),
    () => attempt(() => finder.softStart(true)),
    () => !isOpaque && fromRest(),
    () => attempt(() => finder.sourceStepping()),
    () => attempt(() => finder.leakStepping()),
    () => attempt(() => finder.pseudoTransient(true)),
    () => precharges(prepared, levels).some((hold) => attempt(() => finder.release(hold))),
  ];
  searches.some((search) => search());

  if (!best)
    throw new Refusal(
      ...(faultsAtDc.length > 0 ? faultsAtDc : [explainFailure(prepared, finder, options.levels !== undefined)]),
    );
  const impossible = best.raised.filter(({ concern }) => concern === 'impossible');
  if (impossible.length > 0) {
    throw new Refusal(...impossible.map((check) => describeCheck(circuit, check, 'error', 'At the operating point, ')));
  }
  system.x.set(best.x);
  return best;
}

/** Puts the system back at a point that was found for these values. */
export function standAt(prepared: Prepared, point: OperatingPoint): void {
  const { x, clock, history, inputs } = prepared.system;
  x.set(point.x);
  inputs.set(point.inputs);
  clock.fill(0);
  history.fill(0);
}

function explainFailure(prepared: Prepared, { failure }: RootFinder, startsTransient: boolean): Diagnostic {
  const { what, at } = describeUnknown(prepared, failure?.unknown ?? 0);
  const why =
    failure?.reason === 'singular'
      ? `nothing in the circuit sets ${what}. Look for a source or an inductor that is shorted, or a net that nothing loads`
      : `${what} does not settle. The circuit may have none, as with a boost without a load, or a load that asks for more than the source can give`;
  const instead = startsTransient ? ' A transient can start from initial conditions (UIC) instead.' : '';
  return error(`No operating point was found: ${why}.${instead}`, at);
}
