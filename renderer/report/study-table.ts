import { listed } from '../../solver/circuit/diagnostic.ts';
import { hasLimits, limitsText } from '../../solver/compare/measuring.ts';
import { formatQuantity } from '../../solver/expression/format.ts';
import type { Study } from '../../solver/schematic/design.ts';
import { MOST_FOR_ALL_CORNERS } from '../../solver/studies/plan.ts';
import { type StudyColumn, type StudyResult, valuesAt } from '../../solver/studies/study.ts';
import {
  type Extreme,
  sensitivitiesOf,
  spreadOf,
  withinLimits,
  type Yield,
  yieldOf,
} from '../../solver/studies/summary.ts';
import { formatReading } from '../figures/numbers.ts';
import { NONE } from './table.ts';

// A study's result in words, for the window and the terminal.

export const STUDY_NAMES: Readonly<Record<Study['kind'], string>> = {
  sweep: 'Sweep',
  'monte-carlo': 'Monte Carlo',
  corners: 'Worst-case corners',
  sensitivity: 'Sensitivities',
};

export interface SummaryCell {
  readonly text: string;
  /** The point at which this value was found. */
  readonly point?: number;
  readonly fails?: boolean;
}

export const counted = (count: number, noun: string): string =>
  `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;

export const readingText = (value: number | undefined, unit: string, digits = 5): string =>
  value === undefined || Number.isNaN(value) ? NONE : formatReading(value, unit, digits);

/** Rounds down, so that only a perfect yield reads 100 %. */
const percent = (share: number): string => `${Math.floor(1e4 * share + 1e-9) / 100} %`;
const yieldText = ({ passed, count }: Yield): string => percent(passed / count);

/** `R1 = 1.01 kΩ, R2 = 2.97 kΩ`, without the values that a sensitivity study left alone. */
export function pointText(result: StudyResult, point: number): string {
  const values = valuesAt(result, point);
  return result.factors
    .flatMap(({ target, unit }, k) =>
      result.study.kind === 'sensitivity' && k !== point >> 1
        ? []
        : `${target} = ${formatQuantity(values[k], unit, 7)}`,
    )
    .join(', ');
}

/** What was run, and how it did against the limits. */
export function headlineOf(result: StudyResult): { scope: string; verdict?: string; passes?: boolean } {
  const { study, count, factors } = result;
  const values = counted(factors.length, 'value');
  const scope = {
    sweep: `${counted(count, 'point')} over ${factors.map(({ target }) => target).join(' and ')}`,
    'monte-carlo': `${counted(count, 'run')} over ${values}${'seed' in study ? `, seed ${study.seed}` : ''}`,
    corners:
      factors.length > MOST_FOR_ALL_CORNERS
        ? `the ${counted(count, 'corner')} of ${values} that the sensitivities point to, which are the worst if each measurement is monotonic`
        : `all ${counted(count, 'corner')} of ${values}`,
    sensitivity: `${values}, each alone at both ends of its tolerance`,
  }[study.kind];
  const met = yieldOf(result);
  if (!met) return { scope };
  const [low, high] = met.interval.map(percent);
  const verdict =
    study.kind === 'monte-carlo'
      ? `Yield ${yieldText(met)} (${low} to ${high} with 95 % confidence)`
      : `${met.passed.toLocaleString('en')} of ${counted(count, 'point')} within the limits`;
  return { scope, verdict, passes: met.passed === count };
}

/** The cells of a measurement's row, by their heads. */
export function summaryOf(result: StudyResult, column: StudyColumn): Map<string, SummaryCell> {
  const { kind } = result.study;
  const { unit } = column;
  const spread = spreadOf(column);
  const extreme = (found: Extreme | undefined): SummaryCell => ({
    text: readingText(found?.value, unit),
    point: found?.point,
    fails: found && !withinLimits(column, found.point),
  });
  const cells = new Map<string, SummaryCell>();
  if (kind !== 'sweep') cells.set('Nominal', { text: readingText(column.nominal, unit) });
  if (kind === 'monte-carlo') {
    cells.set('Mean', { text: readingText(spread?.mean, unit) });
    cells.set('Deviation', { text: readingText(spread?.deviation, unit, 3) });
  }
  cells.set('Lowest', extreme(spread?.lowest)).set('Highest', extreme(spread?.highest));
  if (kind === 'sensitivity') {
    const moves = spread && spread.highest.value > spread.lowest.value;
    cells.set('Moved most by', { text: moves ? sensitivitiesOf(result, column)[0].factor.target : NONE });
  }
  if (result.columns.some(hasLimits)) {
    const met = yieldOf(result, [column]);
    cells.set('Limits', { text: limitsText(column, unit) });
    cells.set('Within', { text: met ? yieldText(met) : '', fails: met && met.passed < met.count });
  }
  return cells;
}

/** What the result says nothing about, in sentences: limits left out, and values lacking at points that did not fail. */
export function gapsOf({ columns, remarks, unchecked }: StudyResult): string[] {
  const failures = remarks.filter(({ failed }) => failed).length;
  const lacking = columns.flatMap(({ name, values, problem = '' }) => {
    const gaps = values.filter(Number.isNaN).length - failures;
    return gaps > 0 ? [`${name} has no value at ${counted(gaps, 'point')}. ${problem}`.trim()] : [];
  });
  return unchecked.length > 0 ? [...lacking, `This study does not check the limits of ${listed(unchecked)}.`] : lacking;
}

/** What leads into a message that several points share. */
export const remarkLead = (count: number, failed: boolean): string =>
  `${counted(count, 'point')} ${failed ? 'failed' : 'gave a warning'}`;
