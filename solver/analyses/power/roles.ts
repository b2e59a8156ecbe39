import type { Circuit } from '../../circuit/circuit.ts';
import { memoised } from '../../circuit/memoised.ts';
import { type Account, accountsOf, signalOf } from './accounts.ts';
import { isDiode, wiringOf } from './branches.ts';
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
  /** The loads that may be losses, and the losses that may be loads. */
  readonly doubtful: readonly Account[];
  /** The independent sources that deliver power, but only to what computes a signal. */
  readonly leftOut: readonly Entry[];
}

const currentOf = ({ name }: Account): string => signalOf('i', name);

/** The signals whose means `assignRoles` asks for. */
export const bookedSignals = memoised((circuit: Circuit): ReadonlySet<string> => {
  const accounts = accountsOf(circuit);
  const powers = accounts.flatMap(({ consumed }) => consumed.map(([signal]) => signal));
  return new Set([...powers, ...accounts.filter(isDiode).map(currentOf)]);
});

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
  const roles: Record<Exclude<keyof Roles, 'doubtful'>, Entry[]> = { sources: [], loads: [], losses: [], leftOut: [] };
  const book = (entry: Entry) =>
    roles[entry.watts < 0 && canSupply(entry.accounts[0]) ? 'sources' : 'losses'].push(entry);
  for (const group of twoPortsOf(circuit, watts)) {
    const accounts = group.filter((account) => !chosen.includes(account));
    if (accounts.length > 0)
      book({ accounts, watts: accounts.reduce((sum, account) => sum + (watts.get(account) ?? 0), 0) });
    for (const account of accounts) watts.delete(account);
  }
  const takeOut = (island: readonly Account[]): Entry[] => {
    // One with a side of a two-port, or with the user's load, is part of the power path.
    if (island.some((account) => !watts.has(account) || chosen.includes(account))) return [];
    const entries = island.map((account) => ({ accounts: [account], watts: watts.get(account) ?? 0 }));
    for (const account of island) watts.delete(account);
    return entries;
  };
  for (const entry of wiring.biasIslands.flatMap(takeOut)) book(entry);
  for (const entry of wiring.signalIslands.flatMap(takeOut))
    if (entry.watts < 0 && entry.accounts[0].part?.definition.waveform) roles.leftOut.push(entry);
  const guess =
    chosen.length > 0
      ? { loads: chosen, doubtful: [] }
      : guessLoads(wiring, watts, (diode) => meanOf(currentOf(diode)));
  const loads = new Set(guess.loads);
  watts.forEach((own, account) => {
    const entry = { accounts: [account], watts: own };
    if (loads.has(account)) roles.loads.push(entry);
    else book(entry);
  });
  return { ...roles, doubtful: guess.doubtful };
}
