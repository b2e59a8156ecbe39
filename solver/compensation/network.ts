import { DEGREES_PER_RADIAN } from '../numeric/complex.ts';
import { preferredAround, type Series } from './preferred-values.ts';
import { type Order, responseOf, type Shape } from './shape.ts';

/**
 * Something for each part round an inverting op-amp.
 *
 *                                  ┌────── Cpole ──────┐
 *              ┌─ Rlead ─ Clead ─┐ ├── Rzero ─ Czero ──┤
 *   ─ Rseries ─┴────── Rin ──────┴─┴─ minus       out ─┘
 *
 * A network has Rseries or Rlead, not both. Rseries + Rin is the top of the divider that sets the output.
 */
export interface Network<Each = number> {
  readonly Rin: Each;
  readonly Rseries?: Each;
  readonly Rlead?: Each;
  readonly Clead?: Each;
  readonly Rzero?: Each;
  readonly Czero: Each;
  readonly Cpole?: Each;
}

export type Role = keyof Network;

const TURN = 2 * Math.PI;

export const rolesOf = (network: Network<unknown>): Role[] =>
  (Object.keys(network) as Role[]).filter((role) => network[role] !== undefined);

export function orderOf({ Rseries, Rlead, Clead, Rzero, Cpole }: Network<unknown>): Order {
  return { zeros: [Rzero, Clead].filter(Boolean).length, poles: [Cpole, Rlead ?? Rseries].filter(Boolean).length };
}

/** With an ideal op-amp. The feedback's zero and pole come first. */
export function shapeOf({ Rin, Rseries = 0, Rlead = 0, Clead = 0, Rzero = 0, Czero, Cpole = 0 }: Network): Shape {
  const corners = (...times: number[]): number[] => times.filter(Boolean).map((time) => 1 / (TURN * time));
  return {
    integrator: 1 / (TURN * (Rin + Rseries) * (Czero + Cpole)),
    zeros: corners(Rzero * Czero, (Rin + Rlead) * Clead),
    poles: corners((Rzero * Czero * Cpole) / (Czero + Cpole), (Rlead + (Rin * Rseries) / (Rin + Rseries)) * Clead),
  };
}

/** The values that give a shape of the network's order, whose zeros are all alike, as are its poles. */
export function networkFor(roles: Network<unknown>, resistance: number, { integrator, zeros, poles }: Shape): Network {
  const [zeroTime, poleTime] = [zeros[0], poles[0]].map((hertz) => 1 / (TURN * hertz));
  const share = poleTime / zeroTime;
  const capacitance = 1 / (TURN * integrator * resistance);
  const Czero = roles.Cpole ? capacitance * (1 - share) : capacitance;
  const Rin = roles.Rseries ? resistance * (1 - share) : resistance;
  const Rlead = roles.Rlead ? (Rin * share) / (1 - share) : 0;
  return {
    Rin,
    ...(roles.Rseries ? { Rseries: resistance - Rin } : {}),
    ...(roles.Rlead ? { Rlead } : {}),
    ...(roles.Clead ? { Clead: zeroTime / (Rin + Rlead) } : {}),
    ...(roles.Rzero ? { Rzero: zeroTime / Czero } : {}),
    Czero,
    ...(roles.Cpole ? { Cpole: capacitance - Czero } : {}),
  };
}

/** A divider's top that is split in two must keep its sum, so its larger part is from E96 whatever the series. */
function withRoundedInput(exact: Network, series: Series): Network {
  if (!exact.Rseries) return exact;
  const sum = exact.Rin + exact.Rseries;
  const pairs = preferredAround(exact.Rseries, series, series === 'E24' ? 2 : 6)
    .filter((Rseries) => Rseries < sum)
    .map((Rseries) => ({ Rseries, Rin: preferredAround(sum - Rseries, 'E96')[0] }));
  const miss = ({ Rin, Rseries }: { Rin: number; Rseries: number }): number => Math.abs(Rin + Rseries - sum);
  const [best] = pairs.sort((a, b) => miss(a) - miss(b));
  return { ...exact, ...best };
}

/** Of all the ways to round each value up or down, the one that changes the response at the crossover least. */
export function rounded(exact: Network, series: Series, crossover: number): Network {
  let choices = [withRoundedInput(exact, series)];
  for (const role of rolesOf(exact)) {
    if (role === 'Rin' || role === 'Rseries') continue;
    const values = preferredAround(exact[role] as number, series);
    choices = choices.flatMap((choice) => values.map((value) => ({ ...choice, [role]: value })));
  }
  const wanted = responseOf(shapeOf(exact), crossover);
  const miss = (choice: Network): number => {
    const { gain, boost } = responseOf(shapeOf(choice), crossover);
    return Math.hypot(Math.log(gain / wanted.gain), (2 * (boost - wanted.boost)) / DEGREES_PER_RADIAN);
  };
  return choices.reduce((best, choice) => (miss(choice) < miss(best) ? choice : best));
}
