import { groupedBy } from '../../circuit/grouped-by.ts';
import { memoised } from '../../circuit/memoised.ts';
import { GROUND } from '../../expression/expr.ts';
import { currentSource } from '../../parts/independent-sources.ts';
import type { Account } from './accounts.ts';
import { type Branch, isDiode, type Wiring } from './branches.ts';

/** What a watt counts for in the choice of the load, by where it is taken. Across an output it counts in full. */
const WEIGHTS = { inSeries: 0.05, atTheInput: 0.01, inDivider: 0.001 };
/** Shares of the greatest load's score: what is a tie, a load in parallel with it, and the load of another output. */
const SHARES = { tie: 0.8, parallel: 0.1, otherOutput: 0.01 };
/** A source that gives this share of the greatest one's power is an input, and no reference. */
const MAIN_SUPPLY = 0.1;

/** Less than this is a junction's leakage, or rounding. */
const NEGLIGIBLE_WATTS = 1e-12;

/** A load that takes less than this is off. */
const IDLE_WATTS = 1e-3;

/** The parts of one branch that would be the load. */
interface Candidate {
  readonly accounts: readonly Account[];
  readonly port: string;
  readonly score: number;
  /** It lies across a converter's filtered output. */
  readonly isOutput: boolean;
  /** It lies in the way of a current, as a winding or a rectifier does. */
  readonly isInSeries: boolean;
  readonly isAtInput: boolean;
  readonly isDivider: boolean;
}

function canBeLoad(account: Account): boolean {
  if (!account.part) return true;
  const { element, group } = account.part.definition;
  return element === 'resistor' || group === 'source' || group === 'load' || isDiode(account);
}

const isMadeAsLoad = ({ part }: Account): boolean => part?.definition.group === 'load';
const isCalledLoad = memoised(({ name }: Account) => /(?<!pre)load/i.test(name));
const isNamedLoad = ({ accounts }: Candidate): boolean => accounts.some(isCalledLoad);
const possibleLoads = memoised(({ branches }: Wiring) => branches.filter(({ accounts }) => accounts.some(canBeLoad)));

function candidatesIn(wiring: Wiring, watts: ReadonlyMap<Account, number>): Candidate[] {
  const { rails } = wiring;
  const of = (account: Account): number => {
    const own = watts.get(account) ?? 0;
    return Math.abs(own) < NEGLIGIBLE_WATTS ? 0 : own;
  };
  const greatest = [...watts.values()].reduce((most, each) => Math.max(most, -each), 0);
  const supplies = [...watts.keys()].filter((each) => of(each) < -MAIN_SUPPLY * greatest);
  const inputs = new Set(supplies.flatMap(({ terminals }) => terminals.map((net) => rails.find(net))));
  inputs.delete(GROUND);

  function candidate(accounts: readonly Account[], ends: readonly string[], branch: Branch): Candidate[] {
    const absorbing = accounts.filter((each) => watts.has(each) && canBeLoad(each) && of(each) >= 0);
    const [first] = absorbing.sort((a, b) => of(b) - of(a));
    // A source that does nothing is an ammeter, or sets a signal.
    const isIdle = (each: Account): boolean => of(each) === 0 && each.part?.definition.group === 'source';
    if (!first || (isIdle(first) && !isCalledLoad(first))) return [];
    // The load is the part that takes most, with its like in a string. A sense resistor in the string is a loss.
    const string = absorbing.filter(
      (each) => each.part?.definition === first.part?.definition && 2 * of(each) >= of(first),
    );
    const isAtInput = ends.some((net) => inputs.has(rails.find(net)));
    const isShunt = ends.length === 2 && ends.includes(GROUND) && !branch.hasInductor && !isDiode(first);
    const isInSeries = branch.hasCapacitor || !(isShunt || branch.isFiltered);
    const weight =
      (isInSeries ? WEIGHTS.inSeries : 1) *
      (isAtInput ? WEIGHTS.atTheInput : 1) *
      (branch.isDivider ? WEIGHTS.inDivider : 1);
    const score = weight * string.reduce((sum, each) => sum + of(each), 0);
    const isOutput = branch.isFiltered && !isAtInput;
    return [
      {
        accounts: string,
        port: ends === branch.ends ? branch.port : ends.toSorted().join(' '),
        score,
        isOutput,
        isInSeries,
        isAtInput,
        isDivider: branch.isDivider,
      },
    ];
  }

  return possibleLoads(wiring).flatMap((branch) => {
    if (branch.accounts.length === 1 || !branch.accounts.some((each) => supplies.includes(each)))
      return candidate(branch.accounts, branch.ends, branch);
    // In one loop with its supply, each part stands for itself.
    const alone = { ...branch, hasInductor: false, hasCapacitor: false, isFiltered: false, isDivider: false };
    return branch.accounts.flatMap((account) => candidate([account], account.terminals, alone));
  });
}

/** Of parallel branches: those called a load if one of them takes about the most, else all that take a good share. */
function loadsAmong(parallel: readonly Candidate[]): Candidate[] {
  const [{ score }] = parallel;
  const named = parallel.filter(isNamedLoad);
  if (named.length > 0 && named[0].score >= SHARES.tie * score) return named;
  return parallel.filter((each, k) => k === 0 || (each.score > 0 && each.score >= SHARES.parallel * score));
}

/**
 * The accounts whose power is the output, given the mean power of each one that could be.
 * They are those that take the most across each output, the parts that are made as loads, and sinks of current.
 */
export function guessLoads(wiring: Wiring, watts: ReadonlyMap<Account, number>): Account[] {
  const all = candidatesIn(wiring, watts).sort((a, b) => b.score - a.score);
  // With an output to feed, no winding is the load, however much it burns.
  const shunts = all.some(({ isOutput }) => isOutput) ? all.filter(({ isInSeries }) => !isInSeries) : all;
  // Nor is the feedback divider, when the load is turned down to nothing.
  const hasIdleLoad = shunts.some((each) => each.isOutput && isNamedLoad(each) && each.score < IDLE_WATTS);
  const ranked = hasIdleLoad ? shunts.filter((each) => !each.isDivider || isNamedLoad(each)) : shunts;
  if (all.length < 2)
    return [...watts.keys()].filter((account) => all[0]?.accounts.includes(account) || isMadeAsLoad(account));
  const leader = ranked.find((each) => isNamedLoad(each) && each.score >= SHARES.tie * ranked[0].score) ?? ranked[0];
  const isOtherOutput = (each: Candidate): boolean =>
    each.isOutput && each.score > SHARES.otherOutput * leader.score && !each.accounts.every(isDiode);
  const isAlsoNamed = (each: Candidate): boolean => isNamedLoad(leader) && isNamedLoad(each) && !each.isInSeries;
  const isSink = ({ accounts: [{ part }], isAtInput }: Candidate): boolean =>
    part?.definition === currentSource && (leader.isAtInput || !isAtInput);
  const ports = new Set([leader, ...ranked.filter(isOtherOutput)].map(({ port }) => port));
  const byPort = groupedBy(ranked, ({ port }) => [port]);
  const found = [...ports].flatMap((port) => {
    const parallel = byPort.get(port) ?? [];
    // A resistor that is called a load stays one beside a sink, which is often only a step on top of it.
    const beside = parallel.find((each) => !isSink(each) && !each.accounts.some(isMadeAsLoad));
    return [...loadsAmong(parallel), ...(beside && isNamedLoad(beside) ? [beside] : [])];
  });
  const loads = new Set(
    [...found, ...ranked.filter(isAlsoNamed), ...all.filter(isSink)].flatMap(({ accounts }) => accounts),
  );
  return [...watts.keys()].filter((account) => loads.has(account) || isMadeAsLoad(account));
}
