import { Ellipsis, X } from 'lucide-react';
import { useMemo, useState } from 'react';
import { csvLines } from '../../../solver/measure/csv.ts';
import { withMargins } from '../../figures/loop.ts';
import type { TracePage } from '../../figures/pages.ts';
import { type TraceFigure, traceFigure } from '../../figures/trace-figure.ts';
import { useDesign, useSession } from '../../session/hooks.ts';
import { checkTrace } from '../../session/inner-traces.ts';
import {
  keepZoom,
  moveTrace,
  removeTrace,
  replaceTrace,
  showUsualTraces,
  viewOf,
  zoomOf,
} from '../../session/traces.ts';
import { Button, Dialog, IconButton, Menu, type MenuEntry, toastFailure } from '../../ui/index.ts';
import { saveCsv } from '../export.ts';
import { frontPlot, showPicker } from '../front-plot.ts';
import { Plot } from '../Plot.tsx';

function EditTrace({ page, trace, onClose }: { page: TracePage; trace: string; onClose: () => void }) {
  const [text, setText] = useState(trace);
  const { problem } = useMemo(() => checkTrace(page, text), [page, text]);
  const apply = (): void => {
    if (problem) return;
    replaceTrace(page, trace, text.trim());
    onClose();
  };

  return (
    <Dialog title="Edit trace" onClose={onClose} action={{ label: 'Plot', disabled: !!problem, onClick: apply }}>
      <input
        className="input"
        aria-label="Expression"
        aria-invalid={problem !== undefined}
        spellCheck={false}
        value={text}
        onChange={(event) => setText(event.target.value)}
        onKeyDown={(event) => event.key === 'Enter' && apply()}
      />
      <p className={problem ? 'text-error' : 'muted'}>
        {problem ?? 'For example v(a,b), v(out)*i(r1) or db(v(out)/v(in)).'}
      </p>
    </Dialog>
  );
}

/** The ways to put a trace in another pane: one of its own, or one of the same unit. */
function moves(page: TracePage, { figure, groups }: TraceFigure, trace: string, pane: number): MenuEntry[] {
  const { axis, series } = figure.panes[pane];
  const others = figure.panes.flatMap((other, index) => {
    if (groups[index] === groups[pane] || other.axis.unit !== axis.unit) return [];
    return {
      label: `Move to the pane of ${other.series[0].trace}`,
      onSelect: () => moveTrace(page, trace, groups[index]),
    };
  });
  const shared = series.some((one) => one.trace !== trace);
  return shared ? [{ label: 'Move to a pane of its own', onSelect: () => moveTrace(page, trace) }, ...others] : others;
}

/** The traces that the user chose for a page. */
export function TracePlot({ page, title }: { readonly page: TracePage; readonly title: string }) {
  const stored = useDesign((design) => design.view.plots[page.key]);
  const [edited, setEdited] = useState<string>();
  // As text, so that a new zoom is no reason to make the figure again.
  const chosen = JSON.stringify((stored ?? viewOf(page)).panes.map(({ traces }) => traces));
  const drawn = useMemo(() => {
    const plain = traceFigure(page, JSON.parse(chosen));
    return page.runs[0].analysis === 'loop' ? { ...plain, figure: withMargins(plain.figure, page.runs) } : plain;
  }, [page, chosen]);
  const isStale = useSession((state) => state.analyses[page.key]?.stale);
  // The run that brings a stale result up to date also records its new inner traces.
  const problems = drawn.problems.filter(({ trace }) => !isStale || checkTrace(page, trace).problem);
  const zoom = useMemo(() => zoomOf(stored, drawn), [stored, drawn]);
  const allSignals = {
    label: 'All signals as CSV…',
    onSelect: () => saveCsv(title, csvLines(page.runs)).catch(toastFailure),
  };

  return (
    <>
      {problems.map(({ trace, problem }) => (
        <div key={trace} className="row results-notice error" role="status">
          <span>
            <code>{trace}</code> is not plotted. {problem}
          </span>
          <Button onClick={() => setEdited(trace)}>Edit</Button>
          <Button onClick={() => removeTrace(page, trace)}>Remove</Button>
        </div>
      ))}
      {drawn.figure.panes.length === 0 ? (
        <div className="empty">
          Nothing is plotted. Probe a net or a part, or choose from the signals.
          <div className="row">
            <Button onClick={() => showPicker()}>Choose signals</Button>
            <Button onClick={() => showUsualTraces(page)}>Show the usual traces</Button>
          </div>
        </div>
      ) : (
        <Plot
          ref={frontPlot}
          figure={drawn.figure}
          title={title}
          zoom={zoom}
          onZoom={(next) => keepZoom(page, drawn, next)}
          moreExports={[allSignals]}
          actions={(series, pane) => {
            const { trace } = series;
            // A family has its controls on its first curve.
            if (trace === undefined || drawn.figure.panes[pane].series.find((one) => one.trace === trace) !== series)
              return null;
            const items = [
              { label: 'Edit expression…', onSelect: () => setEdited(trace) },
              ...moves(page, drawn, trace, pane),
            ];
            return (
              <div className="trace-actions">
                <Menu trigger={<IconButton icon={Ellipsis} label={`Options of ${trace}`} />} items={items} />
                <IconButton icon={X} label={`Remove ${trace}`} onClick={() => removeTrace(page, trace)} />
              </div>
            );
          }}
        />
      )}
      {edited !== undefined && <EditTrace page={page} trace={edited} onClose={() => setEdited(undefined)} />}
    </>
  );
}
