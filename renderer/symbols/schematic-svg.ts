import type { Design } from '../../solver/schematic/design.ts';
import { escaped } from '../figures/drawing/shapes.ts';
import {
  DASHES,
  type DisplayOptions,
  displayListOf,
  LINE_WIDTH,
  type Shape,
  type TextItem,
  WASH_OPACITY,
} from './display-list.ts';
import { heightOf, matrixOf, widthOf } from './geometry.ts';
import { INKS, type Inks, type SchematicTheme } from './inks.ts';
import { BASELINE, FONTS } from './text.ts';

export interface SchematicOptions extends DisplayOptions {
  readonly theme?: SchematicTheme;
}

const brief = (value: number): number => Number(value.toFixed(2));

function shapeElement({ path, ink, style, placement }: Shape, inks: Inks): string {
  const paint = {
    line: `stroke="${inks[ink]}"`,
    dashed: `stroke="${inks[ink]}" stroke-dasharray="${DASHES.join(' ')}" stroke-width="0.9"`,
    solid: `stroke="${inks[ink]}" fill="${inks[ink]}"`,
    fill: `fill="${inks[ink]}"`,
    wash: `fill="${inks[ink]}" fill-opacity="${WASH_OPACITY}" data-mark="${ink}"`,
  }[style];
  return `<path d="${path}" ${paint}${placement ? ` transform="matrix(${matrixOf(placement).join(' ')})"` : ''}/>`;
}

function textElement({ text, x, y, ink, size, anchor, bold, upwards }: TextItem, inks: Inks): string {
  const attributes = [
    `x="${brief(x)}" y="${brief(y + BASELINE * size)}" font-size="${size}" fill="${inks[ink]}"`,
    anchor !== 'start' && `text-anchor="${anchor}"`,
    bold && 'font-weight="600"',
    upwards && `transform="rotate(-90 ${brief(x)} ${brief(y)})"`,
  ];
  return `<text ${attributes.filter(Boolean).join(' ')}>${escaped(text)}</text>`;
}

/** The drawing as a self-contained SVG, one drawing unit to the pixel. */
export function schematicSvg(design: Design, options: SchematicOptions = {}): string {
  const { box, shapes, words } = displayListOf(design, options);
  const inks = INKS[options.theme ?? 'light'];
  const [left, top] = [Math.floor(box.left), Math.floor(box.top)];
  const [width, height] = [Math.ceil(widthOf(box)), Math.ceil(heightOf(box))];
  const size = `width="${width}" height="${height}"`;
  const label = escaped(design.title ? `Schematic of ${design.title}` : 'Schematic');
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" ${size} viewBox="${left} ${top} ${width} ${height}" role="img" aria-label="${label}">`,
    `<rect x="${left}" y="${top}" ${size} fill="${inks.sheet}"/>`,
    `<g fill="none" stroke-width="${LINE_WIDTH}" stroke-linecap="round" stroke-linejoin="round">`,
    ...shapes.map((shape) => shapeElement(shape, inks)),
    `</g><g font-family="${FONTS}" xml:space="preserve">`,
    ...words.map((line) => textElement(line, inks)),
    '</g></svg>',
  ].join('\n');
}
