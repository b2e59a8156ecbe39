export const SERIES = ['E24', 'E96'] as const;
export type Series = (typeof SERIES)[number];

/** One decade of each, in hundredths. E24 departs from the even steps that E96 follows. */
const DECADES: Readonly<Record<Series, readonly number[]>> = {
  E24: [10, 11, 12, 13, 15, 16, 18, 20, 22, 24, 27, 30, 33, 36, 39, 43, 47, 51, 56, 62, 68, 75, 82, 91].map(
    (n) => 10 * n,
  ),
  E96: Array.from({ length: 96 }, (_, k) => Math.round(100 * 10 ** (k / 96))),
};

/** The `count` preferred values at or below a value and as many above it, the nearest first. */
export function preferredAround(value: number, series: Series, count = 1): number[] {
  const exponent = Math.floor(Math.log10(value)) - 2;
  const all = [-1, 0, 1].flatMap((shift) => DECADES[series].map((digits) => Number(`${digits}e${exponent + shift}`)));
  const above = all.findIndex((preferred) => preferred > value);
  const away = (preferred: number): number => Math.abs(Math.log(preferred / value));
  return all.slice(above - count, above + count).sort((a, b) => away(a) - away(b));
}
