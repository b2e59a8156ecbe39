import type { Model, Statement } from '../circuit/model.ts';
import { equationTerms } from '../circuit/model.ts';
import { call, current, type Expr, GROUND, isZero, named, namesIn, num, rewrite, voltage } from '../expression/expr.ts';
import type { ScopeWriter } from './scope-writer.ts';
import { isConstant } from './spell.ts';

// A part's equations as controlled sources, with a node for each inner value.

/** Where a model is written: in a subcircuit of its own, or among the top level's parts. */
export interface Binding {
  /** Goes before the names of its inner nodes and elements. */
  readonly prefix: string;
  node(pin: string): string;
  /** In the written deck's names. Undefined if the name is no parameter. */
  parameter(name: string): Expr | undefined;
}

const EQUATIONS = ['define', 'flow', 'branch', 'unknown', 'state'] as const;
type Equation = Extract<Statement, { kind: (typeof EQUATIONS)[number] }>;

/** Without the readouts and checks, and the values that only they use. */
function equationsOf(model: Model): { equations: Equation[]; used: Set<string> } {
  const all = model.filter((each): each is Equation => EQUATIONS.some((kind) => kind === each.kind));
  const needed = new Set(all.filter(({ kind }) => kind !== 'define'));
  const used = new Set<string>();
  for (const statement of needed) {
    for (const name of equationTerms(statement).flatMap(namesIn)) used.add(name);
    for (const other of all) if (other.kind === 'define' && used.has(other.name)) needed.add(other);
  }
  return { equations: all.filter((statement) => needed.has(statement)), used };
}

/** rate = excess/capacitance. With a fast rate as the current itself, its rounding alone would stop convergence. */
function asCharging(rate: Expr): { excess: Expr; capacitance: Expr } {
  if (rate.kind === 'call' && rate.fn === '/' && isConstant(rate.args[1])) {
    return { excess: rate.args[0], capacitance: rate.args[1] };
  }
  if (rate.kind === 'call' && rate.fn === '*' && isConstant(rate.args[0])) {
    return { excess: rate.args[1], capacitance: call('/', num(1), rate.args[0]) };
  }
  return { excess: rate, capacitance: num(1) };
}

/** Replaces each ddt( ) by the current of a 1 F capacitor. PSpice's own DDT works in a transient only. */
export function withoutDerivatives(expr: Expr, scope: ScopeWriter, prefix: string): Expr {
  return rewrite(expr, (node) => {
    if (node.kind !== 'call' || node.fn !== 'ddt') return node;
    if (isConstant(node.args[0])) return num(0);
    const [driven, plate] = [scope.nodes.fresh(`${prefix}q`), scope.nodes.fresh(`${prefix}qc`)];
    scope.addBehavioural('V', driven, [driven, GROUND], node.args[0]);
    scope.add('C', `C${driven}`, [plate, GROUND], '1');
    return current(scope.add('V', `V${driven}`, [driven, plate], '0'));
  });
}

/** Writes the model, and gives the node of each inner value that has one, by its name in the model. */
export function writeModel(model: Model, scope: ScopeWriter, binding: Binding): Map<string, string> {
  const { prefix } = binding;
  const { equations, used } = equationsOf(model);
  const meanings = new Map<string, Expr>();
  const inner = new Map<string, string>();
  const nodeAt = (pin: string): string => (pin === GROUND ? GROUND : binding.node(pin));

  function written(expr: Expr): Expr {
    const renamed = rewrite(expr, (node) => {
      if (node.kind === 'voltage') return voltage(nodeAt(node.plus), nodeAt(node.minus));
      if (node.kind !== 'name') return node;
      const constant = { time: named('TIME'), pi: num(Math.PI) }[node.name];
      const meaning = meanings.get(node.name) ?? binding.parameter(node.name) ?? constant;
      if (!meaning) throw new Error(`The model's "${node.name}" cannot be exported`);
      return meaning;
    });
    return withoutDerivatives(renamed, scope, prefix);
  }

  function giveNode(name: string): string {
    const node = scope.nodes.fresh(prefix + name);
    inner.set(name, node);
    meanings.set(name, voltage(node));
    return node;
  }

  /** Imposes excess = 0: the node is driven with V(node) + excess, and its 1 Ω draws V(node). */
  const balance = (node: string, excess: Expr): void =>
    scope.drive(
      node,
      excess.kind === 'call' && excess.fn === 'neg'
        ? call('-', voltage(node), excess.args[0])
        : call('+', excess, voltage(node)),
    );

  function flow(from: string, to: string, value: Expr): void {
    scope.addBehavioural('I', `${prefix}${from}_${to}`, [nodeAt(from), nodeAt(to)], value);
  }

  function define(name: string, value: Expr): void {
    if (value.kind !== 'call') {
      meanings.set(name, value);
    } else if (isConstant(value)) {
      const parameter = scope.parameters.fresh(prefix + name, '*');
      scope.parameter(parameter, value);
      meanings.set(name, named(parameter));
    } else {
      scope.drive(giveNode(name), value);
    }
  }

  function branch({ name, from, to, value }: Extract<Equation, { kind: 'branch' }>): void {
    const [node, meaning] = [inner.get(name), meanings.get(name)];
    if (node) {
      balance(node, call('-', voltage(nodeAt(from), nodeAt(to)), written(value)));
      flow(from, to, voltage(node));
    } else if (meaning?.kind === 'current') {
      scope.element(meaning.part, [nodeAt(from), nodeAt(to)], '0');
    } else {
      scope.addBehavioural('V', prefix + from, [nodeAt(from), nodeAt(to)], written(value));
    }
  }

  for (const statement of equations) {
    if (statement.kind === 'unknown' || statement.kind === 'state') giveNode(statement.name);
    if (statement.kind !== 'branch') continue;
    // A short is an ammeter. Any other port whose current matters has that current as its unknown.
    if (isZero(statement.value))
      meanings.set(statement.name, current(scope.elements.fresh(`V${prefix}${statement.name}`, 'V')));
    else if (used.has(statement.name)) giveNode(statement.name);
  }
  for (const statement of equations) if (statement.kind === 'define') define(statement.name, written(statement.value));
  for (const statement of equations) {
    if (statement.kind === 'flow') flow(statement.from, statement.to, written(statement.value));
    if (statement.kind === 'branch') branch(statement);
    const node = 'name' in statement ? inner.get(statement.name) : undefined;
    if (node && statement.kind === 'unknown') {
      const [left, right] = [written(statement.left), written(statement.right)];
      // f(x) = 0 is taken to rise with x, and v = f(x) too: either way the node has a positive conductance.
      balance(node, isZero(right) ? call('neg', left) : call('-', left, right));
    }
    if (node && statement.kind === 'state') {
      const { excess, capacitance } = asCharging(written(statement.rate));
      balance(node, excess);
      scope.add('C', `C${node}`, [node, GROUND], scope.value(capacitance));
    }
  }
  return inner;
}
