import { type Analysis, type Range, type Setting, type Sweep, settingsOf } from '../circuit/analysis.ts';
import { ANALYSES } from '../circuit/analysis-table.ts';
import type { Circuit } from '../circuit/circuit.ts';
import type { Expr } from '../expression/expr.ts';
import { formatQuantity } from '../expression/format.ts';
import { printExpression } from '../expression/print.ts';
import type { Design } from '../schematic/design.ts';

/** Enough that two values which differ do not read alike. */
const SHOWN_DIGITS = 12;

export function shown(value: Expr, unit: string): string {
  if (value.kind !== 'number') return `{${printExpression(value)}}`;
  return formatQuantity(value.value, unit, SHOWN_DIGITS);
}

/** By lower-case name. A parameter has no unit of its own, but takes that of a value which is nothing else. */
export function parameterUnits({ parts }: Circuit): Map<string, string> {
  const units = new Map<string, string>();
  for (const { definition, values } of parts) {
    for (const { name, unit } of definition.parameters) {
      const value = values[name];
      if (value?.kind === 'name' && unit) units.set(value.name.toLowerCase(), unit);
    }
  }
  return units;
}

function rangeText(range: Range, unit = ''): string {
  if (range.scale === 'list') return range.values.map((value) => shown(value, unit)).join(', ');
  const span = `${shown(range.from, unit)} to ${shown(range.to, unit)}`;
  if (range.scale === 'step') return `${span} by ${shown(range.step, unit)}`;
  return `${span}, ${shown(range.points, '')} points${range.scale === 'linear' ? '' : ` per ${range.scale}`}`;
}

const sweepText = (sweep: Sweep): string => `${sweep.target} = ${rangeText(sweep.range)}`;

function settingText({ type, value }: Setting): string {
  if (!value) return '';
  if (type === 'sweep') return sweepText(value);
  if (type === 'frequencies') return rangeText(value, 'Hz');
  if (type === 'time') return shown(value, 's');
  if (type === 'output') return printExpression(value);
  return type === 'start' ? 'from initial conditions' : String(value);
}

/** All that sets an analysis up: `0 s to 5 ms, from initial conditions`. */
export function analysisText(analysis: Analysis): string {
  const texts = Object.fromEntries(settingsOf(analysis).map((setting) => [setting.name, settingText(setting)]));
  const steps = analysis.steps.map((step) => `for ${sweepText(step)}`);
  return [...ANALYSES[analysis.kind].phrases(texts), ...steps].filter(Boolean).join(', ') || 'one point';
}

/** The title that the user gave it, else its kind's with the suffix. */
export const analysisTitle = ({ id, kind }: Pick<Analysis, 'id' | 'kind'>, design: Design, suffix = ''): string =>
  design.analyses.find((analysis) => analysis.id === id)?.title || ANALYSES[kind].title + suffix;

/** The same, numbered where the circuit has several. */
export function numberedTitle(design: Design, circuit: Circuit, analysis: Analysis): string {
  const alike = circuit.analyses.filter(({ kind }) => kind === analysis.kind);
  return analysisTitle(analysis, design, alike.length > 1 ? ` ${alike.indexOf(analysis) + 1}` : '');
}
