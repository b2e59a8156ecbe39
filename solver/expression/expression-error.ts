/** A mistake in a user's value or expression. Whoever knows the part or line turns it into a diagnostic. */
export class ExpressionError extends Error {}
