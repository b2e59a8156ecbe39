import { Crosshair, Download, Maximize, Sigma } from 'lucide-react';
import { type KeyboardEvent, type ReactNode, type Ref, useImperativeHandle, useMemo, useRef, useState } from 'react';
import { domainOf, layOut, leastHeight } from '../figures/drawing/layout.ts';
import type { Figure, Interval, Series, Zoom } from '../figures/figure.ts';
import { IconButton, Menu, type MenuEntry, toastFailure } from '../ui/index.ts';
import { type ExportFormat, exportFigure } from './export.ts';
import { Cursors, initialCursors, valueUnder, withNearerCursorAt } from './viewer/Cursors.tsx';
import { Legend, legendWidth } from './viewer/Legend.tsx';
import { PlotArea } from './viewer/PlotArea.tsx';
import { RangeStatistics } from './viewer/RangeStatistics.tsx';
import { useSize, useView } from './viewer/use-view.ts';
import { afterKey, isZoomed } from './viewer/zoom.ts';
import './plot.css';

/** What commands can do to a plot. */
export interface PlotHandle {
  resetZoom(): void;
  toggleCursors(): void;
  toggleStatistics(): void;
  exportAs(format: ExportFormat): Promise<void>;
}

interface PlotProps {
  /** Memoise it: a new one is laid out and painted afresh. */
  readonly figure: Figure;
  /** The accessible name, and the title and name of its exports. */
  readonly title: string;
  /** With these two, the zoom is the caller's to keep. */
  readonly zoom?: Zoom;
  readonly onZoom?: (zoom: Zoom) => void;
  /** Controls for an entry of the legend. */
  readonly actions?: (series: Series, pane: number) => ReactNode;
  readonly moreExports?: readonly MenuEntry[];
  readonly ref?: Ref<PlotHandle>;
}

const FORMATS: readonly (readonly [ExportFormat, string])[] = [
  ['svg', 'Plot as SVG…'],
  ['png', 'Plot as PNG…'],
  ['csv', 'Traces as CSV…'],
];
const LEAST_WIDTH = 160;
const KEYS = 'Plus and minus zoom, arrows pan, 0 resets, C shows cursors, M shows measurements.';

/** A figure to zoom, pan, measure and export. It fills a parent that is a flex column. */
export function Plot({ figure, title, zoom: givenZoom, onZoom, actions, moreExports = [], ref }: PlotProps) {
  const [ownZoom, setOwnZoom] = useState<Zoom>({});
  const [kept, keep] = [givenZoom ?? ownZoom, onZoom ?? setOwnZoom];
  const [cursors, setCursors] = useState<Interval>();
  const [measuring, setMeasuring] = useState(false);
  const [pointed, setPointed] = useState<number>();
  const [highlighted, setHighlighted] = useState<string>();

  const body = useRef<HTMLDivElement>(null);
  const area = useRef<HTMLDivElement>(null);
  const room = useSize(body);
  const legend = legendWidth(figure, cursors !== undefined);
  const [width, height] = [Math.max(LEAST_WIDTH, room.width - legend), Math.max(room.height, leastHeight(figure))];
  const view = useView(figure, kept, keep, width, height);
  const { layout } = view;
  const readable = !figure.plane;
  const hovered = readable && !cursors && !view.moving ? pointed : undefined;
  // Left alone, a waveform is read where it ends, and a response at its lowest frequency.
  const readAt = hovered ?? (figure.axis.unit === 'Hz' ? layout.left : layout.right);
  const places = readable ? (cursors ?? [valueUnder(layout, readAt)]) : [];
  // Measurements take every point, so they follow the zoom that is kept, not a gesture under way.
  const measured = useMemo(
    () => (measuring ? domainOf(layOut(figure, kept, LEAST_WIDTH, leastHeight(figure)).x) : undefined),
    [measuring, figure, kept],
  );

  const handle: PlotHandle = {
    resetZoom: () => keep({}),
    toggleCursors: () => setCursors(readable && !cursors ? initialCursors(layout) : undefined),
    toggleStatistics: () => setMeasuring(readable && !measuring),
    exportAs: (format) => exportFigure(figure, kept, title, format).catch(toastFailure),
  };
  useImperativeHandle(ref, () => handle);

  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey) return;
    const next = afterKey(event.key, kept, layout);
    if (next) keep(next);
    else if (event.key.toLowerCase() === 'c') handle.toggleCursors();
    else if (event.key.toLowerCase() === 'm') handle.toggleStatistics();
    else return;
    event.preventDefault();
  };
  const exports = FORMATS.map(([format, label]) => ({ label, onSelect: () => handle.exportAs(format) }));

  return (
    <figure className="fill-row plot" aria-label={title}>
      <div className="fill-column">
        <div ref={body} className="fill-row plot-body">
          <div
            ref={area}
            className="plot-area"
            style={{ width, height }}
            role="application"
            aria-label={`Plot area. ${KEYS}`}
            // biome-ignore lint/a11y/noNoninteractiveTabindex: it takes the keys that zoom and pan
            tabIndex={0}
            onKeyDown={onKeyDown}
            onPointerDown={() => area.current?.focus({ preventScroll: true })}
            onDoubleClick={handle.resetZoom}
            onContextMenu={(event) => event.preventDefault()}
          >
            <PlotArea
              view={view}
              highlighted={highlighted}
              hovered={hovered}
              onHover={setPointed}
              onClick={(pixel) => cursors && setCursors(withNearerCursorAt(layout, cursors, pixel))}
            />
            {cursors && <Cursors layout={layout} cursors={cursors} onChange={setCursors} />}
          </div>
          <div className="plot-legend" style={{ width: legend, height }}>
            <Legend layout={layout} places={places} onHighlight={setHighlighted} actions={actions} />
          </div>
        </div>
        {measured && <RangeStatistics figure={figure} from={measured[0]} to={measured[1]} />}
      </div>
      <div className="stack plot-tools">
        <IconButton icon={Maximize} label="Reset zoom" disabled={!isZoomed(kept)} onClick={handle.resetZoom} />
        {readable && <IconButton icon={Crosshair} label="Cursors" pressed={!!cursors} onClick={handle.toggleCursors} />}
        {readable && (
          <IconButton
            icon={Sigma}
            label="Measure the visible range"
            pressed={measuring}
            onClick={handle.toggleStatistics}
          />
        )}
        <Menu
          align="end"
          trigger={<IconButton icon={Download} label="Export plot" />}
          items={[...exports, ...moreExports]}
        />
      </div>
    </figure>
  );
}
