import type { Expr } from './expr.ts';
import { ExpressionError } from './expression-error.ts';
import { BUILTINS } from './functions.ts';

/** The value of an expression of parameters. `lookup` gets each name as spelled. Throws ExpressionError. */
export function evaluate(expr: Expr, lookup: (name: string) => number | undefined = () => undefined): number {
  switch (expr.kind) {
    case 'number':
      return expr.value;
    case 'name': {
      const value = lookup(expr.name) ?? (expr.name.toLowerCase() === 'pi' ? Math.PI : undefined);
      if (value === undefined) throw new ExpressionError(`there is no parameter "${expr.name}"`);
      return value;
    }
    case 'call': {
      const builtin = BUILTINS.get(expr.fn);
      if (!builtin) throw new ExpressionError('one value is wanted here');
      return builtin.apply(...expr.args.map((arg) => evaluate(arg, lookup)));
    }
    default:
      throw new ExpressionError('only a behavioural source can depend on a voltage or a current');
  }
}
