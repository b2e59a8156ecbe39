import { pathRound } from 'd3';
import { overlayShapes } from './drawing/annotations.ts';
import { frameShapes } from './drawing/frame.ts';
import { layOut, leastHeight, type PaneLayout, type PlotLayout } from './drawing/layout.ts';
import { paperPalette } from './drawing/palette.ts';
import { CHARACTER_WIDTH } from './drawing/scales.ts';
import { clipped, label, markup, type SvgNode } from './drawing/shapes.ts';
import { SWATCH_WIDTH, swatch } from './drawing/swatch.ts';
import { backToFront, LINE_WIDTH, seriesPath, traceStyleOf } from './drawing/traces.ts';
import type { Figure, Series, Zoom } from './figure.ts';

export interface PlotSvgOptions {
  /** Of the whole picture, in pixels. It grows taller if its legend needs that. */
  readonly width?: number;
  readonly height?: number;
  readonly title?: string;
  readonly zoom?: Zoom;
}

const ROW_HEIGHT = 16;
const MOST_ROWS = 24;
const LONGEST_LABEL = 44;

function traceShapes(series: Series, at: PaneLayout, layout: PlotLayout): SvgNode[] {
  const [line, bars] = [pathRound(2), pathRound(2)];
  seriesPath(series, at, layout.figure.plane !== undefined, 1, line, (x, top, bottom) => {
    bars.moveTo(x, top);
    bars.lineTo(x, bottom);
  });
  const { colour, dashes, fill } = traceStyleOf(series, paperPalette);
  const stroke = { fill: 'none', stroke: colour, strokeWidth: LINE_WIDTH, strokeLinejoin: 'round' };
  const paint: SvgNode['attributes'] = fill
    ? { fill: colour, fillOpacity: fill }
    : { ...stroke, strokeDasharray: dashes.join(' ') || 'none' };
  const shapes: SvgNode[] = [
    { tag: 'path', attributes: { d: line.toString(), ...paint } },
    { tag: 'path', attributes: { d: bars.toString(), ...stroke } },
  ];
  return shapes.filter(({ attributes }) => attributes.d !== '');
}

const listed = (series: readonly Series[]): Series[] => series.filter((one) => !one.unlisted);
const shortened = (text: string): string =>
  text.length > LONGEST_LABEL ? `${text.slice(0, LONGEST_LABEL - 1)}…` : text;

/** Lines of at most so many characters, broken between words. */
const wrapped = (text: string, length: number): string[] =>
  text.match(new RegExp(`\\S.{0,${Math.max(length - 1, 1)}}(?=\\s|$)|\\S+`, 'g')) ?? [];

function legendShapes(at: PaneLayout, x: number): SvgNode[] {
  const series = listed(at.pane.series);
  const shown = series.length > MOST_ROWS ? series.slice(0, MOST_ROWS - 1) : series;
  const middle = (row: number): number => at.top + (row + 0.5) * ROW_HEIGHT;
  const text = (words: string, row: number): SvgNode =>
    label(words, x + SWATCH_WIDTH + 6, middle(row) + 4, paperPalette('text'));
  return [
    ...shown.flatMap((one, row) => [swatch(one, x, middle(row), paperPalette), text(shortened(one.label), row)]),
    ...(shown === series ? [] : [text(`and ${series.length - shown.length} more`, shown.length)]),
  ];
}

/** A figure as a self-contained SVG document on white. It needs no DOM, and its size does not grow with the data. */
export function plotSvg(figure: Figure, { width = 900, height = 420, title, zoom = {} }: PlotSvgOptions = {}): string {
  const legends = figure.panes.map((pane) => listed(pane.series));
  const longest = legends.flat().reduce((most, one) => Math.max(most, shortened(one.label).length), 0);
  const legendWidth = longest === 0 ? 0 : SWATCH_WIDTH + 14 + CHARACTER_WIDTH * longest;
  const rows = Math.min(MOST_ROWS, Math.max(0, ...legends.map((legend) => legend.length)));
  const [above, below] = [title ? 14 : 0, 14];
  const forLegends = leastHeight(figure) + legends.length * Math.max(0, rows - 2) * ROW_HEIGHT;
  const layout = layOut(figure, zoom, Math.round(width - legendWidth), Math.max(height - above - below, forLegends));
  const footnote = wrapped(figure.verdict?.text ?? '', Math.floor((width - layout.left) / CHARACTER_WIDTH));
  const total = layout.height + above + below + footnote.length * ROW_HEIGHT;
  const traces = (at: PaneLayout): SvgNode =>
    clipped(
      at,
      backToFront(at.pane.series).flatMap((one) => traceShapes(one, at, layout)),
    );
  const heading = title && label(title, layout.left, layout.top - 10, paperPalette('text'));
  return markup({
    tag: 'svg',
    attributes: {
      xmlns: 'http://www.w3.org/2000/svg',
      width,
      height: total,
      viewBox: `0 ${-above} ${width} ${total}`,
      role: 'img',
      ariaLabel: title ?? `Plot against ${figure.axis.label}`,
      fontFamily: 'Inter, system-ui, Arial, sans-serif',
      fontSize: 11,
    },
    children: [
      { tag: 'rect', attributes: { y: -above, width, height: total, fill: paperPalette('surface') } },
      ...(heading ? [{ ...heading, attributes: { ...heading.attributes, fontSize: 13, fontWeight: 600 } }] : []),
      ...frameShapes(layout, paperPalette),
      ...layout.panes.map(traces),
      ...overlayShapes(layout, paperPalette),
      ...layout.panes.flatMap((at) => legendShapes(at, layout.width)),
      label(
        figure.axis.label,
        (layout.left + layout.right) / 2,
        layout.bottom + 31,
        paperPalette('text-muted'),
        'middle',
      ),
      ...footnote.map((line, row) =>
        label(line, layout.left, layout.bottom + 31 + (row + 1) * ROW_HEIGHT, paperPalette('text-muted')),
      ),
    ],
  });
}
