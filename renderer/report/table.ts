import type { Check, Result } from '../../solver/analyses/result.ts';
import { listed } from '../../solver/circuit/diagnostic.ts';
import type { Measurement } from '../../solver/circuit/measurement.ts';
import { hasSwitchBlock } from '../../solver/circuit/switches.ts';
import type { VariantResult } from '../../solver/compare/assessment.ts';
import type { Comparison } from '../../solver/compare/comparison.ts';
import type { Difference, DifferenceKind } from '../../solver/compare/differences.ts';
import { hasLimits, limitsText } from '../../solver/compare/measuring.ts';
import { changeText, type Score, type ScoreRow, verdictOf, verdictText } from '../../solver/compare/scorecard.ts';
import { formatReading } from '../figures/numbers.ts';
import { switchedMeasure, verdictOnAll } from '../figures/verdict.ts';

// A comparison in words, with a column for each variant: the window, the report and the terminal all show this.

export interface TableCell {
  readonly text: string;
  /** A second, smaller line. */
  readonly detail?: string;
  /** What the switched circuit says against it. */
  readonly warning?: string;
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

/** The variant's averaged results that are up to date. */
const averagedResults = ({ outcomes }: VariantResult): Result[] =>
  outcomes.flatMap(({ mode, stale, result }) => (mode === 'averaged' && !stale ? result : []));

export const checkOfVariant = (variant: VariantResult): Check | undefined => verdictOnAll(averagedResults(variant));

/** The switched circuit's value of a row, where the variant's averaged one differs from it. */
export function switchedScore({ measurement, step, switched }: ScoreRow, variant: VariantResult): number | undefined {
  return switched
    ? undefined
    : switchedMeasure(
        averagedResults(variant).flatMap(({ runs }) => runs),
        measurement,
        step,
      );
}

function scoreCell(score: Score, unit: string, switched: number | undefined): TableCell {
  const { value, problem, pass, better, best, stale } = score;
  const text = value === undefined ? NONE : formatReading(value, unit);
  const warning = switched === undefined ? undefined : `switched ${formatReading(switched, unit)}`;
  return { text, detail: changeText(score, unit), warning, problem, pass, better, best, stale };
}

function scoreRow(row: ScoreRow, variants: readonly VariantResult[]): TableRow {
  const { name, measurement, unit, switched, scores } = row;
  const definition = definitionText(measurement) + (switched ? ', switched' : '');
  const limits = new Set(scores.filter(hasLimits).map((score) => limitsText(score, unit)));
  return {
    name,
    detail: definition.toLowerCase() === name.toLowerCase() ? undefined : definition,
    tag: [...limits].join(' or '),
    cells: scores.map((score, column) => scoreCell(score, unit, switchedScore(row, variants[column]))),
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

function checkCell(variant: VariantResult): TableCell {
  if (variant.model === 'switched') return { text: 'Is switched' };
  if (!hasSwitchBlock(variant.circuit)) return { text: NONE };
  const check = checkOfVariant(variant);
  if (check?.status === 'agrees') return { text: 'Agrees' };
  if (check?.isExpected) return { text: 'Differs, as published' };
  if (check?.status === 'differs')
    return { text: 'Differs', warning: check.parts?.length ? `See ${listed(check.parts)}` : 'See the warning' };
  return { text: 'Not checked', problem: check?.reason };
}

function checkRows({ variants }: Comparison): TableRow[] {
  if (!variants.some(({ model, circuit }) => model === 'averaged' && hasSwitchBlock(circuit))) return [];
  return [{ name: 'Averaging', detail: 'against the switched circuit', cells: variants.map(checkCell) }];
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
      rows: [
        ...scorecard.map((row) => scoreRow(row, variants)),
        ...verdictRows(comparison),
        ...(scorecard.length > 0 ? checkRows(comparison) : []),
      ],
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
