import { error, listed, Refusal, type SourceLine } from '../circuit/diagnostic.ts';
import type { PartDefinition } from '../circuit/part.ts';
import { type Expr, GROUND, list, num } from '../expression/expr.ts';
import { blockNamed } from '../parts/catalog.ts';
import type { Card } from './cards.ts';
import { Element, type Values } from './element.ts';
import { type Assignment, CardError, Fields, unsupported } from './fields.ts';
import { lookUp, type Subcircuit, wordsAndParameters } from './first-pass.ts';
import { LIMITS } from './limits.ts';
import { readBehavioural, readCccs, readCcvs, readVccs, readVcvs } from './read-controlled.ts';
import { readCurrentSwitch, readDiode, readSwitch } from './read-devices.ts';
import { readCapacitor, readCoupling, readInductor, readResistor } from './read-passives.ts';
import { readCurrentSource, readVoltageSource } from './read-sources.ts';
import { pastLimit } from './report.ts';
import { Scope } from './scope.ts';

const READERS: Readonly<Record<string, (element: Element) => void>> = {
  r: readResistor,
  l: readInductor,
  c: readCapacitor,
  k: readCoupling,
  v: readVoltageSource,
  i: readCurrentSource,
  e: readVcvs,
  f: readCccs,
  g: readVccs,
  h: readCcvs,
  b: readBehavioural,
  s: readSwitch,
  w: readCurrentSwitch,
  d: readDiode,
};

const UNSUPPORTED_PARTS: Readonly<Record<string, string>> = {
  a: 'a special function or code model',
  j: 'a JFET',
  m: 'a MOSFET',
  o: 'a lossy transmission line',
  q: 'a bipolar transistor (BJT)',
  t: 'a transmission line',
  u: 'a digital part',
  z: 'an IGBT or MESFET',
};

export interface Placement {
  /** As in the flat circuit. */
  readonly name: string;
  readonly nets: readonly string[];
  readonly values: readonly (readonly [name: string, value: Expr])[];
  readonly source?: SourceLine;
}

export interface Header {
  readonly pins: readonly string[];
  readonly defaults: readonly Assignment[];
}

export function headerOf({ card }: Subcircuit): Header {
  const { words, parameters } = wordsAndParameters(card.text);
  if (words.some((word) => /^(optional|text):$/i.test(word))) throw unsupported('a subcircuit with OPTIONAL: or TEXT:');
  return { pins: words.slice(1), defaults: parameters };
}

function checkPins(title: string, pins: readonly string[], nets: readonly string[]): void {
  if (pins.length !== nets.length) {
    throw new CardError(
      `${title} has ${pins.length} pins (${pins.slice(0, 20).join(' ')}), but ${nets.length} nodes are given`,
    );
  }
}

function checkNesting(caller: Scope, subcircuit: Subcircuit, source: SourceLine | undefined): void {
  const chain = [subcircuit.name];
  for (let { instance } = caller; instance; instance = instance.caller.instance) {
    chain.unshift(instance.subcircuit.name);
    if (instance.subcircuit === subcircuit) {
      throw new Refusal(error(`Subcircuits hold each other in a cycle: ${chain.join(' → ')}.`, { source }));
    }
  }
  if (chain.length > LIMITS.subcircuitDepth)
    throw pastLimit('Subcircuits are nested', LIMITS.subcircuitDepth, 'deep', source);
}

/** Adds what one instance of a subcircuit holds to the caller's draft. Throws CardError. */
export function instantiate(caller: Scope, subcircuit: Subcircuit, { name, nets, values, source }: Placement): void {
  const { draft } = caller;
  const { card, body, isFromLibrary } = subcircuit;
  draft.spendOn(card.text, card.source);
  const { pins, defaults } = headerOf(subcircuit);
  checkPins(subcircuit.name, pins, nets);
  checkNesting(caller, subcircuit, source);
  draft.spend('parameters', values.length, source ?? card.source);
  const netsAtPins = new Map(pins.map((pin, k) => [pin.toLowerCase(), nets[k]]));
  if (pins.some((pin, k) => netsAtPins.get(pin.toLowerCase()) !== nets[k] || (pin === GROUND && nets[k] !== GROUND))) {
    throw new CardError(`${subcircuit.name} has node 0, or the same node twice, among its pins`);
  }
  const scope = new Scope(draft, body, `${name}.`, { name, subcircuit, caller, nets: netsAtPins });
  for (const [parameter, value] of values) scope.assign(parameter, value, source);
  for (const parameter of body.parameters.values()) scope.declare(parameter);
  for (const [parameter, text] of defaults) scope.declare({ name: parameter, text, card, isFromLibrary });
  flatten(scope, () => {
    throw unsupported('inside a subcircuit it');
  });
  draft.readPending();
  const declared = new Set([...body.parameters.keys(), ...defaults.map(([parameter]) => parameter.toLowerCase())]);
  const strays = values
    .map(([given]) => given)
    .filter((given) => !declared.has(given.toLowerCase()) && !scope.isUsed(given));
  // Other simulators take an undeclared M as a count of copies in parallel.
  if (strays.some((given) => given.toLowerCase() === 'm')) throw unsupported('the multiplier M of a subcircuit');
  if (strays.length > 0) draft.report.add('warning', `${subcircuit.name} has no use for ${listed(strays)}.`, source);
}

/** `(1m {TAU} 1)` */
function readList(element: Element, text: string): Expr {
  const fields = new Fields(text);
  return list(fields.values('list', () => !fields.isDone).map((item) => element.parse(item)));
}

function placeBlock(element: Element, block: PartDefinition, nets: string[], parameters: Assignment[]): void {
  const title = block.block ?? block.title;
  checkPins(
    title,
    block.pins.map((pin) => pin.name),
    nets,
  );
  const values: Values = {};
  for (const [name, text] of parameters) {
    const parameter = block.parameters.find((known) => known.name === name.toUpperCase());
    if (!parameter) {
      throw new CardError(
        `${title} has no parameter ${name}; it has ${block.parameters.map((known) => known.name).join(', ') || 'none'}`,
      );
    }
    const choice = parameter.choices?.findIndex((word) => word.toLowerCase() === text.toLowerCase()) ?? -1;
    if (parameter.kind === 'list') values[parameter.name] = readList(element, text);
    else values[parameter.name] = choice >= 0 ? num(choice) : element.parse(text);
  }
  element.add(block, nets, values);
}

function readInstance(element: Element, card: Card): void {
  const { scope, name, source } = element;
  const { words, parameters } = wordsAndParameters(card.text);
  const called = words.pop();
  if (called === undefined) throw new CardError('its nodes and its subcircuit are missing');
  const nets = words.map((word) => scope.net(word));
  const subcircuit = lookUp(scope.body, ({ subcircuits }) => subcircuits.get(called.toLowerCase()));
  const block = blockNamed(called);
  if (subcircuit) {
    const values = parameters.map(([parameter, text]) => [parameter, element.parse(text)] as const);
    instantiate(scope, subcircuit, { name, nets, values, source });
  } else if (block) {
    placeBlock(element, block, nets, parameters);
  } else {
    throw new CardError(`there is no subcircuit ${called}`);
  }
}

function readElement(card: Card, scope: Scope): void {
  const letter = card.head.charAt(0);
  if (letter === 'x') readInstance(new Element(card, scope), card);
  else if (READERS[letter]) READERS[letter](new Element(card, scope));
  else if (UNSUPPORTED_PARTS[letter]) throw unsupported(UNSUPPORTED_PARTS[letter]);
  else throw new CardError('this is neither a part nor a directive (a comment starts with *)');
}

/** `.IC` and `.NODESET`. */
function readInitialValues({ head, text, source }: Card, scope: Scope): void {
  const { draft } = scope;
  const fields = new Fields(text.slice(head.length));
  while (!fields.isDone) {
    // LTspice writes a subcircuit's node as X1:node.
    const signal = scope.value(fields.value('V(node)').replace(/(?<=[(:]x\w*):/gi, '.'), source);
    fields.skipEquals();
    const value = scope.value(fields.value('a value'), source);
    if (signal.kind === 'voltage' && signal.minus === GROUND) {
      (head === '.ic' ? draft.initialVoltages : draft.nodesets).push({ net: signal.plus, value });
    } else if (head === '.ic' && signal.kind === 'current') {
      draft.initialCurrents.set(signal.part.toLowerCase(), { value, source });
    } else if (head === '.ic') {
      throw unsupported('anything but V(node)=value and I(inductor)=value');
    }
  }
}

/** Adds a scope's parts to its draft, and hands over the directives that are not about them. */
export function flatten(scope: Scope, readDirective: (card: Card) => void): void {
  const { draft, body } = scope;
  const names = new Map<string, Card>();
  for (const card of body.cards) {
    draft.spend('parts', 1, card.source);
    if (scope.instance) draft.spendOn(card.text, card.source);
    draft.report.attempt(card, () => {
      if (card.head === '.ic' || card.head === '.nodeset') return readInitialValues(card, scope);
      if (card.head.startsWith('.')) return card.head === '.global' ? undefined : readDirective(card);
      const first = names.get(card.head);
      if (first) throw new CardError(`the part on line ${first.source.line} has the same name`);
      names.set(card.head, card);
      readElement(card, scope);
    });
  }
}

/** The top level's scope, with its parameters and global nets known. */
export function topScope(draft: Scope['draft'], body: Scope['body'], prefix = ''): Scope {
  const scope = new Scope(draft, body, prefix);
  for (const parameter of body.parameters.values()) scope.declare(parameter);
  for (const { head, text } of body.cards) {
    if (head === '.global') for (const net of text.toLowerCase().split(/[ ,]+/).slice(1)) draft.globalNets.add(net);
  }
  return scope;
}
