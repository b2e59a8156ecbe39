/** Powers of volt, ampere and second. */
type Dimension = readonly [number, number, number];

const DIMENSIONS: ReadonlyMap<string, Dimension> = new Map([
  ['', [0, 0, 0]],
  ['V', [1, 0, 0]],
  ['A', [0, 1, 0]],
  ['s', [0, 0, 1]],
  ['W', [1, 1, 0]],
  ['Ω', [1, -1, 0]],
  ['S', [-1, 1, 0]],
  ['Hz', [0, 0, -1]],
  ['J', [1, 1, 1]],
  ['C', [0, 1, 1]],
  ['H', [1, -1, 1]],
  ['F', [-1, 1, 1]],
  ['V·s', [1, 0, 1]],
  ['V/s', [1, 0, -1]],
  ['A/s', [0, 1, -1]],
]);

/** A unit that has no name here, such as V², keeps its dimension but is shown as none. */
export interface Unit {
  readonly symbol: string;
  /** Absent for %, dB, degrees and whatever else only scales and adds. */
  readonly dimension?: Dimension;
}

export const unitNamed = (symbol: string): Unit => ({ symbol, dimension: DIMENSIONS.get(symbol) });

export const NO_UNIT = unitNamed('');
const UNKNOWN: Unit = { symbol: '' };

const isPlain = (unit: Unit): boolean => unit.dimension?.every((power) => power === 0) ?? false;

function unitOf(dimension: Dimension): Unit {
  const [symbol = ''] = [...DIMENSIONS].find(([, known]) => known.every((power, k) => power === dimension[k])) ?? [];
  return { symbol, dimension };
}

/** The unit of a·bⁿ. */
export function product(a: Unit, b: Unit, n = 1): Unit {
  if (isPlain(b)) return a;
  if (isPlain(a) && n === 1) return b;
  if (!a.dimension || !b.dimension) return UNKNOWN;
  const [left, right] = [a.dimension, b.dimension];
  return unitOf([left[0] + n * right[0], left[1] + n * right[1], left[2] + n * right[2]]);
}

/** The unit of a sum. A plain number takes the unit of what it is added to. */
export function common(units: readonly Unit[]): Unit {
  const [first = NO_UNIT, ...others] = units.filter((unit) => !isPlain(unit));
  const alike = others.every((unit) => unit.symbol === first.symbol && `${unit.dimension}` === `${first.dimension}`);
  return alike ? first : UNKNOWN;
}
