import { scaleLinear } from 'd3';
import { useMemo, useRef } from 'react';
import { limitsText } from '../../solver/compare/measuring.ts';
import { formatQuantity } from '../../solver/expression/format.ts';
import { histogramOf } from '../../solver/studies/summary.ts';
import { colourOf } from '../figures/drawing/palette.ts';
import { ticksFor } from '../figures/drawing/scales.ts';
import { useSize } from '../plots/viewer/use-view.ts';
import { counted } from '../report/study-table.ts';
import type { ChartProps } from './chart.tsx';

const MARGIN = { left: 60, right: 28, top: 42, bottom: 42 };
/** A limit further from the results than this many times their spread would squeeze them into a line. */
const FAR = 2;

export function Histogram({ column, colour, point, onPick }: ChartProps) {
  const frame = useRef<HTMLDivElement>(null);
  const { width, height } = useSize(frame);
  const bins = useMemo(() => histogramOf(column), [column]);
  const { name, unit, min, max, nominal, values } = column;
  const [from, to] = [bins[0].from, bins[bins.length - 1].to];
  const spread = to - from || Math.abs(to) / 100 || 1;
  const lines = [
    { value: min, label: limitsText({ min }, unit), className: 'limit', row: 0 },
    { value: max, label: limitsText({ max }, unit), className: 'limit', row: 0 },
    { value: nominal, label: 'nominal', className: 'guide', row: 1 },
    { value: values[point ?? -1], label: '', className: 'picked', row: 1 },
  ].flatMap(({ value = Number.NaN, ...line }) =>
    value >= from - FAR * spread && value <= to + FAR * spread ? [{ value, ...line }] : [],
  );
  const ends = [from, to, ...lines.map(({ value }) => value)];
  const domain = [Math.min(...ends) - 0.04 * spread, Math.max(...ends) + 0.04 * spread] as const;
  const [right, bottom] = [width - MARGIN.right, height - MARGIN.bottom];
  const x = scaleLinear(domain, [MARGIN.left, right]);
  const y = scaleLinear([0, Math.max(...bins.map(({ count }) => count))], [bottom, MARGIN.top]).nice(5);
  return (
    <div ref={frame} className="study-chart">
      {bottom > MARGIN.top && (
        <svg width={width} height={height} role="img" aria-label={`Histogram of ${name}`}>
          {y
            .ticks(5)
            .filter(Number.isInteger)
            .map((count) => (
              <g key={count} transform={`translate(0 ${Math.round(y(count)) + 0.5})`}>
                <path className="grid" d={`M${MARGIN.left},0H${right}`} />
                <text x={MARGIN.left - 8} dy="4" textAnchor="end">
                  {count}
                </text>
              </g>
            ))}
          {bins.map(({ from: start, to: end, count, outside, point: first }) => {
            const place = {
              x: x(start) + 0.5 - (end > start ? 0 : 10),
              width: end > start ? Math.max(x(end) - x(start) - 1, 1) : 20,
            };
            return (
              first !== undefined && (
                // biome-ignore lint/a11y/noStaticElementInteractions: the keyboard picks a point by its number
                <g key={first} className="bin" onClick={() => onPick(first)}>
                  <title>{`${counted(count, 'run')} from ${formatQuantity(start, unit)} to ${formatQuantity(end, unit)}`}</title>
                  <rect {...place} y={y(count)} height={bottom - y(count)} fill={colourOf(colour)} />
                  <rect {...place} y={y(outside)} height={bottom - y(outside)} className="outside" />
                </g>
              )
            );
          })}
          {lines.map(({ value, label, className, row }) => (
            <g key={label} className={className} transform={`translate(${x(value)} 0)`}>
              <path d={`M0,${MARGIN.top - 20 + 14 * row}V${bottom}`} />
              <text y={MARGIN.top - 24 + 14 * row} textAnchor="middle">
                {label}
              </text>
            </g>
          ))}
          {ticksFor({ label: '', unit }, domain, Math.max(2, width / 120)).map(({ value, label }) => (
            <text key={value} x={x(value)} y={bottom + 16} textAnchor="middle">
              {label}
            </text>
          ))}
          <text x={(MARGIN.left + right) / 2} y={bottom + 34} textAnchor="middle">
            {to > from ? name : `${name} is the same in every run`}
          </text>
          <text transform={`translate(14 ${(MARGIN.top + bottom) / 2}) rotate(-90)`} textAnchor="middle">
            Runs
          </text>
        </svg>
      )}
    </div>
  );
}
