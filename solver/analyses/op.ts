import { warning } from '../circuit/diagnostic.ts';
import { ALL_SIGNALS, Observer } from '../compile/observer.ts';
import { type Prepared, prepare } from '../compile/prepare.ts';
import type { Context } from './context.ts';
import { findOperatingPoint, type OperatingPoint, type SearchOptions } from './operating-point.ts';
import { powerBalance, powerSignals } from './power.ts';
import type { PowerBalance, Signal } from './result.ts';
import { describeCheck } from './validity.ts';

const RUNS_AWAY =
  'The operating point is unstable: it has a real pole in the right half-plane, so the circuit runs away from it. Check the sign of the feedback.';

/** Prepares the context's circuit, and passes on what was noticed. */
export function prepareIn(context: Context): Prepared {
  const prepared = prepare(context.circuit, context.settings);
  context.report(...prepared.warnings);
  return prepared;
}

/** Finds the operating point, emits it as an `op` run, and leaves the system at it. */
export function runOperatingPoint(context: Context, prepared: Prepared, options?: SearchOptions): OperatingPoint {
  const { circuit, system, findings } = prepared;
  const point = findOperatingPoint(prepared, options);
  context.report(...point.raised.map((check) => describeCheck(circuit, check, 'warning')));
  if (point.runsAway) context.report(warning(RUNS_AWAY));

  const observer = Observer.of(system, ALL_SIGNALS);
  observer.read();
  const signals: Signal[] = [];
  observer.signals.forEach(({ name, unit }, k) => {
    // Adding zero turns -0 into 0.
    if (Number.isFinite(observer.values[k]))
      signals.push({ name, unit, values: Float64Array.of(observer.values[k] + 0) });
  });
  signals.push(...powerSignals(circuit, signals));
  const found = Object.fromEntries([...findings].map(([part, finding]) => [circuit.parts[part].name, finding.found]));
  let power: PowerBalance | undefined;
  context.emit({
    analysis: 'op',
    signals,
    found,
    // Worked out on demand, since it costs more than the point itself and a study never asks.
    get power() {
      power ??= powerBalance(prepared, signals);
      return power;
    },
  });
  return point;
}

/** Why a small-signal result about this point would mislead. */
export function cautionAbout({ circuit }: Prepared, point: OperatingPoint): string | undefined {
  const saturated = point.raised.filter(({ concern }) => concern === 'saturated');
  if (saturated.length === 0) return point.runsAway ? RUNS_AWAY : undefined;
  const reasons = saturated.map((check) => describeCheck(circuit, check, 'warning').message);
  return `${reasons.join(' ')} No small signal passes a saturated part.`;
}
