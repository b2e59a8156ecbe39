// Radau IIA with three stages: a step is the cubic that starts at the last solution and meets the equations at three
// nodes. It is of order 5, L-stable, and algebraically stable, so that a passive circuit cannot gain energy.

const ROOT_6 = Math.sqrt(6);
/** Where in a step the stages lie, and their weights in an integral over it. */
export const NODES = Float64Array.of((4 - ROOT_6) / 10, (4 + ROOT_6) / 10, 1);
export const WEIGHTS = Float64Array.of((16 - ROOT_6) / 36, (16 + ROOT_6) / 36, 1 / 9);

/** The cubic at θ is y0 + Σ out[j]·(y[j] − y0), and its slope in θ is Σ out[3 + j]·(y[j] − y0). */
export function cubicWeights(theta: number, out: Float64Array): Float64Array {
  for (let j = 0; j < 3; j++) {
    const a = NODES[(j + 1) % 3];
    const b = NODES[(j + 2) % 3];
    const scale = 1 / (NODES[j] * (NODES[j] - a) * (NODES[j] - b));
    out[j] = theta * (theta - a) * (theta - b) * scale;
    out[3 + j] = ((theta - a) * (theta - b) + theta * (2 * theta - a - b)) * scale;
  }
  return out;
}

/** By rows: the rate at stage i is Σ rule[i][j]·(s[j] − s0)/h. */
export const RADAU_RATES = Float64Array.from(
  [...NODES].flatMap((node) => [...cubicWeights(node, new Float64Array(6)).slice(3)]),
);
/** One backward Euler step in the same form, at each stage alike. */
export const EULER_RATES = Float64Array.of(1, 0, 0, 0, 1, 0, 0, 0, 1);

/** A single implicit stage that is most like the whole step has the rate gain·(s − s0)/h. */
export const TYPICAL_GAIN = 3.64;
