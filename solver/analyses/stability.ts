import { type Diagnostic, note, warning } from '../circuit/diagnostic.ts';
import type { Linearisation } from '../compile/linearisation.ts';
import type { Prepared } from '../compile/prepare.ts';
import { formatQuantity } from '../expression/format.ts';
import { type Complex, magnitude } from '../numeric/complex.ts';
import { DensePencil } from '../numeric/dense-pencil.ts';
import { cautionAbout } from './op.ts';
import type { OperatingPoint } from './operating-point.ts';
import { entriesOf, isSurelyStable, MOST_UNKNOWNS_IN_PASSING, rootsOf } from './pencil-roots.ts';

const MOST_POLES = 60;
/** A pole this near to the imaginary axis, beside its size, belongs to a lossless resonance. */
const UNDAMPED = 1e-7;
/** A pole is far below a band if it is this many times slower than the band's lower end. */
const FAR_BELOW = 10;

export interface Stability {
  /** Undefined where the circuit is too large to find its poles in passing. */
  readonly isStable: boolean | undefined;
  /** Why a small-signal plot would mislead. */
  readonly caution: string | undefined;
  /** What the poles tell that the operating point has not. */
  readonly remark?: Diagnostic;
}

export const isInRightHalfPlane = (root: Complex): boolean => root.re > UNDAMPED * magnitude(root);
export const hertzOf = (root: Complex): string => formatQuantity(magnitude(root) / (2 * Math.PI), 'Hz', 3);

function describe(pole: Complex): string {
  const doubling = formatQuantity(Math.LN2 / pole.re, 's', 2);
  return pole.im === 0
    ? `a pole at ${hertzOf(pole)} lies in the right half-plane, and a disturbance doubles every ${doubling}`
    : `two poles at ${hertzOf(pole)} lie in the right half-plane, and their oscillation doubles every ${doubling}`;
}

/** Passive parts and independent sources cannot be unstable, unless a value is negative. */
function isPassive({ circuit, parts }: Prepared): boolean {
  return circuit.parts.every(
    ({ definition }, k) => definition.waveform || (definition.element && !(parts[k].numbers.R < 0)),
  );
}

/** The poles in rad/s that could be unstable: none where that is quickly shown. Undefined for a large circuit. */
export function polesInPassing(prepared: Prepared, linear: Linearisation): Complex[] | undefined {
  const { system } = prepared;
  const size = system.x.length;
  if (isPassive(prepared)) return [];
  if (size > MOST_UNKNOWNS_IN_PASSING) return undefined;
  const pencil = system.extra('dense pencil', () => new DensePencil(size));
  return isSurelyStable(pencil, entriesOf(linear)) ? [] : rootsOf(size, entriesOf(linear), MOST_POLES);
}

/**
 * Judges an operating point by its poles.
 * One far below `lowestHertz` is only noted: a loop that is opened by a huge L and C has such poles.
 */
export function stabilityOf(
  prepared: Prepared,
  point: OperatingPoint,
  poles: readonly Complex[] | undefined,
  lowestHertz = 0,
): Stability {
  const known = cautionAbout(prepared, point);
  const unstable = poles?.filter(isInRightHalfPlane).sort((a, b) => b.re - a.re) ?? [];
  if (unstable.length === 0) return { isStable: point.runsAway ? false : poles && true, caution: known };
  const inBand = unstable.find((pole) => FAR_BELOW * magnitude(pole) > 2 * Math.PI * lowestHertz);
  const isSaturated = point.raised.some(({ concern }) => concern === 'saturated');
  if (!inBand) {
    const cause = 'A loop that is opened by a very large L and C does this, and its response is still right.';
    const remark = note(`Far below the analysed band, ${describe(unstable[0])}. ${cause}`);
    return { isStable: false, caution: isSaturated ? known : undefined, remark };
  }
  if (point.runsAway) return { isStable: false, caution: known };
  const message = `The operating point is unstable: ${describe(inBand)}.`;
  return { isStable: false, caution: known ? `${known} ${message}` : message, remark: warning(message) };
}
