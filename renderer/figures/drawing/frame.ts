import type { PaneLayout, PlotLayout } from './layout.ts';
import type { Palette } from './palette.ts';
import { CHARACTER_WIDTH } from './scales.ts';
import { crisp, LINE_HEIGHT, label, type SvgNode } from './shapes.ts';

function grid(layout: PlotLayout, at: PaneLayout, palette: Palette, major: boolean): SvgNode {
  const vertical = layout.ticks.filter((tick) => (tick.label !== undefined) === major);
  const horizontal = at.ticks.filter((tick) => (tick.label !== undefined) === major);
  const d = [
    ...vertical.map(({ value }) => `M${crisp(at.x(value))},${at.top}V${at.bottom}`),
    ...horizontal.map(({ value }) => `M${at.left},${crisp(at.y(value))}H${at.right}`),
  ].join('');
  return { tag: 'path', attributes: { d, stroke: palette('border-faint'), strokeOpacity: major ? 1 : 0.5 } };
}

function rightHalfPlane(at: PaneLayout, palette: Palette): SvgNode[] {
  const x = Math.max(at.left, at.x(0));
  if (x >= at.right) return [];
  const area = { x, y: at.top, width: at.right - x, height: at.bottom - at.top };
  return [
    { tag: 'rect', attributes: { ...area, fill: palette('surface-error'), fillOpacity: 0.6 } },
    label('right half-plane', at.right - 6, at.top + LINE_HEIGHT, palette('error'), 'end'),
  ];
}

const NYQUIST_LABEL = 'above fs/2';

function aboveNyquist({ figure, panes }: PlotLayout, at: PaneLayout, palette: Palette): SvgNode[] {
  const x = Math.max(at.left, at.x(figure.axis.nyquist ?? Number.NaN));
  if (!(x < at.right - 1)) return [];
  const area = { x, y: at.top, width: at.right - x, height: at.bottom - at.top };
  const ink = palette('text-muted');
  const isLabelled = at === panes[0] && area.width > CHARACTER_WIDTH * NYQUIST_LABEL.length;
  return [
    { tag: 'rect', attributes: { ...area, fill: ink, fillOpacity: 0.14 } },
    ...(isLabelled ? [label(NYQUIST_LABEL, at.right - 4, at.top + LINE_HEIGHT, ink, 'end')] : []),
  ];
}

/** What lies behind the traces: grids, frames and tick labels. */
export function frameShapes(layout: PlotLayout, palette: Palette): SvgNode[] {
  const ink = palette('text-muted');
  const panes = layout.panes.flatMap((at): SvgNode[] => {
    const frame = { x: at.left - 0.5, y: at.top - 0.5, width: at.right - at.left + 1, height: at.bottom - at.top + 1 };
    const { annotations = [], axis } = at.pane;
    return [
      ...(annotations.some(({ kind }) => kind === 'right-half-plane') ? rightHalfPlane(at, palette) : []),
      ...aboveNyquist(layout, at, palette),
      grid(layout, at, palette, false),
      grid(layout, at, palette, true),
      { tag: 'rect', attributes: { ...frame, fill: 'none', stroke: palette('border-strong') } },
      ...at.ticks.flatMap((tick) => {
        const y = Math.min(at.bottom + 1, Math.max(at.top + 7, at.y(tick.value) + 4));
        return tick.label ? label(tick.label, at.left - 6, y, ink, 'end') : [];
      }),
      ...(axis.label ? [label(axis.label, at.left, at.top - 5, ink)] : []),
    ];
  });
  const along = layout.ticks.flatMap((tick) => {
    if (!tick.label) return [];
    const x = Math.min(layout.x(tick.value), layout.width - (CHARACTER_WIDTH * tick.label.length) / 2);
    return label(tick.label, x, layout.bottom + 15, ink, 'middle');
  });
  return [...panes, ...along];
}
