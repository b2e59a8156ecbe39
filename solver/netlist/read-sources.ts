import type { PartDefinition } from '../circuit/part.ts';
import { call, type Expr, list, num, rewrite } from '../expression/expr.ts';
import { parseExpression } from '../expression/parse.ts';
import { behaviouralCurrent, behaviouralVoltage } from '../parts/behavioural-sources.ts';
import { currentSource, voltageSource } from '../parts/independent-sources.ts';
import { resistor } from '../parts/resistor.ts';
import { WAVES } from '../parts/waveforms.ts';
import type { Element, Options, Values } from './element.ts';
import { CardError, unsupported } from './fields.ts';
import { addParallelParasitics } from './read-passives.ts';

/** The parameters of each waveform, in SPICE's order. */
const PULSE_ORDER = ['V1', 'V2', 'TD', 'TR', 'TF', 'PW', 'PER', 'CYCLES'] as const;
export const SINE_ORDER = ['OFFSET', 'AMPLITUDE', 'FREQ', 'DELAY', 'DAMPING', 'PHASE'] as const;

const KEYWORDS = ['dc', 'ac', 'pulse', 'sin', 'sine', 'pwl', 'exp'];
const UNSUPPORTED = /^(sffm|am|trnoise|trrandom|stimulus|file|repeat|wavefile|load|tbl|table)$/;
const UNTIL_KEYWORD = new RegExp(` (?:${KEYWORDS.join('|')})\\b`, 'iy');
const wave = (name: (typeof WAVES)[number]): Expr => num(WAVES.indexOf(name));

function argumentsOf({ fields }: Element, shape: 'list' | 'pairs'): string[] {
  const isKeyword = (): boolean => KEYWORDS.includes(fields.peek()) || UNSUPPORTED.test(fields.peek());
  return fields.values(shape, () => !fields.isDone && !fields.isAtAssignment && !isKeyword());
}

function inOrder(element: Element, keyword: string, names: readonly string[], least: number): Values {
  const texts = argumentsOf(element, 'list');
  if (texts.length < least || texts.length > names.length) {
    throw new CardError(`${keyword} takes ${least} to ${names.length} values, not ${texts.length}`);
  }
  return Object.fromEntries(texts.map((text, k) => [names[k], element.parse(text)]));
}

function corners(element: Element): Expr {
  const points: Expr[] = [];
  for (const [k, text] of argumentsOf(element, 'pairs').entries()) {
    const [value, before] = [element.parse(text), points[k - 2]];
    // In LTspice a time with a plus sign counts from the one before.
    if (k % 2 === 1 || !before || !text.startsWith('+')) points.push(value);
    else if (before.kind === 'number' && value.kind === 'number') points.push(num(before.value + value.value));
    else points.push(call('+', before, value));
  }
  return list(points);
}

/** EXP( ) as a formula of time: V1, then towards V2 from TD1, and back from TD2. */
function exponential(element: Element): Expr {
  const values = inOrder(element, 'EXP', ['V1', 'V2', 'TD1', 'TAU1', 'TD2', 'TAU2'], 4);
  if (values.TD2 && !values.TAU2) throw new CardError('the time constant of the fall of EXP is missing');
  const edge = (k: number): string => `exp(-max(time - TD${k}, 0)/TAU${k})`;
  const formula = parseExpression(`V1 + (V2 - V1)*(${values.TD2 ? edge(2) : 1} - ${edge(1)})`);
  return rewrite(formula, (node) => (node.kind === 'name' && values[node.name]) || node);
}

/** Its values, and the `name=value` pairs that may stand anywhere among them. */
function specification(element: Element): [Values, Options] {
  const { fields } = element;
  const values: Values = {};
  const options: Options = new Map();
  fields.skipEquals();
  while (!fields.isDone) {
    if (UNSUPPORTED.test(fields.peek())) throw unsupported(`a source with ${fields.peek().toUpperCase()}`);
    const keyword = fields.take(...KEYWORDS);
    if (keyword === 'ac') {
      values.AC = fields.isAtValue ? element.value('its AC amplitude') : num(1);
      if (fields.isAtValue) values.ACPHASE = element.value('its AC phase');
    } else if (keyword === 'pulse') {
      Object.assign(values, { WAVE: wave('pulse') }, inOrder(element, 'PULSE', PULSE_ORDER, 2));
    } else if (keyword === 'sin' || keyword === 'sine') {
      Object.assign(values, { WAVE: wave('sine') }, inOrder(element, 'SIN', SINE_ORDER, 3));
    } else if (keyword === 'pwl') {
      Object.assign(values, { WAVE: wave('pwl'), POINTS: corners(element) });
    } else if (keyword === 'exp') {
      values.EXP = exponential(element);
    } else if (!keyword && fields.isAtAssignment) {
      const name = fields.word('a parameter');
      options.set(name.toUpperCase(), fields.expression(`the value of ${name}`, UNTIL_KEYWORD));
    } else if (values.DC) {
      break;
    } else if (!KEYWORDS.includes(fields.peek())) {
      values.DC = element.value('its value');
    }
  }
  fields.end();
  return [values, options];
}

function readSource(element: Element, independent: PartDefinition, behavioural: PartDefinition): void {
  const nets = element.nets(2);
  const [values, options] = specification(element);
  const R = independent === voltageSource ? element.option(options, 'RSER') : undefined;
  const own = R ? [nets[0], `${element.name}.rser`] : nets;
  const VALUE = values.EXP ?? (values.DC && element.dependsOnCircuit(values.DC) ? values.DC : undefined);
  if (VALUE && Object.keys(values).length > 1) throw unsupported('EXP or a formula beside another value');
  if (VALUE) element.add(behavioural, own, { VALUE });
  else element.add(independent, own, values.WAVE ? values : { DC: num(0), ...values });
  if (R) element.addInner('Rser', resistor, [own[1], nets[1]], { R });
  addParallelParasitics(element, nets, options);
  // With PWL, R=0 repeats it.
  if (options.has('R')) throw unsupported('a source with R=');
  element.dismiss(options);
}

export const readVoltageSource = (element: Element): void => readSource(element, voltageSource, behaviouralVoltage);
export const readCurrentSource = (element: Element): void => readSource(element, currentSource, behaviouralCurrent);
