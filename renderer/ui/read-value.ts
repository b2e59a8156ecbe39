import type { Parameter } from '../../solver/circuit/circuit.ts';
import type { ParameterDefinition } from '../../solver/circuit/part.ts';
import { evaluate } from '../../solver/expression/evaluate.ts';
import { type Expr, itemsOf } from '../../solver/expression/expr.ts';
import { ExpressionError } from '../../solver/expression/expression-error.ts';
import { formatQuantity } from '../../solver/expression/format.ts';
import { parseValue, parseValueList } from '../../solver/expression/value.ts';

export type ValueRules = Partial<Pick<ParameterDefinition, 'unit' | 'kind' | 'range'>>;

/** A typed value, parsed and evaluated, or the reason why it is invalid. */
export interface ValueReading {
  readonly value?: number;
  /** `4.7 kΩ`. */
  readonly reading?: string;
  readonly problem?: string;
}

export const RANGES: Record<
  NonNullable<ValueRules['range']>,
  { words: string; brief: string; holds(value: number): boolean }
> = {
  positive: { words: 'above zero', brief: '> 0', holds: (value) => value > 0 },
  'non-negative': { words: 'zero or more', brief: '≥ 0', holds: (value) => value >= 0 },
  'non-zero': { words: 'other than zero', brief: '≠ 0', holds: (value) => value !== 0 },
  fraction: { words: 'from 0 to 1', brief: '0 to 1', holds: (value) => value >= 0 && value <= 1 },
};

/** The value of an expression of the circuit's parameters. Throws ExpressionError. */
export function valueIn(expr: Expr, parameters: readonly Parameter[]): number {
  const values = new Map<string, number | 'under way'>();
  const lookup = (name: string): number | undefined => {
    const key = name.toLowerCase();
    const known = values.get(key);
    if (known === 'under way') throw new ExpressionError(`${name} depends on itself`);
    const parameter = parameters.find((candidate) => candidate.name.toLowerCase() === key);
    if (known !== undefined || !parameter) return known;
    values.set(key, 'under way');
    const value = evaluate(parameter.value, lookup);
    values.set(key, value);
    return value;
  };
  return evaluate(expr, lookup);
}

export function readValue(text: string, rules: ValueRules, parameters: readonly Parameter[]): ValueReading {
  if (text.trim() === '') return {};
  try {
    if (rules.kind === 'list') {
      const count = itemsOf(parseValueList(text)).map((item) => valueIn(item, parameters)).length;
      return { reading: count === 1 ? '1 value' : `${count} values` };
    }
    const expr = parseValue(text);
    if (rules.kind === 'formula' && expr.kind !== 'number') return {};
    const value = valueIn(expr, parameters);
    if (!Number.isFinite(value)) return { problem: 'This has no finite value.' };
    const range = rules.range && RANGES[rules.range];
    if (range && !range.holds(value)) return { value, problem: `It must be ${range.words}.` };
    return { value, reading: formatQuantity(value, rules.unit) };
  } catch (cause) {
    if (!(cause instanceof ExpressionError)) throw cause;
    return { problem: `${cause.message.charAt(0).toUpperCase()}${cause.message.slice(1)}.` };
  }
}
