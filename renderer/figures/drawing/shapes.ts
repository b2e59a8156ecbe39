import type { Box } from './layout.ts';

// All of a plot but its traces, as SVG elements that the window and the exports both draw.

export interface SvgNode {
  readonly tag: 'svg' | 'path' | 'rect' | 'circle' | 'ellipse' | 'text';
  /** Named as React names them. */
  readonly attributes: Readonly<Record<string, string | number>>;
  readonly text?: string;
  readonly children?: readonly SvgNode[];
}

export const LINE_HEIGHT = 14;

/** The middle of a pixel, where a thin line is sharp. */
export const crisp = (pixel: number): number => Math.round(pixel - 0.5) + 0.5;

export function label(text: string, x: number, y: number, fill: string, textAnchor = 'start'): SvgNode {
  return { tag: 'text', text, attributes: { x, y, fill, textAnchor } };
}

/** Shows only what lies within the box. */
export function clipped({ left, right, top, bottom }: Box, children: readonly SvgNode[]): SvgNode {
  const [width, height] = [right - left, bottom - top];
  return {
    tag: 'svg',
    attributes: { x: left, y: top, width, height, viewBox: `${left} ${top} ${width} ${height}` },
    children,
  };
}

/** Escapes markup, and drops the control characters that XML forbids. */
export const escaped = (text: string): string =>
  text.replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`).replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, ' ');

export function markup({ tag, attributes, text = '', children = [] }: SvgNode): string {
  const pairs = Object.entries(attributes).map(([key, value]) => {
    const name = key === 'viewBox' ? key : key.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);
    return ` ${name}="${typeof value === 'number' ? Number(value.toFixed(2)) : escaped(value)}"`;
  });
  return `<${tag}${pairs.join('')}>${escaped(text)}${children.map(markup).join('')}</${tag}>`;
}
