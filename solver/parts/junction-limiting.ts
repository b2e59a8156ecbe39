/** In amperes. Below this a junction is off, and one of Newton's steps may bring it up to here at once. */
export const KNEE_CURRENT = 5e-5;
/** In units of N·kT/q: how far a junction goes down when a step asks for less than no current. */
const DESCENT = 5;

/**
 * Newton limiting for i = saturation·exp(v/thermal). A conducting junction goes to the voltage at which it carries the
 * current that the step predicted. That is exact where the circuit sets the current, as an inductor does.
 */
export function junctionLimiter(saturation: number, thermal: number): (last: number, proposed: number) => number {
  const knee = thermal * Math.log(KNEE_CURRENT / saturation);
  return (last, proposed) => {
    if (last <= knee) return proposed > knee ? knee + thermal * Math.log1p((proposed - knee) / thermal) : proposed;
    const growth = 1 + (proposed - last) / thermal;
    return growth > Math.exp(-DESCENT)
      ? last + thermal * Math.log(growth)
      : Math.min(proposed, last - DESCENT * thermal);
  };
}
