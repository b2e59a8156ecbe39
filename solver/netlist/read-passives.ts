import { call, type Expr, isZero, voltage } from '../expression/expr.ts';
import { behaviouralCurrent } from '../parts/behavioural-sources.ts';
import { capacitor } from '../parts/capacitor.ts';
import { inductor } from '../parts/inductor.ts';
import { resistor } from '../parts/resistor.ts';
import type { Element, Options } from './element.ts';
import { CardError, unsupported } from './fields.ts';

const scaled = (value: Expr, fn: '*' | '/', factor: Expr | undefined): Expr =>
  factor ? call(fn, value, factor) : value;

/** `[model] value [name=value]…`, where the value may also be written `R=…`. A model scales it. */
function valueAndOptions(element: Element, letter: string, modelType: string): [Expr, Options] {
  const { fields } = element;
  const hasModel = !fields.isAtValue && element.hasModel(fields.peek());
  const model = hasModel ? element.model(modelType, letter.toLowerCase()) : undefined;
  const factor = model && element.option(model.options, letter);
  if (model) element.dismiss(model.options, ` of model ${model.name}`);
  const given = fields.isAtAssignment ? undefined : element.value('its value');
  fields.take('noiseless');
  const options = element.options();
  const value = given ?? element.option(options, letter, 'VALUE');
  if (value) return [scaled(value, '*', factor), options];
  element.dismiss(options);
  throw new CardError('its value is missing');
}

/** LTspice's Rpar and Cpar, across the whole part. */
export function addParallelParasitics(element: Element, nets: readonly string[], options: Options): void {
  const [R, C] = [element.option(options, 'RPAR'), element.option(options, 'CPAR')];
  // To LTspice a zero here means none.
  if (R && !isZero(R)) element.addInner('Rpar', resistor, nets, { R });
  if (C && !isZero(C)) element.addInner('Cpar', capacitor, nets, { C });
}

export function readResistor(element: Element): void {
  const nets = element.nets(2);
  const [value, options] = valueAndOptions(element, 'R', 'res');
  const R = scaled(value, '/', element.option(options, 'M'));
  element.dismiss(options);
  if (element.dependsOnCircuit(R))
    element.add(behaviouralCurrent, nets, { VALUE: call('/', voltage(nets[0], nets[1]), R) });
  else element.add(resistor, nets, { R });
}

export function readCapacitor(element: Element): void {
  const nets = element.nets(2);
  const [C, options] = valueAndOptions(element, 'C', 'cap');
  if (element.dependsOnCircuit(C)) throw unsupported('a capacitance that varies');
  const [RSER, IC, L] = ['RSER', 'IC', 'LSER'].map((name) => element.option(options, name));
  const hasInductance = L !== undefined && !isZero(L);
  const copies = options.size === 1 && !hasInductance ? element.option(options, 'M') : undefined;
  const end = hasInductance ? `${element.name}.lser` : nets[1];
  element.add(capacitor, [nets[0], end], { C: scaled(C, '*', copies), RSER: RSER && scaled(RSER, '/', copies), IC });
  if (hasInductance) element.addInner('Lser', inductor, [end, nets[1]], { L });
  addParallelParasitics(element, nets, options);
  element.dismiss(options);
}

export function readInductor(element: Element): void {
  const nets = element.nets(2);
  const [L, options] = valueAndOptions(element, 'L', 'ind');
  if (element.dependsOnCircuit(L)) throw unsupported('an inductance that varies');
  element.add(inductor, nets, { L, RSER: element.option(options, 'RSER'), IC: element.option(options, 'IC') });
  addParallelParasitics(element, nets, options);
  element.dismiss(options);
}

export function readCoupling(element: Element): void {
  const { fields, scope, name, source } = element;
  const words: string[] = [];
  while (!fields.isDone) words.push(fields.value('an inductor'));
  const factor = words.pop();
  if (factor === undefined || words.length < 2)
    throw new CardError('it needs two inductors or more, then the coupling');
  if (element.hasModel(factor) || !words.every((word) => /^l/i.test(word))) throw unsupported('a magnetic core');
  const inductors = words.map((word) => scope.reference(word));
  scope.contents.couplings.push({ name, inductors, factor: element.parse(factor), source });
}
