import type { Circuit } from '../../circuit/circuit.ts';
import { memoised } from '../../circuit/memoised.ts';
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

const chosenLoads = memoised((circuit: Circuit) => {
  const names = new Set(circuit.loads?.map((name) => name.toLowerCase()));
  return accountsOf(circuit).filter(({ name }) => names.has(name.toLowerCase()));
});

/** Sorts a circuit's parts by what they do, given the mean of each signal. What only computes a signal has no role. */
export function assignRoles(circuit: Circuit, meanOf: (signal: string) => number): Roles {
  const watts = new Map<Account, number>();
  for (const account of accountsOf(circuit)) {
    let sum = 0;
    for (const { 0: signal, 1: sign } of account.consumed) sum += sign * meanOf(signal);
    watts.set(account, sum);
  }
  const [chosen, wiring] = [chosenLoads(circuit), wiringOf(circuit)];
  const roles: Record<keyof Roles, Entry[]> = { sources: [], loads: [], losses: [] };
  const book = (entry: Entry) =>
    roles[entry.watts < 0 && canSupply(entry.accounts[0]) ? 'sources' : 'losses'].push(entry);
  for (const group of twoPortsOf(circuit, watts)) {
    const accounts = group.filter((account) => !chosen.includes(account));
    if (accounts.length > 0)
      book({ accounts, watts: accounts.reduce((sum, account) => sum + (watts.get(account) ?? 0), 0) });
    for (const account of accounts) watts.delete(account);
  }
  for (const island of wiring.signalIslands) {
    // One with a side of a two-port, or with the user's load, does carry power.
    if (island.some((account) => !watts.has(account) || chosen.includes(account))) continue;
    for (const account of island) watts.delete(account);
  }
  const loads = new Set(chosen.length > 0 ? chosen : guessLoads(wiring, watts));
  watts.forEach((own, account) => {
    const entry = { accounts: [account], watts: own };
    if (loads.has(account)) roles.loads.push(entry);
    else book(entry);
  });
  return roles;
}
