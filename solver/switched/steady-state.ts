import type { Context } from '../analyses/context.ts';
import { findOperatingPoint } from '../analyses/operating-point.ts';
import { powerBalance, powerSignals } from '../analyses/power.ts';
import type { Signal } from '../analyses/result.ts';
import { Sources } from '../analyses/sources.ts';
import { describeCheck } from '../analyses/validity.ts';
import { type Diagnostic, hasErrors, Refusal, warning } from '../circuit/diagnostic.ts';
import type { Statistics } from '../circuit/switched-form.ts';
import { culprit } from '../circuit/values.ts';
import type { Finding } from '../compile/commutation.ts';
import type { Prepared } from '../compile/prepare.ts';
import { Cycle } from './cycle.ts';
import { steadyExcitation } from './drives.ts';
import { instabilityOf } from './multipliers.ts';
import { extremesOf, measurePeriod, type Period } from './period.ts';
import { type Rigging, type Start, startFromAveraged } from './plant.ts';
import { findOrbit, type Orbit } from './shooting.ts';

/** Waveforms whose means go by other names. */
const RENAMED = /^(gate|idle|icom|isense)\(/;
const HAS_RIPPLE = /^([vi]\(|pin$|pout$)/;
const ABSENT: Statistics = { mean: 0, rms: 0, least: 0, most: 0 };
/** In the switched circuit each resistor has its own heat, so a block has none to hand on. */
const NO_SHARES: Finding = { found: {}, warnings: [], pulsatingShares: () => [], rippleShares: () => [] };

export interface SteadyState {
  readonly orbit: Orbit;
  readonly period: Period;
  /** Single values: means, readouts, powers, and ripples as pp( ). */
  readonly signals: readonly Signal[];
  /** Waveforms of `pin` and `pout`. */
  readonly powers: readonly Signal[];
  readonly remarks: readonly Diagnostic[];
  /** Why a response about it would mislead. */
  readonly caution: string | undefined;
}

const single = (name: string, unit: string, value: number): Signal => ({ name, unit, values: Float64Array.of(value) });

/** The blocks' readouts, under the names that the averaged blocks give them. */
function blockReadouts({ cycle }: Orbit, { statistics, duration }: Period): Signal[] {
  const { gear, prepared } = cycle.simulator.plant;
  return gear.blocks.flatMap(({ instance, twin, tick }) => {
    const part = instance.name.toLowerCase();
    const { numbers } = prepared.parts[instance.index];
    const frequency = tick ? numbers.FS : cycle.hasStopped ? 0 : 1 / duration;
    const of = (readout: string): Statistics => statistics.get(`${readout}(${part})`) ?? ABSENT;
    return twin
      .measure({ numbers, frequency, of })
      .map(([name, unit, value]) => single(`${name}(${part})`, unit, value));
  });
}

function remarksOn({ cycle }: Orbit, { raised }: Period): Diagnostic[] {
  const { plant, jumpedBy } = cycle.simulator;
  const { circuit } = plant.prepared;
  const remarks = raised.map(({ check, throughout }) => {
    if (throughout) return describeCheck(circuit, check, check.concern === 'impossible' ? 'error' : 'warning');
    return describeCheck(
      circuit,
      check,
      check.concern === 'saturated' ? 'note' : 'warning',
      'For part of each period, ',
    );
  });
  if (jumpedBy) {
    const part = circuit.parts[jumpedBy.instance.index];
    const what = 'shorts a charged capacitor, or cuts an inductor’s current, with nothing to limit the spike';
    const advice = 'The means hold, but its peak and RMS values do not: give it a resistance, or add a clamp.';
    remarks.push(warning(`${part.name} ${what}. ${advice}`, culprit(part)));
  }
  if (cycle.hasStopped) {
    const part = circuit.parts[plant.gear.blocks[0].instance.index];
    const why = 'its peak current is zero or out of reach, or its current does not return to zero';
    remarks.push(warning(`${part.name} does not switch in the steady state: ${why}.`, culprit(part)));
  }
  return remarks;
}

/** The steady state near a start, with the sources at their DC values or at those of time zero. Throws a Refusal. */
export function steadyStateFrom({ plant, snapshot }: Start, when: 'dc' | 'start', onProgress: () => void): SteadyState {
  const { circuit } = plant.prepared;
  const cycle = new Cycle(plant, steadyExcitation(new Sources(plant.prepared).levels(when)));
  cycle.simulator.onProgress = onProgress;
  const orbit = findOrbit(cycle, snapshot);
  const period = measurePeriod(orbit);
  const remarks = remarksOn(orbit, period);
  if (hasErrors(remarks)) throw new Refusal(...remarks);
  const instability = instabilityOf(orbit, period.duration);
  if (instability) remarks.push(warning(instability));

  const { time, waveforms, statistics } = period;
  const signals = waveforms
    .filter(({ name }) => !RENAMED.test(name))
    .map(({ name, unit }) => single(name, unit, (statistics.get(name) ?? ABSENT).mean));
  signals.push(...blockReadouts(orbit, period), ...powerSignals(circuit, signals));
  const powers = powerSignals(circuit, waveforms, time).filter(({ name }) => HAS_RIPPLE.test(name));
  for (const { name, unit, values } of [...waveforms, ...powers]) {
    if (!HAS_RIPPLE.test(name)) continue;
    const { least, most } = statistics.get(name) ?? extremesOf(time, values);
    signals.push(single(`pp(${name})`, unit, most - least));
  }
  const saturated = period.raised.find(({ check, throughout }) => throughout && check.concern === 'saturated');
  const caution = instability ?? (saturated && describeCheck(circuit, saturated.check, 'warning').message);
  return { orbit, period, signals, powers, remarks, caution };
}

/** Emits a steady state as an `op` run and a `period` run. */
export function emitSteadyState(context: Context, { orbit, period, signals, powers, remarks }: SteadyState): void {
  const { prepared, gear } = orbit.cycle.simulator.plant;
  const findings = new Map(gear.blocks.flatMap(({ instance }) => [[instance.index, NO_SHARES] as const]));
  context.report(...remarks);
  context.emit({ analysis: 'op', switched: true, signals, power: powerBalance({ ...prepared, findings }, signals) });
  const axis = { name: 'time', unit: 's', values: period.time };
  context.emit({ analysis: 'period', switched: true, axis, signals: [...period.waveforms, ...powers] });
}

/** Shoots from the averaged operating point, and emits what it finds. Throws a Refusal. */
export function runSteadyState(context: Context, averaged: Prepared, rigging?: Rigging): SteadyState {
  findOperatingPoint(averaged);
  const steady = steadyStateFrom(startFromAveraged(averaged, rigging), 'dc', () => context.progress(0));
  emitSteadyState(context, steady);
  return steady;
}
