/** A mistake in a user's value or expression. Whoever knows the part or line turns it into a diagnostic. */
export class ExpressionError extends Error {}

/** Undefined if the attempt meets such a mistake. */
export function ifValid<Value>(attempt: () => Value): Value | undefined {
  try {
    return attempt();
  } catch (thrown) {
    if (thrown instanceof ExpressionError) return undefined;
    throw thrown;
  }
}
