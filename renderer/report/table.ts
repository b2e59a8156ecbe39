import type { Measurement } from '../../solver/circuit/measurement.ts';
import type { Comparison } from '../../solver/compare/comparison.ts';
import type { Difference, DifferenceKind } from '../../solver/compare/differences.ts';
import { hasLimits, limitsText } from '../../solver/compare/measuring.ts';
import { changeText, type Score, type ScoreRow, verdictOf, verdictText } from '../../solver/compare/scorecard.ts';
import { formatReading } from '../figures/numbers.ts';

// A comparison in words, with a column for each variant: the window, the report and the terminal all show this.

export interface TableCell {
  readonly text: string;
  /** A second, smaller line. */
  readonly detail?: string;
  /** Why there is no value. */
  readonly problem?: string;
  readonly pass?: boolean;
  readonly better?: boolean;
  readonly best?: boolean;
  readonly stale?: boolean;
  /** From the baseline. */
  readonly differs?: boolean;
  /** The length of a bar, from 0 to 1. */
  readonly share?: number;
}

export interface TableRow {
  readonly name: string;
  readonly detail?: string;
  /** A word beside the name: the limits, or what kind of thing differs. */
  readonly tag?: string;
  readonly cells: readonly TableCell[];
  readonly difference?: Difference;
}

export interface TableSection {
  readonly title: string;
  readonly rows: readonly TableRow[];
  /** What to say in place of rows; without it, an empty section is left out. */
  readonly empty?: string;
}

export const NONE = '—';

const TAGGED_KINDS: readonly DifferenceKind[] = ['parameter', 'part', 'wiring', 'name', 'analysis', 'measurement'];

const definitionText = ({ statistic, expression }: Measurement): string =>
  statistic === 'value' ? expression : `${statistic === 'pp' ? 'peak to peak' : statistic} of ${expression}`;

function scoreCell(score: Score, unit: string): TableCell {
  const { value, problem, pass, better, best, stale } = score;
  const text = value === undefined ? NONE : formatReading(value, unit);
  return { text, detail: changeText(score, unit), problem, pass, better, best, stale };
}

function scoreRow({ name, measurement, unit, switched, scores }: ScoreRow): TableRow {
  const definition = definitionText(measurement) + (switched ? ', switched' : '');
  const limits = new Set(scores.filter(hasLimits).map((score) => limitsText(score, unit)));
  return {
    name,
    detail: definition.toLowerCase() === name.toLowerCase() ? undefined : definition,
    tag: [...limits].join(' or '),
    cells: scores.map((score) => scoreCell(score, unit)),
  };
}

function verdictRows({ variants, scorecard }: Comparison): TableRow[] {
  const verdicts = variants.map((_, column) => verdictOf(scorecard, column));
  if (verdicts.every(({ limits }) => limits === 0)) return [];
  const cells = verdicts.map((verdict) => {
    const open = verdict.limits === 0 || (verdict.failed === 0 && verdict.waiting > 0);
    return { text: verdictText(verdict) || NONE, pass: open ? undefined : verdict.failed === 0 };
  });
  return [{ name: 'All limits', cells }];
}

function differenceRow(difference: Difference): TableRow {
  const { name, kind, cells } = difference;
  const worded = cells.map(({ text = NONE, differs }) => ({ text, differs }));
  return { name, tag: TAGGED_KINDS.includes(kind) ? kind : undefined, cells: worded, difference };
}

function lossRows({ losses }: Comparison): TableRow[] {
  const largest = Math.max(...losses.flatMap((row) => row.watts.map((watts = 0) => watts)));
  return losses.map(({ name, watts }) => ({
    name,
    cells: watts.map((loss) =>
      loss === undefined ? { text: NONE } : { text: formatReading(loss, 'W', 4), share: Math.max(loss / largest, 0) },
    ),
  }));
}

export function comparisonTable(comparison: Comparison): TableSection[] {
  const { variants, scorecard, differences } = comparison;
  const sections = [
    {
      title: 'Scorecard',
      rows: [...scorecard.map(scoreRow), ...verdictRows(comparison)],
      empty: 'Nothing is measured yet.',
    },
    {
      title: 'What differs',
      rows: differences.map(differenceRow),
      empty: variants.length > 1 ? 'Nothing: these are the same circuit.' : undefined,
    },
    { title: 'Where the power is lost', rows: lossRows(comparison) },
  ];
  return sections.filter((section: TableSection) => section.rows.length > 0 || section.empty);
}
