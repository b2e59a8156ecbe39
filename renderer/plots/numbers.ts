import { formatQuantity } from '../../solver/expression/format.ts';

/** Like `formatQuantity`, but with its trailing zeros, so that a column keeps one width: `12.000 V`. */
export function formatReading(value: number, unit = '', digits = 5): string {
  const text = formatQuantity(value, unit, digits);
  if (value === 0) return text;
  return text.replace(/^-?[\d.]+/, (mantissa) => {
    const missing = digits - mantissa.replace(/^[-0.]+|\./g, '').length;
    if (missing <= 0) return mantissa;
    return `${mantissa}${mantissa.includes('.') ? '' : '.'}${'0'.repeat(missing)}`;
  });
}

/** A value, or the word that it stands for. */
export const formatLevel = (value: number, unit: string, words?: readonly string[]): string =>
  words?.[Math.round(value)] ?? formatReading(value, unit);
