import { ExpressionError } from './expression-error.ts';

/** `typed` is what a person enters in a field; `spice` is a deck, where M is milli and F is femto. */
export type Notation = 'typed' | 'spice';

const EXPONENTS: Readonly<Record<string, number>> = {
  t: 12,
  g: 9,
  meg: 6,
  k: 3,
  r: 0,
  m: -3,
  u: -6,
  n: -9,
  p: -12,
  f: -15,
};
const MIL = 25.4e-6;
const UNITS = /^(v|a|w|h|f|s|hz|ω|ohms?|r|j|c|°c?|deg|db|v\/v|v\/a|a\/v|v\/s|k\/w|°c\/w|\/k)?$/;
const NUMBER = /^(\d+\.?\d*|\.\d+)(?:e([+-]?\d+))?([\p{L}°%/]*)(\d*)([\p{L}]*)$/iu;

/** Both micro signs become u, and the ohm sign becomes omega. */
const foldSigns = (text: string): string => text.replace(/[\u00b5\u03bc]/g, 'u').replace(/\u2126/g, '\u03a9');

/** The power of ten that a suffix such as `kHz` stands for, and the unit after it. */
function splitSuffix(suffix: string, notation: Notation, word: string): { exponent: number; unit: string } {
  const lower = suffix.toLowerCase();
  if (lower === '%') return { exponent: -2, unit: '' };
  if (lower.startsWith('meg')) return { exponent: 6, unit: lower.slice(3) };
  if (notation === 'typed') {
    if (suffix === 'F' || lower === 'k/w') return { exponent: 0, unit: lower };
    if (/^M(Hz|\u03a9|[Oo]hms?|W)$/.test(suffix)) return { exponent: 6, unit: lower.slice(1) };
    if (suffix.startsWith('M')) {
      const [mega, milli] = [word.replace(/M(\d*)/, (_, d) => (d ? `.${d}Meg` : 'Meg')), word.replace('M', 'm')];
      throw new ExpressionError(`"${word}" is ambiguous: write ${mega} for mega or ${milli} for milli`);
    }
  }
  const exponent = EXPONENTS[lower.charAt(0)];
  return exponent === undefined ? { exponent: 0, unit: lower } : { exponent, unit: lower.slice(1) };
}

/** Reads one unsigned number with its scale and unit: `4k7`, `10µF`, `1Meg`, `2.2e-6`. Undefined if it is none. */
export function readNumber(word: string, notation: Notation): number | undefined {
  const match = NUMBER.exec(foldSigns(word));
  if (!match) return undefined;
  const [, digits, power = '0', suffix, decimals, tail] = match;
  if (notation === 'spice' && /^mil/i.test(suffix) && !decimals) return Number(`${digits}e${power}`) * MIL;
  const { exponent, unit } = splitSuffix(suffix, notation, word);
  // In 4k7 and 3V3 the letter stands for the decimal point.
  if (decimals && (!/^\d+$/.test(digits) || match[2] || !/^(meg|[tgkrmunpfva\u03c9])$/.test(suffix.toLowerCase()))) {
    return undefined;
  }
  if (notation === 'typed' && !UNITS.test(unit + tail.toLowerCase())) return undefined;
  // Scaling in the text keeps 4.7n the same double as 4.7e-9.
  const value = Number(`${digits}${decimals ? `.${decimals}` : ''}e${Number(power) + exponent}`);
  if (!Number.isFinite(value)) throw new ExpressionError(`"${word}" is too large a number`);
  return value;
}
