import { interpolateViridis, range, rgb, scaleLinear } from 'd3';
import { type MouseEvent, useEffect, useId, useMemo, useRef, useState } from 'react';
import { formatQuantity } from '../../solver/expression/format.ts';
import type { StudyColumn } from '../../solver/studies/study.ts';
import { spreadOf, withinLimits } from '../../solver/studies/summary.ts';
import { ticksFor } from '../figures/drawing/scales.ts';
import { useSize } from '../plots/viewer/use-view.ts';
import { pointText, readingText } from '../report/study-table.ts';
import type { ChartProps } from './chart.tsx';

// Cells are of one size, whatever the spacing of the values. Point k is in column ⌊k/rows⌋ and row k mod rows, upwards.

const MARGIN = { left: 84, right: 104, top: 26, bottom: 42 };
/** The room that a number needs in a cell, or along an axis. */
const LABEL = { width: 58, height: 18 };
const SHADES = range(256).map((k) => rgb(interpolateViridis(k / 255)));

/** Runs of cells outside the limits, in units of cells. */
function outsidePath(column: StudyColumn, rows: number): string {
  const boxes: string[] = [];
  for (let start = 0, end = 1; start < column.values.length; start = end++) {
    if (withinLimits(column, start)) continue;
    while (end % rows > 0 && !withinLimits(column, end)) end++;
    boxes.push(`M${Math.floor(start / rows)},${start % rows}h1v${end - start}h-1z`);
  }
  return boxes.join('');
}

function Cells({ shades, rows, box }: { readonly shades: Float64Array; readonly rows: number; readonly box: object }) {
  const canvas = useRef<HTMLCanvasElement>(null);
  const columns = shades.length / rows;
  useEffect(() => {
    const image = new ImageData(columns, rows);
    for (const [point, shade] of shades.entries()) {
      if (Number.isNaN(shade)) continue;
      const { r, g, b } = SHADES[Math.round(255 * shade)];
      image.data.set([r, g, b, 255], 4 * ((rows - 1 - (point % rows)) * columns + Math.floor(point / rows)));
    }
    canvas.current?.getContext('2d')?.putImageData(image, 0, 0);
  }, [shades, rows, columns]);
  return <canvas ref={canvas} width={columns} height={rows} style={box} />;
}

export function HeatMap({ result, column, point, onPick }: ChartProps) {
  const frame = useRef<HTMLDivElement>(null);
  const { width, height } = useSize(frame);
  const [hovered, setHovered] = useState<number>();
  const id = useId().replace(/\W/g, '');
  const { name, unit, values } = column;
  const [across, up] = result.factors.map((factor, k) => ({ ...factor, values: result.axes[k].values }));
  const [columns, rows] = [across.values.length, up.values.length];
  const { domain, shades, outside } = useMemo(() => {
    const { lowest, highest } = spreadOf(column) ?? {};
    const ends = [lowest?.value ?? 0, highest?.value ?? 0] as const;
    const shadeOf = scaleLinear(ends, [0, 1]).unknown(Number.NaN);
    return { domain: ends, shades: column.values.map((value) => shadeOf(value)), outside: outsidePath(column, rows) };
  }, [column, rows]);

  const { left, top } = MARGIN;
  const [right, bottom] = [width - MARGIN.right, height - MARGIN.bottom];
  const [x, y, bar] = [
    scaleLinear([0, columns], [left, right]),
    scaleLinear([0, rows], [bottom, top]),
    scaleLinear(domain, [bottom, top]),
  ];
  const cell = { width: (right - left) / columns, height: (bottom - top) / rows };
  const cornerOf = (at: number) => ({ x: x(Math.floor(at / rows)), y: y((at % rows) + 1) });
  const pointUnder = ({ clientX, clientY, currentTarget }: MouseEvent): number | undefined => {
    const origin = currentTarget.getBoundingClientRect();
    const [k, row] = [x.invert(clientX - origin.left), y.invert(clientY - origin.top)].map(Math.floor);
    return k >= 0 && k < columns && row >= 0 && row < rows ? k * rows + row : undefined;
  };
  const pick = (event: MouseEvent): void => {
    const under = pointUnder(event);
    if (under !== undefined) onPick(under);
  };
  const labelled = cell.width >= LABEL.width && cell.height >= LABEL.height;
  const legend = outside ? 'Hatched: outside the limits' : '';

  return (
    <div ref={frame} className="study-chart">
      {right > left && bottom > top && (
        <>
          <Cells shades={shades} rows={rows} box={{ left, top, width: right - left, height: bottom - top }} />
          {/* biome-ignore lint/a11y/useKeyWithClickEvents: the keyboard picks a point in the bar below */}
          <svg
            width={width}
            height={height}
            role="img"
            aria-label={`Heat map of ${name}`}
            onClick={pick}
            onMouseMove={(event) => setHovered(pointUnder(event))}
            onMouseLeave={() => setHovered(undefined)}
          >
            <pattern id={`${id}hatch`} width="8" height="8" patternUnits="userSpaceOnUse" patternTransform="rotate(45)">
              <path className="hatch" d="M4,0v8" />
            </pattern>
            <clipPath id={`${id}outside`}>
              <path d={outside} transform={`translate(${left} ${bottom}) scale(${cell.width} ${-cell.height})`} />
            </clipPath>
            <rect width={width} height={height} fill={`url(#${id}hatch)`} clipPath={`url(#${id}outside)`} />
            {range(labelled ? values.length : 0).map((at) => {
              const corner = cornerOf(at);
              const behind = SHADES[Math.round(255 * shades[at])];
              const style = behind && { fill: shades[at] > 0.55 ? 'black' : 'white', stroke: behind.toString() };
              return (
                <text
                  key={at}
                  className="cell"
                  x={corner.x + cell.width / 2}
                  y={corner.y + cell.height / 2 + 4}
                  style={style}
                >
                  {readingText(values[at], unit, 4)}
                </text>
              );
            })}
            {point !== undefined && <rect className="picked" {...cornerOf(point)} {...cell} />}
            {range(0, columns, Math.ceil(LABEL.width / cell.width)).map((k) => (
              <text key={k} x={x(k + 0.5)} y={bottom + 16} textAnchor="middle">
                {formatQuantity(across.values[k], across.unit, 4)}
              </text>
            ))}
            {range(0, rows, Math.ceil(LABEL.height / cell.height)).map((row) => (
              <text key={row} x={left - 8} y={y(row + 0.5) + 4} textAnchor="end">
                {formatQuantity(up.values[row], up.unit, 4)}
              </text>
            ))}
            <text x={(left + right) / 2} y={bottom + 34} textAnchor="middle">
              {across.target}
            </text>
            <text transform={`translate(16 ${(top + bottom) / 2}) rotate(-90)`} textAnchor="middle">
              {up.target}
            </text>
            <text x={left} y={top - 8}>
              {hovered === undefined ? legend : `${pointText(result, hovered)}: ${readingText(values[hovered], unit)}`}
            </text>
            <linearGradient id={`${id}scale`} x1="0" x2="0" y1="1" y2="0">
              {range(0, 256, 15).map((k) => (
                <stop key={k} offset={k / 255} stopColor={SHADES[k].toString()} />
              ))}
            </linearGradient>
            <rect x={right + 14} y={top} width="12" height={bottom - top} fill={`url(#${id}scale)`} />
            <text x={right + 14} y={top - 8}>
              {name}
            </text>
            {(domain[1] > domain[0] ? ticksFor({ label: '', unit }, domain, 6) : []).map(({ value, label }) => (
              <text key={value} x={right + 32} y={bar(value) + 4}>
                {label}
              </text>
            ))}
          </svg>
        </>
      )}
    </div>
  );
}
