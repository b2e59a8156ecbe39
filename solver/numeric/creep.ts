import type { Dae } from './dae.ts';
import type { Newton } from './newton.ts';

/** In siemens: the ties start stiffer than a closed switch, and end weaker than an open one. */
const [STIFF, SLACK, HOPELESS] = [1e6, 1e-12, 1e15];
const MOST_MOVES = 300;

/**
 * Solves one time step where its solution has folded back, as when a switch opens on its own current. Newton's method
 * circles at such a fold. Here each net is tied to its last voltage, ever more weakly, and so crosses over as it would
 * with a stray capacitance. The nets are the first `netCount` unknowns, and their diagonal entries come first too.
 */
export function creep(dae: Dae, newton: Newton, netCount: number): boolean {
  const { x, lu } = dae;
  const last = x.slice();
  const { relative } = newton;
  // A switch changes over far less voltage than an integrator cares about.
  newton.relative = 1e-10;
  let tie = STIFF;
  newton.aid = () => {
    for (let net = 0; net < netCount; net++) {
      lu.values[net] += tie;
      lu.rhs[net] += tie * (x[net] - last[net]);
    }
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
  newton.aid = undefined;
  const isSolved = newton.solve(20, true) === undefined;
  newton.relative = relative;
  return isSolved;
}
