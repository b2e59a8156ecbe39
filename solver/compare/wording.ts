import type { Analysis, Range, Sweep } from '../circuit/analysis.ts';
import type { Circuit } from '../circuit/circuit.ts';
import { type Expr, num } from '../expression/expr.ts';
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

function analysisPhrases(analysis: Analysis): (string | false | undefined)[] {
  switch (analysis.kind) {
    case 'op':
      return [analysis.steps.length === 0 && 'one point'];
    case 'dc':
      return [sweepText(analysis.sweep)];
    case 'ac':
      return [rangeText(analysis.frequencies, 'Hz'), analysis.input && `from ${analysis.input}`];
    case 'tran':
      return [
        `${shown(analysis.start ?? num(0), 's')} to ${shown(analysis.stop, 's')}`,
        analysis.maxStep && `steps up to ${shown(analysis.maxStep, 's')}`,
        analysis.printStep && `print step ${shown(analysis.printStep, 's')}`,
        analysis.fromInitialConditions && 'from initial conditions',
      ];
    case 'loop':
      return [
        `at ${analysis.probe}`,
        rangeText(analysis.frequencies, 'Hz'),
        analysis.input && `from ${analysis.input}`,
        analysis.output && `to ${printExpression(analysis.output)}`,
      ];
    default:
      return [`${analysis.input} to ${printExpression(analysis.output)}`];
  }
}

/** All that sets an analysis up: `0 s to 5 ms, from initial conditions`. */
export const analysisText = (analysis: Analysis): string =>
  [...analysisPhrases(analysis), ...analysis.steps.map((step) => `for ${sweepText(step)}`)].filter(Boolean).join(', ');

export const ANALYSIS_NAMES: Readonly<Record<Analysis['kind'], string>> = {
  op: 'Operating point',
  dc: 'DC sweep',
  ac: 'AC sweep',
  tran: 'Transient',
  tf: 'Transfer function',
  loop: 'Loop gain',
  pz: 'Poles and zeros',
};

/** The title that the user gave it, else its kind's, numbered where the circuit has several. */
export function analysisTitle(design: Design, circuit: Circuit, analysis: Analysis): string {
  const given = design.analyses.find(({ id }) => id === analysis.id)?.title;
  const alike = circuit.analyses.filter(({ kind }) => kind === analysis.kind);
  return given || ANALYSIS_NAMES[analysis.kind] + (alike.length > 1 ? ` ${alike.indexOf(analysis) + 1}` : '');
}
