import type { Annotation } from '../figure.ts';
import type { Box, Layout, PaneLayout } from './layout.ts';
import { type Palette, traceColourName } from './palette.ts';
import { CHARACTER_WIDTH } from './scales.ts';

// All of a plot but its traces, as SVG elements that the window and the exports both draw.

export interface Shape {
  readonly tag: 'svg' | 'path' | 'rect' | 'circle' | 'ellipse' | 'text';
  /** Named as React names them. */
  readonly attributes: Readonly<Record<string, string | number>>;
  readonly text?: string;
  readonly children?: readonly Shape[];
}

const LINE_HEIGHT = 14;
const GUIDE_DASHES = '4 3';

/** The middle of a pixel, where a thin line is sharp. */
const crisp = (pixel: number): number => Math.round(pixel - 0.5) + 0.5;

export function label(text: string, x: number, y: number, fill: string, textAnchor = 'start'): Shape {
  return { tag: 'text', text, attributes: { x, y, fill, textAnchor } };
}

/** Shows only what lies within the box. */
export function clipped({ left, right, top, bottom }: Box, children: readonly Shape[]): Shape {
  const [width, height] = [right - left, bottom - top];
  return {
    tag: 'svg',
    attributes: { x: left, y: top, width, height, viewBox: `${left} ${top} ${width} ${height}` },
    children,
  };
}

function grid(layout: Layout, at: PaneLayout, palette: Palette, major: boolean): Shape {
  const upright = layout.ticks.filter((tick) => (tick.label !== undefined) === major);
  const level = at.ticks.filter((tick) => (tick.label !== undefined) === major);
  const d = [
    ...upright.map(({ value }) => `M${crisp(at.x(value))},${at.top}V${at.bottom}`),
    ...level.map(({ value }) => `M${at.left},${crisp(at.y(value))}H${at.right}`),
  ].join('');
  return { tag: 'path', attributes: { d, stroke: palette('border-faint'), strokeOpacity: major ? 1 : 0.5 } };
}

function rightHalfPlane(at: PaneLayout, palette: Palette): Shape[] {
  const x = Math.max(at.left, at.x(0));
  if (x >= at.right) return [];
  const area = { x, y: at.top, width: at.right - x, height: at.bottom - at.top };
  return [
    { tag: 'rect', attributes: { ...area, fill: palette('surface-error'), fillOpacity: 0.6 } },
    label('right half-plane', at.right - 6, at.top + LINE_HEIGHT, palette('error'), 'end'),
  ];
}

/** What lies behind the traces: grids, frames and tick labels. */
export function frameShapes(layout: Layout, palette: Palette): Shape[] {
  const ink = palette('text-muted');
  const panes = layout.panes.flatMap((at): Shape[] => {
    const frame = { x: at.left - 0.5, y: at.top - 0.5, width: at.right - at.left + 1, height: at.bottom - at.top + 1 };
    const { annotations = [], axis } = at.pane;
    return [
      ...(annotations.some(({ kind }) => kind === 'right-half-plane') ? rightHalfPlane(at, palette) : []),
      grid(layout, at, palette, false),
      grid(layout, at, palette, true),
      { tag: 'rect', attributes: { ...frame, fill: 'none', stroke: palette('border-strong') } },
      ...at.ticks.flatMap((tick) => {
        const y = Math.min(at.bottom + 1, Math.max(at.top + 7, at.y(tick.value) + 4));
        return tick.label ? label(tick.label, at.left - 6, y, ink, 'end') : [];
      }),
      ...(axis.label ? [label(axis.label, at.left + 6, at.top + LINE_HEIGHT, ink)] : []),
    ];
  });
  const along = layout.ticks.flatMap((tick) => {
    if (!tick.label) return [];
    const x = Math.min(layout.x(tick.value), layout.width - (CHARACTER_WIDTH * tick.label.length) / 2);
    return label(tick.label, x, layout.bottom + 15, ink, 'middle');
  });
  return [...panes, ...along];
}

const overlap = (a: Box, b: Box): boolean =>
  a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;

/** A label beside a place: inside the pane and clear of those `taken`, or none if there is no such room. */
function placedLabel(text: string, x: number, y: number, fill: string, at: Box, taken: Box[], halo: string): Shape[] {
  const width = CHARACTER_WIDTH * text.length;
  const candidates = [-1, 0, -2, 1, -3, 2].flatMap((row) =>
    [x + 7, x - 7 - width].map((left) => {
      const top = y + row * LINE_HEIGHT + (row < 0 ? -2 : 2);
      return { left, right: left + width, top, bottom: top + LINE_HEIGHT };
    }),
  );
  const inside = (box: Box): boolean =>
    box.left >= at.left && box.right <= at.right && box.top >= at.top && box.bottom <= at.bottom;
  const box = candidates.find((candidate) => inside(candidate) && !taken.some((other) => overlap(candidate, other)));
  if (!box) return [];
  taken.push(box);
  const onRight = box.left > x;
  const shape = label(text, onRight ? box.left : box.right, box.bottom - 3, fill, onRight ? 'start' : 'end');
  const outlined = { fontWeight: 600, stroke: halo, strokeWidth: 3, strokeLinejoin: 'round', paintOrder: 'stroke' };
  return [{ ...shape, attributes: { ...shape.attributes, ...outlined } }];
}

function annotationShapes(annotation: Annotation, at: PaneLayout, palette: Palette, taken: Box[]): Shape[] {
  const guide = { fill: 'none', stroke: palette('text-muted'), strokeDasharray: GUIDE_DASHES, strokeOpacity: 0.8 };
  const named = (text: string | undefined, x: number, y: number, fill: string): Shape[] =>
    text ? placedLabel(text, x, y, fill, at, taken, palette('surface')) : [];
  switch (annotation.kind) {
    case 'right-half-plane':
      return [];
    case 'unit-circle': {
      const [cx, cy] = [at.x(0), at.y(0)];
      return [{ tag: 'ellipse', attributes: { cx, cy, rx: at.x(1) - cx, ry: cy - at.y(1), ...guide } }];
    }
    case 'line': {
      const upright = annotation.x !== undefined;
      const [x, y] = upright ? [crisp(at.x(annotation.x)), at.top] : [at.left, crisp(at.y(annotation.y ?? 0))];
      if (!Number.isFinite(x + y)) return [];
      const d = `M${x},${y}${upright ? `V${at.bottom}` : `H${at.right}`}`;
      return [{ tag: 'path', attributes: { d, ...guide } }, ...named(annotation.label, x, y, palette('text-muted'))];
    }
    case 'callout':
      return named(annotation.label, at.x(annotation.x), at.y(annotation.y), palette('error'));
    case 'point': {
      const [x, y, from] = [at.x(annotation.x), at.y(annotation.y), at.y(annotation.from ?? annotation.y)];
      if (!(x >= at.left && x <= at.right && Number.isFinite(y + from))) return [];
      const fill = palette(annotation.colour === undefined ? 'text' : traceColourName(annotation.colour));
      return [
        { tag: 'path', attributes: { d: `M${x},${from}V${y}`, stroke: fill, strokeWidth: 2 } },
        { tag: 'circle', attributes: { cx: x, cy: y, r: 3.5, fill, stroke: palette('surface') } },
        ...named(annotation.label, x, y, fill),
      ];
    }
  }
}

/** What lies over the traces. */
export function overlayShapes(layout: Layout, palette: Palette): Shape[] {
  return layout.panes.map((at) => {
    const taken: Box[] = [];
    return clipped(
      at,
      (at.pane.annotations ?? []).flatMap((one) => annotationShapes(one, at, palette, taken)),
    );
  });
}

/** Escapes markup, and drops the control characters that XML forbids. */
const escaped = (text: string): string =>
  text.replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`).replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, ' ');

export function markup({ tag, attributes, text = '', children = [] }: Shape): string {
  const pairs = Object.entries(attributes).map(([key, value]) => {
    const name = key === 'viewBox' ? key : key.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);
    return ` ${name}="${typeof value === 'number' ? Number(value.toFixed(2)) : escaped(value)}"`;
  });
  return `<${tag}${pairs.join('')}>${escaped(text)}${children.map(markup).join('')}</${tag}>`;
}
