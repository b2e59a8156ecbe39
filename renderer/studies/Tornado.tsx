import { type Extreme, sensitivitiesOf } from '../../solver/studies/summary.ts';
import { readingText } from '../report/study-table.ts';
import type { ChartProps } from './chart.tsx';
import { PointLink } from './chart.tsx';

/** For each value, bars from the nominal result to those with that value alone low and high. The longest come first. */
export function Tornado({ result, column, onPick }: ChartProps) {
  const { name, unit, nominal = Number.NaN } = column;
  const rows = sensitivitiesOf(result, column);
  // Below this, a change is the solver's rounding, and must not be drawn as a bar of full length.
  const reach = column.values.reduce(
    (most, value) => Math.max(most, Math.abs(value - nominal) || 0),
    1e-6 * Math.abs(nominal),
  );
  const bar = ({ value }: Extreme, end: string) => {
    const share = (50 * (value - nominal)) / reach || 0;
    return <i className={end} style={{ left: `${50 + Math.min(share, 0)}%`, width: `${Math.abs(share)}%` }} />;
  };
  const reading = ({ value, point }: Extreme) => (
    <td className="numeric">
      <PointLink onClick={() => onPick(point)}>{readingText(value, unit)}</PointLink>
    </td>
  );
  return (
    <table className="table tornado" aria-label={`Sensitivities of ${name}`}>
      <thead>
        <tr>
          <th>Value</th>
          <th className="tornado-bars">
            {name} about {readingText(nominal, unit)}
          </th>
          <th className="numeric">
            <i className="low" /> At its low end
          </th>
          <th className="numeric">
            <i className="high" /> At its high end
          </th>
          <th className="numeric">% per %</th>
        </tr>
      </thead>
      <tbody>
        {rows.map(({ factor, low, high, relative }) => (
          <tr key={factor.target}>
            <th scope="row">
              {factor.target} <span className="muted">±{factor.tolerance?.percent} %</span>
            </th>
            <td className="tornado-bars">
              {bar(low, 'low')}
              {bar(high, 'high')}
            </td>
            {reading(low)}
            {reading(high)}
            <td className="numeric">{Number.isNaN(relative) ? '' : (Number(relative.toFixed(3)) + 0).toFixed(3)}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}
