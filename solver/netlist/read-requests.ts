import type { Analysis } from '../circuit/analysis.ts';
import type { Circuit } from '../circuit/circuit.ts';
import type { Measurement } from '../circuit/measurement.ts';
import { evaluate } from '../expression/evaluate.ts';
import { type Expr, GROUND } from '../expression/expr.ts';
import type { Card } from './cards.ts';
import { CardError, Fields, unsupported } from './fields.ts';
import { readMeasurement, traceOf } from './read-measurements.ts';
import type { Scope } from './scope.ts';

// The directives that ask for output or set options, and those that are skipped.

export interface Requests extends Partial<Pick<Circuit, 'title' | 'measurements' | 'saved' | 'tolerance'>> {
  readonly traces: Readonly<Record<string, readonly string[]>>;
}

const WITHOUT_MEANING = /^\.(backanno|end|endl|width|aliases|endaliases|watch|autoconverge)$/;
const OTHER_OUTPUT =
  /^\.(noise|four|fourier|sens|disto|pz|mc|wcase|net|wave|savebias|loadbias|distribution|vector|sp|pss)$/;
/** Options that put something into the circuit. */
const CIRCUIT_OPTIONS = ['rshunt', 'cshunt', 'gshunt', 'rseries'];
const MOST_CHAINED = 100;

/** Evaluates with the deck's parameters as written. */
function constants({ draft }: Scope): (expr: Expr) => number {
  const values = new Map<string, Expr | number>();
  let depth = 0;
  let known = 0;
  function lookup(name: string): number | undefined {
    const value = values.get(name.toLowerCase());
    if (typeof value !== 'object') return value;
    if (++depth > MOST_CHAINED) throw new CardError(`the parameter ${name} has no value`);
    const number = evaluate(value, lookup);
    depth--;
    values.set(name.toLowerCase(), number);
    return number;
  }
  return (expr) => {
    draft.readPending();
    for (; known < draft.parameters.length; known++) {
      values.set(draft.parameters[known].name.toLowerCase(), draft.parameters[known].value);
    }
    depth = 0;
    return evaluate(expr, lookup);
  };
}

/** The signals that a trace is made from. */
function signalsIn(trace: string): string[] {
  return [...trace.matchAll(/\b([a-z_]\w*)\(([^()]*)\)/g)].flatMap(([whole, kind, of]) => {
    if (kind !== 'v') return [whole];
    return of.split(',').flatMap((net) => (net.trim() === GROUND ? [] : [`v(${net.trim()})`]));
  });
}

export function readRequests(cards: readonly Card[], analyses: readonly Analysis[], scope: Scope): Requests {
  const { report } = scope.draft;
  const constantOf = constants(scope);
  const constant = (text: string, { source }: Card): number => constantOf(scope.value(text, source));
  const measurements: Measurement[] = [];
  const named: { kind: string | undefined; trace: string }[] = [];
  const settings: { title?: string; tolerance?: number } = {};
  const keeps = { some: false, all: false };

  function readOutputs(card: Card, fields: Fields): void {
    const kind = fields.take('tran', 'ac', 'dc', 'op', 'noise');
    const texts: string[] = [];
    while (!fields.isDone) texts.push(traceOf(fields.isAtValue ? fields.values().join() : fields.value('a signal')));
    const traces = texts.filter((text) => /^[a-z].*\)$/.test(text) && !text.includes('*)'));
    for (const trace of traces) named.push({ kind, trace });
    if (/^\.(probe|save)/.test(card.head))
      keeps[traces.length > 0 && traces.length === texts.length ? 'some' : 'all'] = true;
  }

  function checkTemperature(text: string, card: Card): void {
    if (constant(text, card) === 27) return;

    if (scope.draft.dependsOnTemperature) throw unsupported('a temperature other than 27 °C');
    report.add('note', 'The temperature is skipped: nothing in the circuit depends on it.', card.source);
  }

  function readOptions(card: Card): void {
    const skipped: string[] = [];
    for (const [, name, text] of card.text
      .slice(card.head.length)
      .matchAll(/([^ =,]+)(?: ?= ?(\{[^{}]*\}|[^ ,]+))?/g)) {
      const key = name.toLowerCase();
      if (text && CIRCUIT_OPTIONS.includes(key) && constant(text, card) !== 0) throw unsupported(`the option ${name}`);
      if (text && (key === 'temp' || key === 'tnom')) checkTemperature(text, card);
      else if (text && key === 'reltol') settings.tolerance = constant(text, card);
      else skipped.push(name);
    }
    if (settings.tolerance !== undefined && !(settings.tolerance > 0 && settings.tolerance < 1)) {
      throw new CardError('RELTOL must be between 0 and 1');
    }
    if (skipped.length > 0)
      report.add('note', `Options for another simulator are skipped: ${skipped.slice(0, 20).join(', ')}.`, card.source);
  }

  function read(card: Card): void {
    const { head, text, source } = card;
    const fields = new Fields(text.slice(head.length));
    if (head === '.meas' || head === '.measure') {
      const measure = (): unknown =>
        measurements.push(...readMeasurement(card, analyses, (value) => constant(value, card)));
      report.attempt(card, measure, 'warning');
    } else if (/^\.(probe(64)?(\/csdf)?|save|print|plot)$/.test(head)) {
      report.attempt(card, () => readOutputs(card, fields), 'note');
    } else if (/^\.opt(ions?)?$/.test(head)) {
      readOptions(card);
    } else if (head === '.temp') {
      for (const value of fields.values()) checkTemperature(value, card);
    } else if (head === '.title') {
      settings.title = fields.rest();
    } else if (head === '.control') {
      report.add('note', 'The .control block is skipped: its commands are never run.', source);
    } else if (OTHER_OUTPUT.test(head)) {
      report.add(
        'note',
        `${head.toUpperCase()} is not supported, and is skipped. It does not change the other results.`,
        source,
      );
    } else if (!WITHOUT_MEANING.test(head)) {
      throw unsupported('this directive');
    }
  }

  for (const card of cards) report.attempt(card, () => read(card));
  const wanted = [...named.map(({ trace }) => trace), ...measurements.map(({ expression }) => expression)];
  const saved = keeps.some && !keeps.all ? [...new Set(wanted.flatMap(signalsIn))] : undefined;
  const byKind = (of: string): string[] => [
    ...new Set(named.filter(({ kind }) => (kind ?? of) === of).map(({ trace }) => trace)),
  ];
  const kinds = new Map([...new Set(analyses.map(({ kind }) => kind))].map((kind) => [kind, byKind(kind)]));
  const traces = Object.fromEntries(analyses.map(({ id, kind }) => [id, kinds.get(kind) ?? []]));
  return { ...settings, measurements, saved, traces };
}
