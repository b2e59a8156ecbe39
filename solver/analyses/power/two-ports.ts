import type { Circuit, CircuitPart } from '../../circuit/circuit.ts';
import { DisjointSets } from '../../circuit/disjoint-sets.ts';
import { groupedBy } from '../../circuit/grouped-by.ts';
import { memoised } from '../../circuit/memoised.ts';
import { sensedBy } from '../../circuit/sensing.ts';
import { GROUND } from '../../expression/expr.ts';
import type { Account } from './accounts.ts';
import { wiringOf } from './branches.ts';

// Controlled sources that pass power from one to another, as the E and F of a transformer or of an averaged switch do.

/** Two that only sense each other's voltage are a pair if the lesser power is at least this share of the greater. */
const COMPARABLE = 0.3;

export const isControlledSource = ({ definition }: CircuitPart): boolean =>
  definition.group === 'source' && !definition.waveform;

interface Link {
  readonly sensor: Account;
  readonly sensed: Account;
  readonly byCurrent: boolean;
}

/** Which controlled source senses the voltage at another's terminals, or the current in its branch or next to it. */
const linksOf = memoised((circuit: Circuit): Link[] => {
  const byNet = new Map<string, Account[]>();
  const netsByPart = new Map<string, string[]>();
  const sources: Account[] = [];
  for (const { accounts } of wiringOf(circuit).branches) {
    const nets = [...new Set(accounts.flatMap(({ terminals }) => terminals))].filter((net) => net !== GROUND);
    for (const account of accounts) {
      netsByPart.set(account.name.toLowerCase(), nets);
      if (!account.part || !isControlledSource(account.part)) continue;
      sources.push(account);
      for (const net of nets) if (!byNet.get(net)?.push(account)) byNet.set(net, [account]);
    }
  }
  return sources.flatMap((sensor) => {
    const { nets, currents } = sensedBy(sensor.members[0]);
    // A drawn F or H has the sensed current flow through its last two pins.
    const through = sensor.terminals.slice(2);
    const linksAt = (places: readonly string[], byCurrent: boolean): Link[] =>
      places
        .flatMap((net) => byNet.get(net) ?? [])
        .flatMap((sensed) => (sensed === sensor ? [] : { sensor, sensed, byCurrent }));
    const elsewhere = nets.filter((net) => !sensor.terminals.includes(net));
    const byCurrent = [...through, ...currents.flatMap((part) => netsByPart.get(part) ?? [])];
    return [...linksAt(elsewhere, false), ...linksAt(byCurrent, true)];
  });
});

/** The groups of controlled sources that act as one lossy or lossless network, given each account's mean power. */
export function twoPortsOf(circuit: Circuit, watts: ReadonlyMap<Account, number>): Account[][] {
  const links = linksOf(circuit);
  if (links.length === 0) return [];
  const of = (account: Account): number => watts.get(account) ?? 0;
  const supplied = [...watts.values()].reduce((sum, each) => sum + Math.max(-each, 0), 0);
  const sets = new DisjointSets<Account>();
  const joined = new Set<Account>();
  for (const { sensor, sensed, byCurrent } of links) {
    const [delivered, absorbed] = [-Math.min(of(sensor), of(sensed)), Math.max(of(sensor), of(sensed))];
    // What is absorbed must have come from another source: else the two are simply a supply and its load.
    if (delivered <= 0 || absorbed <= 0 || supplied - delivered < COMPARABLE * absorbed) continue;
    const reflectsCurrent = byCurrent && of(sensor) > 0;
    if (!reflectsCurrent && Math.min(delivered, absorbed) < COMPARABLE * Math.max(delivered, absorbed)) continue;
    sets.join(sensor, sensed);
    joined.add(sensor).add(sensed);
  }
  return [...groupedBy(watts.keys(), (account) => (joined.has(account) ? [sets.find(account)] : [])).values()];
}
