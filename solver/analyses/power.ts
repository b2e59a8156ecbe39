import type { Circuit } from '../circuit/circuit.ts';
import { listed } from '../circuit/diagnostic.ts';
import type { Selection } from '../compile/observer.ts';
import type { Account } from './power/accounts.ts';
import { assignRoles, bookedSignals, type Entry, type Roles } from './power/roles.ts';
import type { Signal } from './result.ts';

export { powerBalance } from './power/balance.ts';

export const POWER_SIGNALS = ['pin', 'pout', 'ploss', 'efficiency'];

/** A source that gives less than this share of the input, such as a reference, is counted but not named. */
const NAMED_SHARE = 1e-3;

/** A supply that is left out is mentioned if it gives this share of the input. */
const MENTIONED_SHARE = 1e-2;

/** In words, what the circuit leaves open about the roles. Empty if it is nothing. */
function doubtAbout({ loads, doubtful, leftOut }: Roles, supplied: number): string {
  const isLoad = (account: Account): boolean => loads.some(({ accounts }) => accounts.includes(account));
  const supplies = leftOut
    .filter(({ watts }) => -watts >= MENTIONED_SHARE * supplied)
    .flatMap(({ accounts }) => accounts);
  const sentence = (accounts: readonly Account[], rest: string): string[] =>
    accounts.length > 0 ? [`The power of ${listed(accounts.map(({ name }) => name))} ${rest}.`] : [];
  return [
    ...sentence(doubtful.filter(isLoad), 'counts as output, but may be a loss'),
    ...sentence(
      doubtful.filter((account) => !isLoad(account)),
      'counts as a loss, but may be output',
    ),
    ...sentence(supplies, 'is left out, as it seems only to make a signal'),
  ].join(' ');
}

/** The selection, with the signals that `powerSignals` needs. */
export function withPowers(circuit: Circuit, selection: Selection): Selection {
  const booked = bookedSignals(circuit);
  const isShown = (name: string): boolean => selection.includes(name) && !!selection.includesInner?.(name);
  return {
    // Circuits of one structure share their observers, and differ in what is booked only by the user's loads.
    key: `${selection.key}\npowers ${circuit.loads ?? ''}`,
    includes: (name) => booked.has(name) || selection.includes(name),
    includesInner: (name) => booked.has(name) || isShown(name),
  };
}

/** Over time each step counts by its length. The points of a sweep count alike. */
function meanOf(values: Float64Array, time: Float64Array | undefined): number {
  const span = time ? time[time.length - 1] - time[0] : 0;
  let sum = 0;
  if (!time || !(span > 0)) {
    for (let k = 0; k < values.length; k++) sum += values[k];
    return sum / values.length;
  }
  for (let k = 1; k < values.length; k++) sum += (values[k - 1] + values[k]) * (time[k] - time[k - 1]);
  return sum / (2 * span);
}

/** Whether a power flows the other way at some points, by more than rounding. */
function reverses(input: Float64Array): boolean {
  const most = input.reduce((greatest, watts) => Math.max(greatest, watts), 0);
  return input.some((watts) => watts < -NAMED_SHARE * most);
}

/** For a sweep in which source and load change places: each point has its own. */
function pointByPoint(circuit: Circuit, signals: readonly Signal[]): Signal[] {
  const booked = signals.filter(({ name }) => bookedSignals(circuit).has(name));
  const points = Array.from(signals[0].values, (_, k) =>
    powerSignals(
      circuit,
      booked.map((signal) => ({ ...signal, values: signal.values.subarray(k, k + 1) })),
    ),
  );
  const everTaken = (role: 'sources' | 'loads') => [
    ...new Set(points.flatMap(([first]) => first?.roles?.[role] ?? [])),
  ];
  const roles = { sources: everTaken('sources'), loads: everTaken('loads') };
  return (points.find((point) => point.length > 0) ?? []).map((signal, column) => ({
    ...signal,
    values: Float64Array.from(points, (point) => point[column]?.values[0] ?? 0),
    roles,
  }));
}

/**
 * `pin`, `pout`, `ploss` and `efficiency`, from signals that were selected `withPowers`. `time` is their axis, if that
 * is time. Energy that is being stored is neither loss nor output, so the efficiency is pout/(pout + ploss).
 */
export function powerSignals(circuit: Circuit, signals: readonly Signal[], time?: Float64Array): Signal[] {
  const columns = new Map(signals.map(({ name, values }) => [name, values]));
  const assigned = assignRoles(circuit, (signal) => {
    const values = columns.get(signal);
    return values ? meanOf(values, time) : 0;
  });
  const { sources, loads, losses } = assigned;
  if (sources.length === 0 && loads.length === 0) return [];
  const total = (entries: readonly Entry[], direction: number): Float64Array => {
    const sum = new Float64Array(signals[0].values.length);
    for (const { accounts } of entries) {
      for (const { consumed } of accounts) {
        for (const { 0: signal, 1: sign } of consumed) {
          const values = columns.get(signal);
          if (values) for (let k = 0; k < sum.length; k++) sum[k] += direction * sign * values[k];
        }
      }
    }
    return sum;
  };
  const [input, output, lost] = [total(sources, -1), total(loads, 1), total(losses, 1)];
  if (!time && input.length > 1 && (reverses(input) || reverses(output))) return pointByPoint(circuit, signals);
  const spent = output.map((watts, k) => watts + lost[k]);
  const efficiency = output.map((watts, k) => (spent[k] > 1e-15 ? (100 * watts) / spent[k] : 0));
  const supplied = sources.reduce((sum, { watts }) => sum - watts, 0);
  const namesOf = (entries: readonly Entry[]) => entries.flatMap(({ accounts }) => accounts.map(({ name }) => name));
  const doubt = doubtAbout(assigned, supplied);
  const roles = {
    sources: namesOf(sources.filter(({ watts }) => -watts >= NAMED_SHARE * supplied)),
    loads: namesOf(loads),
    ...(doubt && { doubt }),
  };
  return [
    { name: 'pin', unit: 'W', values: input, roles },
    { name: 'pout', unit: 'W', values: output, roles },
    { name: 'ploss', unit: 'W', values: lost, roles },
    {
      name: 'efficiency',
      unit: '%',
      values: efficiency,
      roles,
      ...(time && { ratio: { part: output, whole: spent } }),
    },
  ];
}
