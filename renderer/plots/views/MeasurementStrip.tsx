import { extent, groups } from 'd3';
import { Check, X } from 'lucide-react';
import { useDeferredValue, useMemo, useState } from 'react';
import type { Result, Run } from '../../../solver/analyses/result.ts';
import type { Measurement } from '../../../solver/circuit/measurement.ts';
import { formatQuantity } from '../../../solver/expression/format.ts';
import { type Measured, measure, NO_GAIN_MARGIN } from '../../../solver/measure/measure.ts';
import { runLabel } from '../../figures/figure.ts';
import { formatReading } from '../../figures/numbers.ts';
import { switchedMeasure } from '../../figures/verdict.ts';
import { useSession } from '../../session/hooks.ts';
import { sessionStore } from '../../session/state.ts';
import { ScrollRegion } from '../viewer/ScrollRegion.tsx';
import { Fold } from './Fold.tsx';

const MARGINS = { crossover: 'Crossover', phase_margin: 'Phase margin', gain_margin: 'Gain margin' };
/** More lines than this would crowd the plot, and hide the worst of them behind a scroll bar. */
const MOST_LINES = 2;

/** With the switched circuit's value, where the averaging check found another. */
type Checked = Measured & { readonly other?: number };

/** The design's measurements of one analysis. A loop's margins are among them without being asked for. */
function measuredOf(analysisId: string, result: Result, measurements: readonly Measurement[]): Checked[] {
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
  // A caution is written above the plot, and is not said again for each margin that it voids.
  const cautions = new Set(result.runs.flatMap((run) => run.caution ?? []));
  return measure([...margins, ...needed], runs)
    .filter(({ measurement }) => measurement.analysisId === analysisId)
    .map((each) => ({ ...each, other: switchedMeasure(result.runs, each.measurement, each.step) }))
    .map((each) => (cautions.has(each.problem ?? '') ? { ...each, problem: 'none: see the warning above' } : each));
}

function limitsText({ measurement: { min, max }, unit }: Measured): string {
  const bounds = [
    min === undefined ? '' : `at least ${formatQuantity(min, unit)}`,
    max === undefined ? '' : `at most ${formatQuantity(max, unit)}`,
  ];
  return bounds.filter(Boolean).join(' and ');
}

/** The value, or the range of several, and at how many steps there is none. */
function rangeText(steps: readonly Measured[]): string {
  const values = steps.flatMap(({ value }) => value ?? []);
  const [{ problem = '' }] = steps;
  if (values.length === 0) return problem === NO_GAIN_MARGIN ? 'no −180° crossing' : problem;
  const unit = steps.find(({ value }) => value !== undefined)?.unit;
  const ends = new Set(extent(values).map((value = Number.NaN) => formatReading(value, unit)));
  const absent = steps.length - values.length;
  return `${[...ends].join(' to ')}${absent > 0 ? `, none at ${absent} of ${steps.length}` : ''}`;
}

/** One measurement, at one step or over several. It passes only if it does at each. */
function Entry({ steps }: { readonly steps: readonly Checked[] }) {
  const [{ measurement, other, unit }] = steps;
  const limits = limitsText(steps[0]);
  const fails = steps.some(({ pass }) => pass === false);
  const problem = steps.find((step) => step.problem)?.problem;
  const hasValue = steps.some(({ value }) => value !== undefined);
  return (
    <div className="measurement" title={problem ?? (limits ? `It must be ${limits}.` : measurement.expression)}>
      <dt className="muted">{measurement.name}</dt>
      <dd className={fails ? 'numeric text-error' : 'numeric'}>
        <span className={hasValue ? undefined : 'measurement-problem'}>{rangeText(steps)}</span>
        {steps.every(({ pass }) => pass) && <Check className="text-success" role="img" aria-label="passes" />}
        {fails && <X role="img" aria-label="fails" />}
        {steps.length === 1 && other !== undefined && (
          <span className="text-warning">switched {formatReading(other, unit, 4)}</span>
        )}
      </dd>
    </div>
  );
}

function Entries({ results }: { readonly results: readonly Checked[] }) {
  return (
    <dl>
      {groups(results, ({ measurement }) => measurement).map(([{ name, expression, statistic }, steps]) => (
        <Entry key={`${name} ${statistic} ${expression}`} steps={steps} />
      ))}
    </dl>
  );
}

/** A line of measurements for each step. Many are summed up in one line, which unfolds. */
export function MeasurementStrip({ analysisId, result }: { readonly analysisId: string; readonly result: Result }) {
  const measurements = useSession((state) => state.reading?.circuit.measurements);
  // As text, since every edit makes a new list of the same measurements.
  const wanted = JSON.stringify(measurements ?? []);
  const drawn = useDeferredValue(result);
  const results = useMemo(() => measuredOf(analysisId, drawn, JSON.parse(wanted)), [analysisId, drawn, wanted]);
  const [unfolded, setUnfolded] = useState(false);
  if (results.length === 0) return null;
  const lines = groups(results, (measured) => runLabel(measured, results));
  const folds = lines.length > MOST_LINES;
  return (
    <ScrollRegion className="measurement-strip" label="Measurements">
      {folds && (
        <div className="row measurement-summary">
          <Fold className="badge" open={unfolded} onChange={setUnfolded}>
            Over {lines.length} runs
          </Fold>
          <Entries results={results} />
        </div>
      )}
      {(folds && !unfolded ? [] : lines).map(([label, line]) => (
        <div key={label} className="row">
          {label && <span className="badge">{label}</span>}
          <Entries results={line} />
        </div>
      ))}
    </ScrollRegion>
  );
}
