import { type Limits, limitsText } from '../../solver/compare/measuring.ts';
import { formatQuantity } from '../../solver/expression/format.ts';
import { curveThrough } from '../../solver/measure/curve.ts';
import type { StudyColumn, StudyResult } from '../../solver/studies/study.ts';
import { type Annotation, axisOf, type Figure, type Series } from '../figures/figure.ts';
import { styleOf } from '../report/overlay.ts';

/** More curves than this are thinned evenly. */
const MOST_CURVES = 16;

const limitLines = ({ min, max }: Limits, unit: string): Annotation[] =>
  [{ min }, { max }].flatMap((limit: Limits) => {
    const y = limit.min ?? limit.max;
    return y === undefined ? [] : [{ kind: 'line', y, label: limitsText(limit, unit) }];
  });

/** A measurement against the first swept value, with a curve for each of the second. */
export function sweepFigure(
  { factors, axes }: StudyResult,
  column: StudyColumn,
  colour: number,
  point?: number,
): Figure {
  const [{ values: across, logarithmic }, family] = axes;
  const { name, unit, values } = column;
  const count = family?.values.length ?? 1;
  const length = Math.min(count, MOST_CURVES);
  const series = Array.from({ length }, (_, shown): Series => {
    const k = Math.round((shown * (count - 1)) / Math.max(length - 1, 1));
    const curve = curveThrough(
      across,
      across.map((_, step) => values[step * count + k]),
    );
    const label = family ? `${factors[1].target} = ${formatQuantity(family.values[k], factors[1].unit)}` : name;
    return {
      ...styleOf(family ? shown : colour),
      label,
      unit,
      x: curve.x,
      y: curve.y,
      marker: across.length === 1 ? 'dot' : undefined,
    };
  });
  const marked: Annotation[] =
    point === undefined || Number.isNaN(values[point])
      ? []
      : [{ kind: 'point', x: across[Math.floor(point / count)], y: values[point] }];
  return {
    axis: { label: factors[0].target, unit: factors[0].unit, logarithmic },
    panes: [{ axis: { label: name, unit }, series, annotations: [...limitLines(column, unit), ...marked] }],
  };
}

/** The envelopes of one analysis, each as a band round its nominal curve. */
export function envelopeFigure(result: StudyResult, analysisId: string, colour: number): Figure {
  const envelopes = result.envelopes.filter((envelope) => envelope.analysisId === analysisId);
  const panes = envelopes.map(({ expression, unit, x, low, high, nominal }) => {
    const band: Series = { label: 'All runs', colour, unit, x, y: high, low };
    return {
      axis: { label: expression, unit },
      series: nominal ? [band, { label: 'Nominal', colour, unit, x, y: nominal }] : [band],
    };
  });
  return { axis: axisOf({ ...envelopes[0].axis, values: envelopes[0].x }), panes };
}
