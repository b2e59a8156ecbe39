import { formatQuantity } from '../../solver/expression/format.ts';
import { valuesAt } from '../../solver/studies/study.ts';
import { mattersAt, spreadOf } from '../../solver/studies/summary.ts';
import { readingText } from '../report/study-table.ts';
import { Table } from '../ui/index.ts';
import type { ChartProps } from './chart.tsx';
import { PointLink } from './chart.tsx';

/** The values at the two corners where the measurement is lowest and highest. */
export function Corners({ result, column, onPick }: ChartProps) {
  const spread = spreadOf(column);
  if (!spread) return null;
  const ends = (['lowest', 'highest'] as const).map((end) => ({
    end,
    ...spread[end],
    values: valuesAt(result, spread[end].point),
    matters: mattersAt(result, column, spread[end].point),
  }));
  const headings = ends.map(({ end, point, value }) => (
    <span key={end}>
      For the {end} {column.name},{' '}
      <PointLink onClick={() => onPick(point)}>{readingText(value, column.unit)}</PointLink>
    </span>
  ));
  return (
    <Table label={`Worst corners for ${column.name}`} first="Value" numeric={['Nominal', ...headings]}>
      {result.factors.map(({ target, unit, nominal, tolerance }, k) => (
        <tr key={target}>
          <th scope="row">
            {target} <span className="muted">±{tolerance?.percent} %</span>
          </th>
          <td className="numeric muted">{formatQuantity(nominal, unit)}</td>
          {ends.map(({ end, values, matters }) =>
            matters[k] ? (
              <td key={end} className="numeric">
                {formatQuantity(values[k], unit)} <span className="muted">{values[k] > nominal ? '▲' : '▼'}</span>
              </td>
            ) : (
              <td key={end} className="numeric muted" title="It makes less than 0.1 % of the spread.">
                does not matter
              </td>
            ),
          )}
        </tr>
      ))}
    </Table>
  );
}
