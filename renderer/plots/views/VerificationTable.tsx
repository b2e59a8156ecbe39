import type { VerificationRow } from '../../../solver/analyses/result.ts';
import { stepLabel } from '../figure.ts';
import { formatReading } from '../numbers.ts';
import type { TracePage } from '../pages.ts';
import { toggleTraceOn } from '../traces.ts';

/** An averaging error above this is pointed out. */
const NOTABLE = 0.01;

function errorText(error: number | undefined): string {
  if (error === undefined) return '—';
  const percent = Math.abs(100 * error).toFixed(3);
  return `${Number(percent) === 0 ? '' : error < 0 ? '-' : '+'}${percent} %`;
}

/** The averaged steady state beside the switched one. A click on a signal plots it. */
export function VerificationTable({
  rows,
  page,
}: {
  readonly rows: readonly VerificationRow[];
  readonly page: TracePage;
}) {
  const steps = [...new Set(rows.map(({ step }) => stepLabel(step)))];
  return (
    <div className="results-side">
      <table className="table" aria-label="Averaged against switched">
        <thead>
          <tr>
            <th scope="col">Steady state</th>
            {['Averaged', 'Switched', 'Ripple p-p', 'Error'].map((heading) => (
              <th key={heading} scope="col" className="numeric">
                {heading}
              </th>
            ))}
          </tr>
        </thead>
        {steps.map((step) => (
          <tbody key={step}>
            {step && (
              <tr>
                <th scope="rowgroup" colSpan={5} className="caption">
                  {step}
                </th>
              </tr>
            )}
            {rows
              .filter((row) => stepLabel(row.step) === step)
              .map(({ signal, unit, averaged, mean, ripple, error }) => (
                <tr key={signal}>
                  <th scope="row">
                    <button
                      type="button"
                      className="signal-link"
                      title={`Plot ${signal}`}
                      onClick={() => toggleTraceOn(page, signal)}
                    >
                      {signal}
                    </button>
                  </th>
                  <td className="numeric">{formatReading(averaged, unit)}</td>
                  <td className="numeric">{formatReading(mean, unit)}</td>
                  <td className="numeric">{formatReading(ripple, unit, 4)}</td>
                  <td className={Math.abs(error ?? 0) > NOTABLE ? 'numeric text-warning' : 'numeric'}>
                    {errorText(error)}
                  </td>
                </tr>
              ))}
          </tbody>
        ))}
      </table>
    </div>
  );
}
