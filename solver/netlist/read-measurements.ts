import type { Analysis } from '../circuit/analysis.ts';
import { ANALYSIS_KINDS } from '../circuit/analysis.ts';
import type { Measurement, Statistic } from '../circuit/measurement.ts';
import { formatValue } from '../expression/format.ts';
import type { Card } from './cards.ts';
import { CardError, Fields, unsupported } from './fields.ts';

const STATISTICS: Readonly<Record<string, Statistic>> = {
  avg: 'mean',
  rms: 'rms',
  min: 'min',
  max: 'max',
  pp: 'pp',
  integ: 'integral',
  integral: 'integral',
};
const DIRECTIONS = { rise: 'rise', fall: 'fall', cross: 'either' } as const;
const SUFFIXES: Readonly<Record<string, string>> = { db: 'db', p: 'ph', m: 'mag', r: 're', i: 'im' };
const UNTIL_KEYWORD = /=(?!=)(?<![<>!=]=)| (?:at|when|from|to|trig|targ|val|td|rise|fall|cross)\b(?!\()/iy;

/** A deck's output variable as a trace: `VDB(out)` becomes `db(v(out))`. */
export function traceOf(text: string): string {
  return text
    .toLowerCase()
    .replace(/^par\((.*)\)$/, '$1')
    .replace(/^'(.*)'$/, '$1')
    .replace(/\(\[([^[\]]+)\]\)/g, '($1)')
    .replace(/\b([vi])(db|p|m|r|i)\(([^()]*)\)/g, (_, kind, suffix, of) => `${SUFFIXES[suffix]}(${kind}(${of}))`);
}

type Crossing = Pick<Measurement, 'expression' | 'statistic' | 'at' | 'crossing' | 'from' | 'to'>;

export interface MeasurementContext {
  /** The number that a text stands for. Throws ExpressionError. */
  constant(text: string): number;
  /** Whether a lower-case name is a parameter that no step changes and no measurement hides. */
  isFixedParameter(name: string): boolean;
}

/** A probe, a number, or a name that is not a function's. */
const TERM = /\b[vi]\([^()]*\)|(\.?\d[\d.]*(?:e[+-]?\d+)?[\p{L}\d]*)|([\p{L}_][\p{L}\d_.]*)(\(?)/gu;

/** A trace knows no parameters, and does not read numbers as SPICE does. */
function withNumbers(trace: string, { constant, isFixedParameter }: MeasurementContext): string {
  return trace.replace(TERM, (whole, number, name, opens) => {
    if (!number && (!name || opens || !isFixedParameter(name))) return whole;
    const text = formatValue(constant(whole));
    return text.startsWith('-') ? `(${text})` : text;
  });
}

/** One `.MEAS` line. */
export function readMeasurement(card: Card, analyses: readonly Analysis[], context: MeasurementContext): Measurement[] {
  const { constant } = context;
  const fields = new Fields(card.text.slice(card.head.length));
  // Poles and zeros have nothing to measure, so PZ is free to be a measurement's name.
  const kind = fields.take(...ANALYSIS_KINDS.filter((each) => each !== 'pz'), 'noise');
  const analysis =
    analyses.find((each) => (kind ? each.kind === kind : each.kind !== 'op')) ?? (kind ? undefined : analyses[0]);
  if (!analysis) throw new CardError(`the deck has no .${kind?.toUpperCase()}`);
  const name = fields.word('its name');
  const common = { name, analysisId: analysis.id, ...(analysis.kind === 'op' && { ofOperatingPoint: true }) };
  const number = (): number => constant(fields.value('a value'));
  const trace = (): string => withNumbers(traceOf(fields.expression('what to measure', UNTIL_KEYWORD)), context);

  function window(): Pick<Measurement, 'from' | 'to'> {
    const limits: { from?: number; to?: number } = {};
    for (let key = fields.take('from', 'td', 'to'); key; key = fields.take('from', 'td', 'to')) {
      limits[key === 'to' ? 'to' : 'from'] = number();
    }
    return limits;
  }

  /** `expression=level` or `expression VAL=level`, and which crossing of it counts. */
  function crossing(): Crossing {
    const left = trace();
    if (!fields.take('val')) fields.skipEquals();
    const right = trace();
    const level = /\b[vi]\(/.test(right)
      ? { expression: `(${left}) - (${right})`, at: 0 }
      : { expression: left, at: constant(right) };
    const before = window();
    const direction = DIRECTIONS[(fields.take(...Object.keys(DIRECTIONS)) ?? 'cross') as keyof typeof DIRECTIONS];
    const count = fields.take('last') ? -1 : fields.isAtValue ? number() : 1;
    return { ...level, statistic: 'when', crossing: { direction, count }, ...before, ...window() };
  }

  const instant = (): number | Crossing => (fields.take('at', 'time') ? number() : crossing());

  function interval(): [number | Crossing, number | Crossing] {
    const start = instant();
    if (!fields.take('targ')) throw new CardError('TARG is missing');
    return [start, instant()];
  }

  function statistic(statistic: Statistic): Measurement {
    const expression = trace();
    if (!fields.take('trig')) return { ...common, statistic, expression, ...window() };
    const [from, to] = interval();
    if (typeof from !== 'number' || typeof to !== 'number') throw unsupported('a window between two crossings');
    return { ...common, statistic, expression, from, to };
  }

  /** The time between two crossings, each of which becomes a measurement of its own. */
  function delay(): Measurement[] {
    const ends = interval().map((end, k) =>
      typeof end === 'number' ? end : { ...common, ...end, name: `${name}_${k ? 'targ' : 'trig'}` },
    );
    const [start, end] = ends.map((each) => (typeof each === 'number' ? each : each.name));
    return [
      ...ends.filter((each) => typeof each !== 'number'),
      { ...common, statistic: 'value', expression: `${end} - ${start}` },
    ];
  }

  function find(): Measurement[] {
    const found = { ...common, statistic: 'value', expression: trace() } as const;
    if (!fields.take('when')) return [fields.take('at') ? { ...found, at: number() } : found];
    const place = { ...common, ...crossing(), name: `${name}_when` };
    return [place, { ...found, atMeasured: place.name }];
  }

  function body(): Measurement[] {
    const keyword = fields.take('find', 'param', 'when', 'trig', ...Object.keys(STATISTICS));
    if (!keyword) throw unsupported(`"${fields.word('what to measure')}"`);
    if (keyword === 'find' || keyword === 'param') return find();
    if (keyword === 'when') return [{ ...common, ...crossing() }];
    return keyword === 'trig' ? delay() : [statistic(STATISTICS[keyword])];
  }

  const measurements = body();
  fields.end();
  return measurements;
}
