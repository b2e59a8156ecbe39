import { type Circuit, type CircuitPart, topLevelName } from '../circuit/circuit.ts';
import { Names } from '../circuit/targets.ts';
import type { Prepared } from '../compile/prepare.ts';
import type { Share } from '../compile/surroundings.ts';
import type { PowerBalance, PowerItem, Signal } from './result.ts';

export const POWER_SIGNALS = ['pin', 'pout', 'ploss', 'efficiency'];

/** A top-level part, or a subcircuit as a whole, with the power that it absorbs. */
interface Account {
  readonly name: string;
  /** Absent for a subcircuit. */
  readonly part: CircuitPart | undefined;
  readonly watts: Float64Array;
  readonly mean: number;
}

interface Roles {
  readonly sources: Account[];
  readonly loads: Account[];
  readonly others: Account[];
}

const canSupply = ({ part }: Account): boolean =>
  !part || ['source', 'signal', 'control'].includes(part.definition.group);
const stores = ({ part }: Account): boolean => ['inductor', 'capacitor'].includes(part?.definition.element ?? '');

/** The user's choice, else what is called a load, else the resistor, source or subcircuit that absorbs most; and any sink. */
function guessLoads(circuit: Circuit, accounts: readonly Account[]): Account[] {
  const chosen = new Set(circuit.loads?.map((name) => name.toLowerCase()));
  const named = accounts.filter(({ name }) => chosen.has(name.toLowerCase()));
  if (named.length > 0) return named;
  const candidates = accounts.filter(
    ({ part }) => !part || part.definition.element === 'resistor' || ['source', 'load'].includes(part.definition.group),
  );
  const evident = candidates.filter(({ name, part }) => /load/i.test(name) || part?.definition.group === 'load');
  // A source of current that absorbs power stands for a load, never for a loss.
  const sinks = candidates.filter((each) => each.part?.definition.type === 'current-source' && each.mean > 0);
  return [...(evident.length > 0 ? evident : likeliestLoad(candidates)), ...sinks];
}

function likeliestLoad(candidates: readonly Account[]): Account[] {
  // A resistor that carries the load's current on its way, such as a winding's, does not end at ground.
  const isGrounded = ({ part }: Account): number => Number(part?.nets.includes('0') && !part.definition.waveform);
  const absorbing = candidates.filter(({ mean }) => mean > 0).sort((a, b) => b.mean - a.mean);
  const rivals = absorbing.filter(({ mean }) => mean > 0.05 * absorbing[0].mean);
  const first =
    absorbing[0]?.part?.definition.group === 'source' ? absorbing[0] : (rivals.find(isGrounded) ?? absorbing[0]);
  return first ? [first] : [];
}

function assignRoles(circuit: Circuit, signals: ReadonlyMap<string, Float64Array>): Roles {
  const parts = new Map(circuit.parts.map((part) => [topLevelName(part), part.path ? undefined : part]));
  const accounts: Account[] = [];
  for (const [name, part] of parts) {
    const watts = signals.get(`p(${name.toLowerCase()})`);
    if (watts) accounts.push({ name, part, watts, mean: watts.reduce((a, b) => a + b, 0) / watts.length });
  }
  const loads = new Set(guessLoads(circuit, accounts));
  const roles: Roles = { sources: [], loads: [...loads], others: [] };
  for (const account of accounts) {
    if (!loads.has(account)) roles[canSupply(account) && account.mean < 0 ? 'sources' : 'others'].push(account);
  }
  return roles;
}

const byName = (signals: readonly Signal[]) => new Map(signals.map(({ name, values }) => [name, values]));

/**
 * `pin`, `pout`, `ploss` and `efficiency`, from the parts' `p( )`.
 * Energy that is being stored is neither loss nor output, so the efficiency is pout/(pout + ploss).
 */
export function powerSignals(circuit: Circuit, signals: readonly Signal[]): Signal[] {
  const columns = byName(signals);
  const { sources, loads, others } = assignRoles(circuit, columns);
  if (sources.length === 0 && loads.length === 0) return [];
  const total = (terms: readonly (Float64Array | undefined)[], sign = 1): Float64Array => {
    const sum = new Float64Array(signals[0].values.length);
    for (const term of terms) if (term) for (let k = 0; k < sum.length; k++) sum[k] += sign * term[k];
    return sum;
  };
  const input = total(
    sources.map(({ watts }) => watts),
    -1,
  );
  const output = total(loads.map(({ watts }) => watts));
  const lost = total(
    others.map((each) => (stores(each) ? columns.get(`pser(${each.name.toLowerCase()})`) : each.watts)),
  );
  const efficiency = output.map((watts, k) => (watts + lost[k] > 1e-15 ? (100 * watts) / (watts + lost[k]) : 0));
  return [input, output, lost, efficiency].map((values, k) => ({
    name: POWER_SIGNALS[k],
    unit: k < 3 ? 'W' : '%',
    values,
  }));
}

/** Where the power goes at an operating point, whose signals these are. A subcircuit's losses are listed by part. */
export function powerBalance(prepared: Prepared, signals: readonly Signal[]): PowerBalance {
  const { circuit, system, findings } = prepared;
  const columns = byName(signals);
  const roles = assignRoles(circuit, columns);
  const read = (name: string, part: CircuitPart): number =>
    columns.get(`${name}(${part.name.toLowerCase()})`)?.[0] ?? 0;
  const names = Names.of(circuit);
  // A parasitic's loss is booked to its host, whose p( ) includes it.
  const hostOf = (part: CircuitPart): CircuitPart => names.part(part.path?.at(-1) ?? part.name) ?? part;
  const items = (accounts: readonly Account[], sign: number): PowerItem[] =>
    accounts.map(({ name, mean }) => ({ part: name, watts: sign * mean }));
  const booked = (shares: readonly Share[], ampsSquared: number, detail: string): PowerItem[] =>
    shares.map(({ part, ohms }) => ({ part: hostOf(circuit.parts[part]).name, detail, watts: ohms * ampsSquared }));

  const losses: PowerItem[] = [];
  const rippleEstimate: PowerItem[] = [];
  const lossy = new Set(roles.others.map(({ name }) => name));
  for (const [index, part] of circuit.parts.entries()) {
    if (!lossy.has(topLevelName(part)) || hostOf(part) !== part) continue;
    const { name } = part;
    const finding = findings.get(index);
    if (!finding) {
      losses.push({ part: name, watts: read('p', part) });
      continue;
    }
    for (const statement of system.layout.instances[index].template.model) {
      if (statement.kind !== 'readout' || !statement.lossIn) continue;
      const watts = read(statement.name, part);
      const shares = statement.lossIn === 'surroundings' && watts !== 0 ? finding.pulsatingShares() : [];
      const ohms = shares.reduce((sum, share) => sum + share.ohms, 0);
      if (ohms > 0) losses.push(...booked(shares, watts / ohms, 'pulsating current'));
      else losses.push({ part: name, detail: statement.help.replace(/^./, (first) => first.toLowerCase()), watts });
    }
    const ripple = part.definition.commutation?.ripple;
    if (!ripple) continue;
    rippleEstimate.push(
      { part: name, detail: 'ripple', watts: read(ripple.ownLoss, part) },
      ...booked(finding.rippleShares(read(ripple.duty, part)), read(ripple.rms, part) ** 2, 'ripple'),
    );
  }
  const [sources, loads] = [items(roles.sources, -1), items(roles.loads, 1)];
  const sum = (list: readonly PowerItem[]): number => list.reduce((total, { watts }) => total + watts, 0);
  const negligible = 1e-10 * Math.abs(sum(sources));
  return {
    input: sum(sources),
    output: sum(loads),
    sources: merged(sources, negligible),
    loads,
    losses: merged(losses, negligible),
    rippleEstimate: merged(rippleEstimate, negligible),
  };
}

/** One item for each part and detail, the largest first. */
function merged(items: readonly PowerItem[], negligible: number): PowerItem[] {
  const totals = new Map<string, PowerItem>();
  for (const item of items) {
    const key = `${item.part} ${item.detail}`;
    totals.set(key, { ...item, watts: item.watts + (totals.get(key)?.watts ?? 0) });
  }
  return [...totals.values()].filter(({ watts }) => Math.abs(watts) > negligible).sort((a, b) => b.watts - a.watts);
}
