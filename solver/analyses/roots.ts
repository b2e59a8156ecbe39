import { ALL_SIGNALS, NO_SIGNALS, Observer, type PartCheck } from '../compile/observer.ts';
import type { Prepared } from '../compile/prepare.ts';
import type { System } from '../compile/system.ts';
import { RATE_GAIN } from '../numeric/dae.ts';
import { type Amplifier, isOverdriven } from './amplifiers.ts';
import { powerSignals } from './power.ts';

/** A root of the DC equations, with what speaks against it. */
export interface OperatingPoint {
  readonly x: Float64Array;
  readonly inputs: Float64Array;
  /** The parts' checks that hold there. */
  readonly raised: readonly PartCheck[];
  /** It has an odd number of real poles in the right half-plane, so the circuit runs away from it. */
  readonly runsAway: boolean;
  /** The part that holds an amplifier whose output is beyond any rail. */
  readonly overdriven: string | undefined;
  /** 0 for a root with nothing against it. */
  readonly demerits: number;
}

const DEMERITS = { impossible: 1e6, pastThePeak: 1e3, overdriven: 100, saturated: 4, runsAway: 2, invalid: 1 };
/** In rad/s, above any pole of a circuit. */
const BEYOND_ALL_POLES = 1e13;
/** ln of the current, in amperes, above which a junction conducts. */
const CONDUCTING = Math.log(1e-7);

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

/** Beyond the peak of a converter's gain more than half the power is lost. No regulator is meant to sit there. */
function isPastThePeak({ circuit, system }: Prepared): boolean {
  const observer = Observer.of(system, ALL_SIGNALS);
  observer.read();
  const signals = observer.signals.map((signal, k) => ({ ...signal, values: observer.values.subarray(k, k + 1) }));
  const efficiency = powerSignals(circuit, signals).find(({ name }) => name === 'efficiency');
  return efficiency !== undefined && efficiency.values[0] < 50;
}

/** Other people's models limit a signal with LIMIT or TABLE, or with a diode inside a subcircuit. */
function clampsAtWork({ layout, positions }: System): number {
  let count = 0;
  for (const { template, owner, firstGuard } of layout.instances) {
    template.guards.forEach(({ kind, inFormula }, k) => {
      const position = positions[firstGuard + k];
      if (kind === 'band' ? inFormula && (position < 0 || position > 1) : owner && position > CONDUCTING) count++;
    });
  }
  return count;
}

/** Judges the root at which Newton's method has just left the system. Held nets hide its stability. */
export function assessRoot(prepared: Prepared, isHeld: boolean, amplifiers: readonly Amplifier[]): OperatingPoint {
  const { system, findings } = prepared;
  const observer = Observer.of(system, NO_SIGNALS);
  observer.read();
  const raised = observer.raised();
  let demerits = raised.reduce((total, { concern }) => total + DEMERITS[concern], 0);
  demerits += DEMERITS.saturated * clampsAtWork(system);
  const overdriven = amplifiers.find((amplifier) => isOverdriven(amplifier, system.x))?.name;
  if (overdriven) demerits += DEMERITS.overdriven;
  const unstable = !isHeld && runsAway(system);
  if (unstable) demerits += findings.size > 0 && isPastThePeak(prepared) ? DEMERITS.pastThePeak : DEMERITS.runsAway;
  return { x: system.x.slice(), inputs: system.inputs.slice(), raised, runsAway: unstable, overdriven, demerits };
}
