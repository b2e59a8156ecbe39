import { type ReactNode, useMemo, useState } from 'react';
import { verdictText } from '../../solver/analyses/verdict.ts';
import type { Assessment } from '../../solver/compare/assessment.ts';
import { numberedTitle } from '../../solver/compare/wording.ts';
import type { StudyColumn, StudyResult } from '../../solver/studies/study.ts';
import { firstThatMoves, groupedRemarks } from '../../solver/studies/summary.ts';
import { Plot } from '../plots/Plot.tsx';
import { OfferButton } from '../plots/views/OfferButton.tsx';
import { VerdictMark } from '../plots/views/VerdictMark.tsx';
import { gapsOf, headlineOf, remarkLead, summaryOf } from '../report/study-table.ts';
import { Table, Tabs } from '../ui/index.ts';
import { Corners } from './Corners.tsx';
import type { ChartProps } from './chart.tsx';
import { PointLink } from './chart.tsx';
import { envelopeFigure, sweepFigure } from './figures.ts';
import { HeatMap } from './HeatMap.tsx';
import { Histogram } from './Histogram.tsx';
import { PointBar } from './PointBar.tsx';
import { Tornado } from './Tornado.tsx';

const MOST_REMARKS = 4;

function Curves({ result, column, colour, point }: ChartProps) {
  const figure = useMemo(() => sweepFigure(result, column, colour, point), [result, column, colour, point]);
  return <Plot key={column.name} figure={figure} title={`${column.name} against ${result.factors[0].target}`} />;
}

function Envelopes({ result, colour, analysisId }: ChartProps & { readonly analysisId: string }) {
  const figure = useMemo(() => envelopeFigure(result, analysisId, colour), [result, analysisId, colour]);
  return <Plot key={analysisId} figure={figure} title="Envelope" />;
}

/** The ways of looking at the result, by name. */
function chartsOf(props: ChartProps, { design, circuit }: Assessment): Map<string, ReactNode> {
  const { result, column } = props;
  const { kind } = result.study;
  const charts = new Map<string, ReactNode>();
  const add = (name: string, chart: ReactNode) =>
    charts.set(
      name,
      column.values.every(Number.isNaN) ? <p className="empty">{column.name} has no value at any point.</p> : chart,
    );
  if (result.axes.length === 2) add('Heat map', <HeatMap {...props} />);
  if (kind === 'sweep') add('Curves', <Curves {...props} />);
  if (kind === 'monte-carlo') add('Histogram', <Histogram {...props} />);
  if (kind === 'corners') add('Worst corners', <Corners {...props} />);
  if (kind === 'sensitivity') add('Ranking', <Tornado {...props} />);
  for (const analysis of circuit.analyses) {
    if (!result.envelopes.some(({ analysisId }) => analysisId === analysis.id)) continue;
    const title = numberedTitle(design, circuit, analysis);
    charts.set(`${title} envelope`, <Envelopes {...props} analysisId={analysis.id} />);
  }
  return charts;
}

function Remarks({ result, onPick }: ChartProps) {
  const [groups, gaps] = useMemo(() => [groupedRemarks(result), gapsOf(result)], [result]);
  const differing = result.check?.status === 'differs' ? result.check : undefined;
  if (groups.length + gaps.length === 0 && !differing) return null;
  return (
    <ul className="study-remarks" aria-label="Problems">
      {differing && (
        <li className="row text-warning">
          <span className="spacer">{verdictText(differing)}</span>
          <OfferButton offer="switched" />
        </li>
      )}
      {groups.slice(0, MOST_REMARKS).map(({ failed, count, point, message }) => (
        <li key={point} className={failed ? 'text-error' : 'text-warning'}>
          <PointLink onClick={() => onPick(point)}>{remarkLead(count, failed)}</PointLink>: {message}
        </li>
      ))}
      {groups.length > MOST_REMARKS && (
        <li>The CSV file gives the other {groups.length - MOST_REMARKS} kinds of message.</li>
      )}
      {gaps.map((gap) => (
        <li key={gap} className="text-warning">
          {gap}
        </li>
      ))}
    </ul>
  );
}

function Summary({
  result,
  column: chosen,
  onPick,
  onChoose,
}: ChartProps & { readonly onChoose: (column: StudyColumn) => void }) {
  const rows = useMemo(
    () => result.columns.map((column) => ({ column, cells: [...summaryOf(result, column)] })),
    [result],
  );
  return (
    <div className="study-summary">
      <Table label="Summary" first="Measurement" numeric={rows[0].cells.map(([head]) => head)}>
        {rows.map(({ column, cells }) => (
          <tr key={column.name} className={column === chosen ? 'chosen' : undefined} onClick={() => onChoose(column)}>
            <th scope="row">
              <button type="button" aria-pressed={column === chosen}>
                {column.name}
              </button>
            </th>
            {cells.map(([head, { text, point, fails }]) => (
              <td key={head} className={fails ? 'numeric text-error' : 'numeric'}>
                {point === undefined ? (
                  text
                ) : (
                  <PointLink title="Choose this point" onClick={() => onPick(point)}>
                    {text}
                  </PointLink>
                )}
              </td>
            ))}
          </tr>
        ))}
      </Table>
    </div>
  );
}

interface StudyResultsProps {
  readonly result: StudyResult;
  readonly assessment: Assessment;
  readonly colour: number;
}

export function StudyResults({ result, assessment, colour }: StudyResultsProps) {
  const [columnName, setColumnName] = useState<string>();
  const [chosenTab, chooseTab] = useState('');
  const [picked, setPicked] = useState<{ result: StudyResult; point: number }>();
  const { scope, verdict, passes } = useMemo(() => headlineOf(result), [result]);
  const telling = useMemo(() => firstThatMoves(result.columns), [result]);
  const props: ChartProps = {
    result,
    colour,
    column: result.columns.find(({ name }) => name === columnName) ?? telling,
    point: picked?.result === result ? picked.point : undefined,
    onPick: (point) => setPicked({ result, point }),
  };
  const charts = chartsOf(props, assessment);
  // A tab's value becomes part of an element's id, which may hold no space.
  const tabs = [...charts.keys()].map((name) => ({ value: encodeURIComponent(name), label: name }));
  const couldBound = ['monte-carlo', 'corners'].includes(result.study.kind) && result.envelopes.length === 0;
  const hint = couldBound && <span className="muted">Measure something on a waveform to see its envelope.</span>;
  const shown = tabs.find(({ value }) => value === chosenTab) ?? tabs[0];
  return (
    <>
      <p className="study-headline">
        {verdict && <b className={passes ? 'text-success' : 'text-error'}>{verdict}</b>}
        <span className="muted">{scope}</span>
        {result.check && (
          <span className="muted">
            <VerdictMark check={result.check} />
          </span>
        )}
      </p>
      <Remarks {...props} />
      <Summary {...props} onChoose={({ name }) => setColumnName(name)} />
      <div className="fill">
        <Tabs label="Charts" tabs={tabs} value={shown.value} onChange={chooseTab} actions={hint}>
          {charts.get(shown.label)}
        </Tabs>
      </div>
      <PointBar {...props} />
    </>
  );
}
