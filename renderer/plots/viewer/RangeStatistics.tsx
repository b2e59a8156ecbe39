import { memo, useEffect, useState } from 'react';
import type { Statistic } from '../../../solver/circuit/measurement.ts';
import { formatQuantity } from '../../../solver/expression/format.ts';
import { cut } from '../../../solver/measure/curve.ts';
import { energyRatio } from '../../../solver/measure/efficiency.ts';
import { type Reading, statisticOf, unitOfStatistic } from '../../../solver/measure/statistics.ts';
import type { Figure, Series } from '../../figures/figure.ts';
import { formatReading } from '../../figures/numbers.ts';
import { Table } from '../../ui/index.ts';
import { Swatch } from './Legend.tsx';
import { ScrollRegion } from './ScrollRegion.tsx';

interface RangeStatisticsProps {
  readonly figure: Figure;
  readonly from: number;
  readonly to: number;
}

type Column = readonly [Statistic, heading: string, help?: string];

const EXTREMES: readonly Column[] = [
  ['min', 'Min'],
  ['max', 'Max'],
  ['pp', 'Peak to peak'],
];
const AGAINST_TIME: readonly Column[] = [
  ['mean', 'Mean'],
  ['rms', 'RMS'],
  ...EXTREMES,
  ['overshoot', 'Overshoot', 'In % of the step; of the level, if the trace returns to where it was'],
  ['rise', 'Rise time', 'From 10 % to 90 % of the step'],
  ['settling', 'Settling time', 'From the left edge until it stays within 2 %'],
];

/** Long traces are measured in slices of about this long, between which the window stays alive. */
const SLICE_MS = 10;

interface Statistics {
  readonly from: number;
  readonly to: number;
  readonly axisUnit: string;
  readonly columns: readonly Column[];
  readonly rows: readonly { readonly key: number; readonly series: Series; readonly readings: readonly Reading[] }[];
}

async function tabulate(
  { figure, from, to }: RangeStatisticsProps,
  signal: AbortSignal,
): Promise<Statistics | undefined> {
  const { unit: axisUnit, logarithmic } = figure.axis;
  const columns = axisUnit === 's' ? AGAINST_TIME : EXTREMES;
  const measured = figure.panes.flatMap((pane) => pane.series).filter((one) => !one.unlisted && !one.low && !one.words);
  const rows = [];
  let sliceStart = performance.now();
  for (const [key, series] of measured.entries()) {
    const visible = cut({ ...series, logarithmic }, from, to);
    const readings: Reading[] = [];
    for (const [statistic] of columns) {
      if (performance.now() - sliceStart > SLICE_MS) {
        await new Promise((resume) => setTimeout(resume));
        if (signal.aborted) return undefined;
        sliceStart = performance.now();
      }
      const { ratio } = series;
      const ofEnergies =
        statistic === 'mean' &&
        visible &&
        ratio &&
        energyRatio(series, ratio, { from: visible.x[0], to: visible.x.at(-1) });
      if (typeof ofEnergies === 'number') readings.push(ofEnergies);
      else readings.push(visible ? statisticOf(visible, { statistic }, axisUnit) : 'It is out of view.');
    }
    rows.push({ key, series, readings });
  }
  return { from, to, axisUnit, columns, rows };
}

/** Measurements of every trace over the visible range. */
export const RangeStatistics = memo((props: RangeStatisticsProps) => {
  const [table, setTable] = useState<Statistics>();
  useEffect(() => {
    const work = new AbortController();
    void tabulate(props, work.signal).then((done) => done && setTable(done));
    return () => work.abort();
  }, [props]);
  if (!table) return null;
  const { from, to, axisUnit, columns, rows } = table;
  const range = `${formatQuantity(from, axisUnit)} to ${formatQuantity(to, axisUnit)}`;
  const headings = columns.map(([statistic, heading, help]) => (
    <span key={statistic} title={help}>
      {heading}
    </span>
  ));
  return (
    <ScrollRegion className="plot-statistics" label="Measurements over the visible range">
      <Table first={range} numeric={headings}>
        {rows.map(({ key, series, readings }) => (
          <tr key={key}>
            <th scope="row">
              <Swatch series={series} /> {series.label}
            </th>
            {columns.map(([statistic], k) => {
              const reading = readings[k];
              const known = typeof reading === 'number';
              return (
                <td key={statistic} className="numeric" title={known ? undefined : reading}>
                  {known ? formatReading(reading, unitOfStatistic(statistic, series.unit, axisUnit)) : '—'}
                </td>
              );
            })}
          </tr>
        ))}
      </Table>
    </ScrollRegion>
  );
});
