import type { Run } from '../analyses/result.ts';

export type Cell = string | number | undefined;

/** A spreadsheet would run text that starts like this as a formula. */
const FORMULA_START = /^(\s*[=+\-@＝＋－＠]|[\t\r\n])/;

function cellText(cell: Cell): string {
  if (typeof cell !== 'string') return cell !== undefined && Number.isFinite(cell) ? String(cell) : '';
  const text = FORMULA_START.test(cell) ? `'${cell}` : cell;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** One line of RFC 4180, with its line end. Text stays text in a spreadsheet, and numbers keep every digit. */
export const csvLine = (cells: readonly Cell[]): string => `${cells.map(cellText).join(',')}\n`;

function columnsOf(run: Run): Map<string, Float64Array> {
  const columns = new Map<string, Float64Array>();
  for (const { name, values, imaginary } of run.axis ? [run.axis, ...run.signals] : run.signals) {
    if (imaginary) columns.set(`re(${name})`, values).set(`im(${name})`, imaginary);
    else columns.set(name, values);
  }
  return columns;
}

/**
 * One table: a row per point, a column per stepped value, axis and signal, and last the averaging check's verdict.
 * A cell that does not apply is empty. It comes line by line, since a result may be too long for one string.
 */
export function* csvLines(runs: readonly Run[]): Generator<string> {
  const tables = runs.map(columnsOf);
  const steps = [...new Set(runs.flatMap((run) => Object.keys(run.step ?? {})))];
  const axes = runs.flatMap((run) => run.axis?.name ?? []);
  const names = [...new Set([...axes, ...tables.flatMap((table) => [...table.keys()])])];
  const isChecked = runs.some(({ check }) => check);
  yield csvLine(['analysis', ...steps.map((step) => `step(${step})`), ...names, ...(isChecked ? ['check'] : [])]);
  for (const [index, run] of runs.entries()) {
    const analysis = run.switched ? `${run.analysis} (switched)` : run.analysis;
    const lead = [analysis, ...steps.map((step) => run.step?.[step])];
    const columns = names.map((name) => tables[index].get(name));
    const rows = columns.reduce((most, column) => Math.max(most, column?.length ?? 0), 0);
    const verdict = isChecked ? [run.check?.status] : [];
    for (let k = 0; k < rows; k++) yield csvLine([...lead, ...columns.map((column) => column?.[k]), ...verdict]);
  }
}
