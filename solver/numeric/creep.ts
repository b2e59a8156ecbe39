import { type Dae, tieNets } from './dae.ts';
import type { Newton } from './newton.ts';

/** In siemens: the ties start stiffer than a closed switch, and end weaker than an open one. */
const [STIFF, SLACK, HOPELESS] = [1e6, 1e-12, 1e15];
const MOST_MOVES = 300;

/**
 * Solves one time step where its solution has folded back, as when a switch opens on its own current. Newton's method
 * circles at such a fold. Here each net is tied to its last voltage, ever more weakly, and so crosses over as it would
 * with a stray capacitance.
 */
export function creep(dae: Dae, newton: Newton): boolean {
  const { x } = dae;
  const last = x.slice();
  const { relative } = newton;
  // A switch changes over far less voltage than an integrator cares about.
  newton.relative = 1e-10;
  let tie = STIFF;
  const { aid } = newton;
  newton.aid = () => {
    aid?.();
    tieNets(dae, tie, last);
  };
  for (let moves = 0; moves < MOST_MOVES && tie > SLACK && tie < HOPELESS; moves++) {
    if (newton.solve(20, false) === undefined) {
      last.set(x);
      tie /= newton.iterations <= 4 ? 8 : 2;
    } else {
      x.set(last);
      tie *= 4;
    }
  }
  newton.aid = aid;
  const isSolved = newton.solve(20, true) === undefined;
  newton.relative = relative;
  return isSolved;
}
