import type { PlotLayout } from '../../figures/drawing/layout.ts';
import { backToFront, LINE_WIDTH, seriesPath, traceStyleOf } from '../../figures/drawing/traces.ts';
import type { Series } from '../../figures/figure.ts';

/** Paints a figure's traces. With `highlighted`, the series of that label stand out and the others are faint. */
export function paintTraces(canvas: HTMLCanvasElement, layout: PlotLayout, highlighted?: string): void {
  const ratio = window.devicePixelRatio;
  const [width, height] = [Math.round(layout.width * ratio), Math.round(layout.height * ratio)];
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  const context = canvas.getContext('2d');
  if (!context) return;
  const style = getComputedStyle(canvas);
  const palette = (name: string): string => style.getPropertyValue(`--${name}`).trim();
  const emphasised = (series: Series): Series =>
    highlighted === undefined ? series : { ...series, faint: series.label !== highlighted };
  const bar = (x: number, top: number, bottom: number): void =>
    context.fillRect(x - LINE_WIDTH / 2, top, LINE_WIDTH, bottom - top);

  context.setTransform(ratio, 0, 0, ratio, 0, 0);
  context.clearRect(0, 0, layout.width, layout.height);
  context.lineWidth = LINE_WIDTH;
  context.lineJoin = 'bevel';
  for (const at of layout.panes) {
    context.save();
    context.beginPath();
    context.rect(at.left, at.top, at.right - at.left, at.bottom - at.top);
    context.clip();
    for (const series of backToFront(at.pane.series.map(emphasised))) {
      const { colour, dashes, fill } = traceStyleOf(series, palette);
      context.strokeStyle = colour;
      context.fillStyle = colour;
      context.globalAlpha = fill ?? 1;
      context.setLineDash([...dashes]);
      context.beginPath();
      seriesPath(series, at, layout.figure.plane !== undefined, 1 / ratio, context, bar);
      if (fill) context.fill();
      else context.stroke();
    }
    context.restore();
  }
}
