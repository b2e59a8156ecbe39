import { GRID } from '../../solver/schematic/design.ts';
import { box } from './geometry.ts';
import { at, type PartSymbol, rounded } from './symbol.ts';
import { CAPTION_SIZE, shortened, textWidth } from './text.ts';

const PITCH = 2 * GRID;

/** A box with named pins down its left and right sides. */
export function genericBox(left: readonly string[], right: readonly string[]): PartSymbol {
  const captionOf = (pin: string): string => shortened(pin, 12);
  const widest = (pins: readonly string[]): number =>
    Math.max(0, ...pins.map((pin) => textWidth(captionOf(pin), CAPTION_SIZE)));
  const halfWidth = Math.max(2, Math.ceil((widest(left) + widest(right) + 16) / 2 / GRID)) * GRID;
  const halfHeight = (Math.max(left.length, right.length, 1) * PITCH) / 2 + 4;
  const side = (pins: readonly string[], sign: number) =>
    pins.map((name, k) => ({ name, sign, y: (k - (pins.length - 1) / 2) * PITCH }));
  const pins = [...side(left, -1), ...side(right, 1)];
  const frame = rounded(box(-halfWidth, -halfHeight, halfWidth, halfHeight));
  return {
    pins: Object.fromEntries(pins.map(({ name, sign, y }) => [name, at(sign * (halfWidth + GRID), y)])),
    bodies: [box(-halfWidth - GRID, -halfHeight, halfWidth + GRID, halfHeight)],
    lines: frame + pins.map(({ sign, y }) => `M${sign * halfWidth} ${y}h${sign * GRID}`).join(''),
    tint: frame,
    captions: pins.map(({ name, sign, y }) => ({
      text: captionOf(name),
      x: sign * (halfWidth - 4 - widest([name]) / 2),
      y,
      alongPin: true,
    })),
  };
}

/** The first half of the pins on the left, the rest on the right. */
export function boxOfPins(pins: readonly string[]): PartSymbol {
  const half = Math.ceil(pins.length / 2);
  return genericBox(pins.slice(0, half), pins.slice(half));
}
