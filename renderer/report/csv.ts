import type { Check } from '../../solver/analyses/result.ts';
import type { Comparison } from '../../solver/compare/comparison.ts';
import { type Cell, csvLine } from '../../solver/measure/csv.ts';
import { type StudyResult, valuesAt } from '../../solver/studies/study.ts';
import { checkOfVariant, switchedScore } from './table.ts';

/** Adds a last column with the averaging check's verdict, if there is one. */
export function* withVerdict(lines: Iterable<string>, status: Check['status'] | undefined): Generator<string> {
  let cell = 'check';
  for (const line of lines) {
    yield status ? `${line.slice(0, -1)},${cell}\n` : line;
    cell = status ?? '';
  }
}

const withUnit = (name: string, unit: string): string => (unit ? `${name} [${unit}]` : name);

/** One table, with a column for each variant: measurements, pass or fail, losses and differences. */
export function comparisonCsv({ variants, scorecard, losses, differences }: Comparison): string {
  const rows: Cell[][] = [['section', 'name', 'unit', 'min', 'max', ...variants.map(({ name }) => name)]];
  const add = (section: string, name: string, unit: string, cells: Cell[], min?: number, max?: number) =>
    rows.push([section, name, unit, min, max, ...cells]);
  for (const { name, unit, scores } of scorecard) {
    // A spreadsheet cannot mark a number as stale, so it gets none.
    const values = scores.map(({ value, stale }) => (stale ? undefined : value));
    add('measurement', name, unit, values, scores[0].min, scores[0].max);
  }
  for (const { name, unit, scores } of scorecard) {
    const verdicts = scores.map(({ pass }) => (pass === undefined ? '' : pass ? 'pass' : 'fail'));
    if (verdicts.some(Boolean)) add('limit', name, unit, verdicts, scores[0].min, scores[0].max);
  }
  for (const row of scorecard) {
    const values = variants.map((variant) => switchedScore(row, variant));
    if (values.some((value) => value !== undefined)) add('switched', row.name, row.unit, values);
  }
  const checks = variants.map((variant) => checkOfVariant(variant)?.status);
  if (checks.some(Boolean)) add('check', 'averaging', '', checks);
  for (const { name, watts } of losses) add('loss', name, 'W', [...watts]);
  for (const { kind, name, cells } of differences)
    add(
      kind,
      name,
      '',
      cells.map(({ text }) => text),
    );
  return rows.map(csvLine).join('');
}

/** A row for each point, counted from 1: its values, its measurements, and what went wrong. */
export function studyCsv(result: StudyResult): string {
  const { factors, columns, count } = result;
  const remarks = new Map(
    result.remarks.map(({ point, failed, message }) => [point, `${failed ? 'Failed' : 'Warning'}: ${message}`]),
  );
  const heads = [
    ...factors.map(({ target, unit }) => withUnit(target, unit)),
    ...columns.map(({ name, unit }) => withUnit(name, unit)),
  ];
  const line = (point: number): string =>
    csvLine([point + 1, ...valuesAt(result, point), ...columns.map(({ values }) => values[point]), remarks.get(point)]);
  const lines = [csvLine(['point', ...heads, 'remark']), ...Array.from({ length: count }, (_, point) => line(point))];
  return [...withVerdict(lines, result.check?.status)].join('');
}
