import { type Diagnostic, error, Refusal } from '../circuit/diagnostic.ts';
import type { Prepared } from '../compile/prepare.ts';
import { describeUnknown } from './culprits.ts';
import { amplifiersOf } from './operating-point/amplifiers.ts';
import { type Constraint, nodesetsOf } from './operating-point/constraints.ts';
import { DcSolver } from './operating-point/dc-solver.ts';
import { assessRoot, compareRoots, type OperatingPoint } from './operating-point/objections.ts';
import { newtonFromZero, type Problem, STRATEGIES, type Strategy } from './operating-point/strategies.ts';
import { Sources } from './sources.ts';
import { describeCheck } from './validity.ts';

export type { OperatingPoint };

export interface SearchOptions {
  /** The sources' values; their DC values by default. */
  readonly levels?: Float64Array;
  /** Initial conditions. */
  readonly constraints?: readonly Constraint[];
  /** The point of a circuit with nearly the same values. */
  readonly near?: OperatingPoint;
  readonly strategies?: readonly Strategy[];
}

/** The first root that its strategy accepts, or else the one with the least against it. */
function search(problem: Problem, strategies: readonly Strategy[], isConstrained: boolean): OperatingPoint | undefined {
  const { prepared, solver, amplifiers } = problem;
  let best: OperatingPoint | undefined;
  let isByChance = false;
  for (const strategy of strategies) {
    if (strategy.applies?.(problem) === false) continue;
    prepared.system.x.fill(0);
    if (!strategy.solve(problem)) {
      solver.removeAids();
      continue;
    }
    const root = assessRoot(prepared, isConstrained, amplifiers);
    if (strategy.accepts?.(root, problem) ?? root.objections.length === 0) return root;
    // Of two equal roots the first stays, unless Newton's method merely happened on it.
    const order = best ? compareRoots(root, best) : -1;
    if (order < 0 || (order === 0 && isByChance)) {
      best = root;
      isByChance = strategy === newtonFromZero;
    }
  }
  return best;
}

/** Finds the operating point, and leaves the system at it. Throws a Refusal if there is none. */
export function findOperatingPoint(prepared: Prepared, options: SearchOptions = {}): OperatingPoint {
  const { system, circuit, faultsAtDc } = prepared;
  const { levels = new Sources(prepared).levels('dc'), constraints = [], near, strategies = STRATEGIES } = options;
  if (faultsAtDc.length > 0 && constraints.length === 0) throw new Refusal(...faultsAtDc);
  const solver = new DcSolver(system, levels, constraints);
  const problem = { prepared, solver, near, amplifiers: amplifiersOf(prepared), nodesets: nodesetsOf(prepared) };
  // Linear equations have one root at most, which Newton's method finds in one step.
  const useful = system.isLinear ? strategies.filter((strategy) => strategy === newtonFromZero) : strategies;
  const best = search(problem, useful, constraints.length > 0);
  if (!best && faultsAtDc.length > 0) throw new Refusal(...faultsAtDc);
  if (!best) throw new Refusal(explainFailure(prepared, solver, options.levels !== undefined));
  const impossible = best.raised.filter(({ concern }) => concern === 'impossible');
  if (impossible.length > 0) {
    throw new Refusal(...impossible.map((check) => describeCheck(circuit, check, 'error', 'At the operating point, ')));
  }
  system.x.set(best.x);
  return best;
}

/** Puts the system back at a point that was found for these values. */
export function standAt(prepared: Prepared, point: OperatingPoint): void {
  const { x, clock, history, inputs } = prepared.system;
  x.set(point.x);
  inputs.set(point.inputs);
  clock.fill(0);
  history.fill(0);
}

function explainFailure(prepared: Prepared, { failure }: DcSolver, startsTransient: boolean): Diagnostic {
  const { what, at } = describeUnknown(prepared, failure?.unknown ?? 0);
  const why =
    failure?.reason === 'singular'
      ? `nothing in the circuit sets ${what}. Look for a source or an inductor that is shorted, or a net that nothing loads`
      : `${what} does not settle. The circuit may have none, as with a boost without a load, or a load that asks for more than the source can give`;
  const instead = startsTransient ? ' A transient can start from initial conditions (UIC) instead.' : '';
  return error(`No operating point was found: ${why}.${instead}`, at);
}
