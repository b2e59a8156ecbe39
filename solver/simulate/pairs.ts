import type { Run, VerificationRow } from '../analyses/result.ts';

/** The averaged circuit books the heat of the pulsating current to its block, so the parts' own powers do not compare. */
const BOOKED_OTHERWISE = /^p(ser)?\(/;
/** Volts, amperes or watts below which a mean is zero. */
const NOTHING = 1e-12;
const ROUNDING = 1e-9;

/** Each single value of an averaged run beside the switched run's of the same name. */
export function pairUp(averaged: Pick<Run, 'signals'>, switched: Pick<Run, 'signals'>): VerificationRow[] {
  const measured = new Map(switched.signals.map(({ name, values }) => [name, values[0]]));
  return averaged.signals.flatMap(({ name, unit, values: [value] }) => {
    const mean = measured.get(name);
    if (mean === undefined || BOOKED_OTHERWISE.test(name)) return [];
    const row = { signal: name, unit, averaged: value, mean, ripple: measured.get(`pp(${name})`) ?? 0 };
    const hasError = Math.abs(mean) > NOTHING && !name.startsWith('mode(');
    const error = (value - mean) / Math.abs(mean);
    return hasError ? { ...row, error: Math.abs(error) < ROUNDING ? 0 : error } : row;
  });
}
