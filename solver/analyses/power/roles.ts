import type { Circuit } from '../../circuit/circuit.ts';
import { type Account, accountsOf } from './accounts.ts';
import { wiringOf } from './branches.ts';
import { guessLoads } from './loads.ts';
import { twoPortsOf } from './two-ports.ts';

/** One account, or the controlled sources of a two-port, with the mean power that it consumes. */
export interface Entry {
  readonly accounts: readonly Account[];
  readonly watts: number;
}

export interface Roles {
  readonly sources: readonly Entry[];
  readonly loads: readonly Entry[];
  readonly losses: readonly Entry[];
}

const canSupply = ({ part }: Account): boolean =>
  !part || ['source', 'signal', 'control'].includes(part.definition.group);

/** Sorts a circuit's parts by what they do, given the mean of each signal. What only computes a signal has no role. */
export function assignRoles(circuit: Circuit, meanOf: (signal: string) => number): Roles {
  const watts = new Map<Account, number>();
  for (const account of accountsOf(circuit)) {
    watts.set(
      account,
      account.consumed.reduce((sum, [signal, sign]) => sum + sign * meanOf(signal), 0),
    );
  }
  const entry = (accounts: readonly Account[]): Entry => ({
    accounts,
    watts: accounts.reduce((sum, account) => sum + (watts.get(account) ?? 0), 0),
  });
  const names = new Set(circuit.loads?.map((name) => name.toLowerCase()));
  const chosen = [...watts.keys()].filter(({ name }) => names.has(name.toLowerCase()));
  const wiring = wiringOf(circuit);
  const twoPorts = twoPortsOf(circuit, watts)
    .map((group) => group.filter((account) => !chosen.includes(account)))
    .filter((group) => group.length > 0)
    .map(entry);
  const paired = new Set(twoPorts.flatMap(({ accounts }) => accounts));
  for (const island of wiring.signalIslands) {
    if (island.some((account) => paired.has(account) || chosen.includes(account))) continue;
    for (const account of island) watts.delete(account);
  }
  for (const account of paired) watts.delete(account);

  const loads = new Set(chosen.length > 0 ? chosen : guessLoads(wiring, watts));
  const others = [...watts.keys()].filter((account) => !loads.has(account)).map((account) => entry([account]));
  const supplies = ({ accounts, watts }: Entry): boolean => watts < 0 && canSupply(accounts[0]);
  const rest = [...others, ...twoPorts];
  return {
    sources: rest.filter(supplies),
    loads: [...loads].map((account) => entry([account])),
    losses: rest.filter((each) => !supplies(each)),
  };
}
