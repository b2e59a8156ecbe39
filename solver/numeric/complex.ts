export interface Complex {
  readonly re: number;
  readonly im: number;
}

export const DEGREES_PER_RADIAN = 180 / Math.PI;

export const magnitude = ({ re, im }: Complex): number => Math.hypot(re, im);
export const degrees = ({ re, im }: Complex): number => DEGREES_PER_RADIAN * Math.atan2(im, re);
export const distance = (a: Complex, b: Complex): number => Math.hypot(a.re - b.re, a.im - b.im);

export function reciprocal({ re, im }: Complex): Complex {
  const square = re * re + im * im;
  return { re: re / square, im: -im / square };
}

/** An angle brought to within half a turn of zero. */
export const wrapped = (angle: number): number => angle - 360 * Math.round(angle / 360);
