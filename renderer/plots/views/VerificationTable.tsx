import type { VerificationRow } from '../../../solver/analyses/result.ts';
import { stepLabel, wordsOf } from '../../figures/figure.ts';
import { formatPointValue } from '../../figures/numbers.ts';
import type { TracePage } from '../../figures/pages.ts';
import { useDesign, useSession } from '../../session/hooks.ts';
import { sameTrace, viewOf } from '../../session/traces.ts';
import { Table } from '../../ui/index.ts';
import { ScrollRegion } from '../viewer/ScrollRegion.tsx';
import { describeSignal, partsByName } from './signal-help.ts';

/** An averaging error above this is pointed out. */
const NOTABLE = 0.01;

function errorText({ error }: VerificationRow): string {
  if (error === undefined) return '—';
  const percent = Math.abs(100 * error).toFixed(3);
  return `${Number(percent) === 0 ? '' : error < 0 ? '-' : '+'}${percent} %`;
}

const nameOf = ({ signal, step }: VerificationRow): string => (step ? `${signal} · ${stepLabel(step)}` : signal);
const rippleText = ({ ripple, unit }: VerificationRow): string => (ripple > 0 ? formatPointValue(ripple, unit) : '—');
const errorClass = ({ error = 0 }: VerificationRow): string =>
  Math.abs(error) > NOTABLE ? 'numeric text-warning' : 'numeric';

/** The averaged steady state beside the switched one. */
export function VerificationTable({ rows }: { readonly rows: readonly VerificationRow[] }) {
  const parts = partsByName(useSession((state) => state.reading?.circuit));
  return (
    <ScrollRegion className="verification" label="Averaged against switched">
      <Table first="Steady state" numeric={['Averaged', 'Switched mean', 'Ripple p-p', 'Averaging error']}>
        {rows.map((row) => (
          <tr key={nameOf(row)}>
            <th scope="row" title={describeSignal(row.signal, parts)}>
              {nameOf(row)}
            </th>
            <td className="numeric">{formatPointValue(row.averaged, row.unit, wordsOf(row.signal))}</td>
            <td className="numeric">{formatPointValue(row.mean, row.unit, wordsOf(row.signal))}</td>
            <td className="numeric">{rippleText(row)}</td>
            <td className={errorClass(row)}>{errorText(row)}</td>
          </tr>
        ))}
      </Table>
    </ScrollRegion>
  );
}

/** The same in one line, for the waveforms that a page shows. */
export function PlottedErrors({ rows, page }: { readonly rows: readonly VerificationRow[]; readonly page: TracePage }) {
  const stored = useDesign((design) => design.view.plots[page.key]);
  const traces = page.runs[0].axis?.unit === 's' ? (stored ?? viewOf(page)).panes.flatMap((pane) => pane.traces) : [];
  const plotted = traces.flatMap((trace) => rows.filter(({ signal }) => sameTrace(signal, trace)));
  if (plotted.length === 0) return null;
  return (
    <ScrollRegion className="measurement-strip" label="Averaging error of the traces">
      <div className="row">
        <span className="badge">one steady switching period</span>
        <dl>
          {plotted.map((row) => (
            <div key={nameOf(row)} className="measurement">
              <dt className="muted">{nameOf(row)}</dt>
              <dd className={errorClass(row)}>
                {formatPointValue(row.mean, row.unit, wordsOf(row.signal))}, ripple {rippleText(row)}, error{' '}
                {errorText(row)}
              </dd>
            </div>
          ))}
        </dl>
      </div>
    </ScrollRegion>
  );
}
