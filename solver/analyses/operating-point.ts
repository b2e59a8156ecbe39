import type { NetVoltage } from '../circuit/circuit.ts';
import { type Diagnostic, error, Refusal } from '../circuit/diagnostic.ts';
import { NO_SIGNALS, Observer, type PartCheck } from '../compile/observer.ts';
import type { Prepared } from '../compile/prepare.ts';
import type { System } from '../compile/system.ts';
import { RATE_GAIN } from '../numeric/dae.ts';
import { type Hold, RootFinder } from './continuation.ts';
import { describeUnknown } from './culprits.ts';
import { Sources } from './sources.ts';
import { describeCheck } from './validity.ts';

/** A root of the DC equations, with what speaks against it. */
export interface OperatingPoint {
  readonly x: Float64Array;
  /** The parts' checks that hold there. */
  readonly raised: readonly PartCheck[];
  /** It has an odd number of real poles in the right half-plane, so the circuit runs away from it. */
  readonly runsAway: boolean;
  /** 0 for a root with nothing against it. */
  readonly demerits: number;
}

export interface SearchOptions {
  /** The sources' values; their DC values by default. */
  readonly levels?: Float64Array;
  readonly holds?: readonly Hold[];
  /** The point of a circuit with nearly the same values. */
  readonly near?: OperatingPoint;
}

const DEMERITS = { impossible: 1e6, saturated: 4, runsAway: 2, invalid: 1 };
/** In rad/s, above any pole of a circuit. */
const BEYOND_ALL_POLES = 1e13;

/** det(G + s·C) changes sign between s = 0 and s = ∞ once for each real pole in the right half-plane. */
function runsAway(system: System): boolean {
  const { lu, clock, history, states } = system;
  const atDc = lu.determinantSign();
  system.updateStates();
  clock[RATE_GAIN] = BEYOND_ALL_POLES;
  for (let k = 0; k < states.length; k++) history[k] = -BEYOND_ALL_POLES * states[k];
  system.load();
  const changes = lu.factor() && lu.determinantSign() !== atDc;
  clock[RATE_GAIN] = 0;
  history.fill(0);
  return changes;
}

/** Judges the root at which Newton's method has just left the system. */
function assess(system: System, isHeld: boolean): OperatingPoint {
  const { guards, positions } = system;
  const observer = Observer.of(system, NO_SIGNALS);
  observer.read();
  const raised = observer.raised();
  let demerits = raised.reduce((total, { concern }) => total + DEMERITS[concern], 0);
  guards.forEach(({ kind, inFormula }, k) => {
    if (inFormula && kind === 'band' && (positions[k] < 0 || positions[k] > 1)) demerits += DEMERITS.saturated;
  });
  const unstable = !isHeld && runsAway(system);
  return { x: system.x.slice(), raised, runsAway: unstable, demerits: demerits + (unstable ? DEMERITS.runsAway : 0) };
}

export function holdsFor({ system, values }: Prepared, voltages: readonly NetVoltage[] = []): Hold[] {
  return voltages.map(({ net, value }) => {
    const plus = system.layout.nets.get(net.toLowerCase());
    if (plus === undefined) throw new Refusal(error(`A voltage is given for net ${net}, but there is no such net.`));
    return { plus, minus: -1, value: values.number(value, `The voltage given for ${net}`, { nets: [net] }) };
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
  const hints = holdsFor(
    prepared,
    circuit.hints?.filter(({ net }) => system.layout.nets.has(net.toLowerCase())),
  );

  let best: OperatingPoint | undefined;
  /** Whether the search can end. */
  const attempt = (start: Float64Array | undefined, method: () => boolean, goodEnough = 0): boolean => {
    if (start) system.x.set(start);
    else system.x.fill(0);
    if (!method()) return false;
    const point = assess(system, holds.length > 0);
    if (!best || point.demerits < best.demerits) best = point;
    return system.isLinear || point.demerits <= goodEnough;
  };
  const continues = near?.x.length === system.x.length && !near.raised.some(({ concern }) => concern === 'saturated');
  const searches = [
    () => continues && attempt(near.x, () => finder.direct(), near.demerits),
    () => hints.length > 0 && attempt(undefined, () => finder.fromHints(hints)),
    () => attempt(undefined, () => finder.direct()),
    () => system.isLinear,
    () => attempt(undefined, () => finder.softStart()),
    () => attempt(undefined, () => finder.pseudoTransient(false)),
    () => attempt(undefined, () => finder.sourceStepping()),
    () => attempt(undefined, () => finder.leakStepping()),
    () => attempt(undefined, () => finder.pseudoTransient(true)),
  ];
  searches.some((search) => search());

  if (!best) throw new Refusal(...(faultsAtDc.length > 0 ? faultsAtDc : [explainFailure(prepared, finder)]));
  const impossible = best.raised.filter(({ concern }) => concern === 'impossible');
  if (impossible.length > 0) {
    throw new Refusal(...impossible.map((check) => describeCheck(circuit, check, 'error', 'At the operating point, ')));
  }
  system.x.set(best.x);
  return best;
}

function explainFailure(prepared: Prepared, { failure }: RootFinder): Diagnostic {
  const { what, at } = describeUnknown(prepared, failure?.unknown ?? 0);
  const why =
    failure?.reason === 'singular'
      ? `nothing in the circuit sets ${what}. Look for a source or an inductor that is shorted, or a net that nothing loads`
      : `${what} does not settle. The circuit may have none, as with a boost without a load, or a load that asks for more than the source can give`;
  return error(`No operating point was found: ${why}.`, at);
}
