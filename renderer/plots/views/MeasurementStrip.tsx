import { Check, X } from 'lucide-react';
import { useDeferredValue, useMemo } from 'react';
import type { Result, Run } from '../../../solver/analyses/result.ts';
import type { Measurement } from '../../../solver/circuit/measurement.ts';
import { formatQuantity } from '../../../solver/expression/format.ts';
import { type Measured, measure } from '../../../solver/measure/measure.ts';
import { sessionStore } from '../../session/state.ts';
import { useSession } from '../../ui/index.ts';
import { runLabel } from '../figure.ts';
import { formatReading } from '../numbers.ts';
import { ScrollRegion } from '../viewer/ScrollRegion.tsx';

const MARGINS = { crossover: 'Crossover', phase_margin: 'Phase margin', gain_margin: 'Gain margin' };

/** The design's measurements of one analysis. A loop's margins are among them without being asked for. */
function measuredOf(analysisId: string, result: Result, measurements: readonly Measurement[]): Measured[] {
  const own = measurements.filter((measurement) => measurement.analysisId === analysisId);
  const isLoop = result.runs.some((run) => run.analysis === 'loop');
  const margins = Object.entries(isLoop ? MARGINS : {})
    .filter(([expression]) => !own.some((measurement) => measurement.expression.trim().toLowerCase() === expression))
    .map(([expression, name]): Measurement => ({ name, analysisId, expression, statistic: 'value' }));
  if (own.length + margins.length === 0) return [];
  // A formula may use the measurements of other analyses, if their results are current.
  const others = Object.entries(sessionStore.getState().analyses).filter(
    ([id, { stale }]) => id !== analysisId && !stale,
  );
  const runs: Run[] = [...result.runs, ...others.flatMap(([, state]) => state.result?.runs ?? [])];
  const used = ({ name }: Measurement): boolean =>
    own.some(({ expression }) => expression.toLowerCase().includes(name.toLowerCase()));
  const needed = measurements.filter((measurement) => own.includes(measurement) || used(measurement));
  return measure([...margins, ...needed], runs).filter(({ measurement }) => measurement.analysisId === analysisId);
}

function limitsText({ measurement: { min, max }, unit }: Measured): string {
  const bounds = [
    min === undefined ? '' : `at least ${formatQuantity(min, unit)}`,
    max === undefined ? '' : `at most ${formatQuantity(max, unit)}`,
  ];
  return bounds.filter(Boolean).join(' and ');
}

function Entry({ measured }: { readonly measured: Measured }) {
  const { measurement, value, unit, pass, problem } = measured;
  return (
    <div
      className="measurement"
      title={problem ?? (pass === undefined ? measurement.expression : `It must be ${limitsText(measured)}.`)}
    >
      <dt className="muted">{measurement.name}</dt>
      <dd className={pass === false ? 'numeric text-error' : 'numeric'}>
        {value === undefined ? <span className="measurement-problem">{problem}</span> : formatReading(value, unit)}
        {pass === true && <Check className="text-success" role="img" aria-label="passes" />}
        {pass === false && <X role="img" aria-label="fails" />}
      </dd>
    </div>
  );
}

/** A line of measurements for each step. */
export function MeasurementStrip({ analysisId, result }: { readonly analysisId: string; readonly result: Result }) {
  const measurements = useSession((state) => state.reading?.circuit.measurements);
  // As text, since every edit makes a new list of the same measurements.
  const wanted = JSON.stringify(measurements ?? []);
  const drawn = useDeferredValue(result);
  const results = useMemo(() => measuredOf(analysisId, drawn, JSON.parse(wanted)), [analysisId, drawn, wanted]);
  if (results.length === 0) return null;
  const lines = new Map<string, Measured[]>();
  for (const measured of results) {
    const label = runLabel(measured, results);
    lines.set(label, [...(lines.get(label) ?? []), measured]);
  }
  return (
    <ScrollRegion className="measurement-strip" label="Measurements">
      {[...lines].map(([label, line]) => (
        <div key={label} className="row">
          {label && <span className="badge">{label}</span>}
          <dl>
            {line.map((measured, index) => {
              const key = index;
              return <Entry key={key} measured={measured} />;
            })}
          </dl>
        </div>
      ))}
    </ScrollRegion>
  );
}
