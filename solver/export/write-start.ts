import { warning } from '../circuit/diagnostic.ts';
import { type Expr, GROUND } from '../expression/expr.ts';
import { voltageSource } from '../parts/independent-sources.ts';
import type { Deck } from './deck.ts';
import { Lines } from './scope-writer.ts';
import type { Solution } from './solve.ts';

const DIGITS = 9;
const PER_LINE = 4;

function writeValues(deck: Deck, lines: Lines, directive: string, values: readonly (readonly [string, Expr])[]): void {
  const textOf = ([node, value]: readonly [string, Expr]): string => `V(${node})=${deck.scope.value(value)}`;
  const numbers = values.filter(([, value]) => value.kind === 'number').map(textOf);
  for (let k = 0; k < numbers.length; k += PER_LINE) lines.statement(directive, ...numbers.slice(k, k + PER_LINE));
  for (const entry of values) if (entry[1].kind !== 'number') lines.statement(directive, textOf(entry));
}

/** The `.IC` lines, and Voltsec's solution as `.NODESET` lines. */
export function writeStart(deck: Deck, startsSettled = false): Lines {
  const { circuit, scope } = deck;
  const lines = new Lines();
  const transient = circuit.analyses.find((analysis) => analysis.kind === 'tran');
  const own = (circuit.initialVoltages ?? []).map(({ net, value }) => [deck.net(net), deck.written(value)] as const);
  const initial = transient ? [...own, ...deck.initialVoltages] : [];
  for (const { node, isCharged, read } of startsSettled ? deck.innerNodes : []) {
    const value = isCharged && deck.solvedValue(({ solution }) => solution && read(solution), DIGITS);
    if (value) initial.push([node, value]);
  }
  if (initial.length > 0) lines.section();
  writeValues(deck, lines, '.IC', initial);
  if ((initial.length > 0 || deck.hasInitialConditions) && circuit.analyses.length > 1 && scope.dialect === 'pspice') {
    const message =
      'PSpice holds the transient’s initial conditions in the other analyses too. Export those one at a time.';
    deck.remarks.push(warning(message));
  }

  const given = new Set([GROUND, ...initial.map(([node]) => node)]);
  // Holding both ends of a source or an inductor would leave its current to rounding, so one node stands for both.
  const held = new Set([...given].map((node) => scope.rigid.find(node)));
  // Under UIC nothing is held: the nodesets are the first step's guess, and a node without one starts at zero.
  const isStartUp = transient?.fromInitialConditions === true;
  const supplied = circuit.parts.filter(({ definition, nets }) => definition === voltageSource && nets[1] === GROUND);
  const supplies = new Set(supplied.map(({ nets }) => deck.net(nets[0])));
  const isGuessed = (node: string): boolean => isStartUp && (circuit.analyses.length === 1 || supplies.has(node));
  const nodesets: [string, Expr][] = [];
  function addNodeset(node: string, isCharged: boolean, read: (solution: Solution) => number | undefined): void {
    // Under UIC, ngspice would start a capacitor from its nodes' .NODESET.
    if (given.has(node) || (isCharged && isStartUp)) return;
    if (held.has(scope.rigid.find(node)) && !isGuessed(node)) return;
    const value = deck.solvedValue(({ solution }) => {
      const exact = solution && read(solution);
      return exact !== undefined && Math.abs(exact) < 1e-13 ? 0 : exact;
    }, DIGITS);
    if (value) nodesets.push([node, value]);
    held.add(scope.rigid.find(node));
  }
  for (const net of new Set(circuit.parts.flatMap((part) => part.nets.map((name) => name.toLowerCase())))) {
    addNodeset(deck.net(net), scope.charged.has(deck.net(net)), ({ nets }) => nets.get(net));
  }
  for (const { node, isCharged, read } of deck.innerNodes) addNodeset(node, isCharged, read);
  if (nodesets.length > 0) lines.section('Voltsec’s solution, as a first guess');
  writeValues(deck, lines, '.NODESET', nodesets);
  return lines;
}
