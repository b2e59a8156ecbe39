import type { Concern, Flags, Model, Statement } from '../circuit/model.ts';
import type { PartDefinition } from '../circuit/part.ts';
import { type Expr, GROUND } from '../expression/expr.ts';
import { Differentiator } from './derivative.ts';
import { Graph, type Term } from './graph.ts';
import type { Held } from './jumps.ts';
import { type Guard, type LeafExpr, Lowering } from './lowering.ts';

/**
 * A part's formulas with what they refer to numbered, so that parts of one shape share a template.
 * In them I(k) is the k-th unknown outside the part, a name is `time` or the number of an outside value,
 * and V( ) is between the part's own pins.
 */
export interface Formulas {
  readonly byParameter: ReadonlyMap<string, Expr>;
  readonly outsideUnknowns: number;
}

export interface Readout {
  readonly name: string;
  readonly unit: string;
  readonly term: Term;
}

export interface Check {
  readonly term: Term;
  readonly message: string;
  readonly concern: Concern;
}

/** Values for some of a template's inputs. */
export type Levels = readonly (readonly [input: number, value: number])[];

/** A model's rule, with its names turned into numbers and terms. */
export interface TemplateRule {
  readonly during: Levels;
  readonly when?: Term;
  readonly to: Levels;
  readonly loads?: { readonly state: number; readonly value: Term };
  /** It is a comparator's. One that `falls` also fires where its condition rests at zero. */
  readonly comparator?: 'rises' | 'falls';
  /** It counts an input up or down, by the whole number that its condition has reached. */
  readonly counts?: { readonly input: number; readonly sign: number };
}

const CURRENT_HELPER = 'current';

/**
 * The equations of one kind of part, as terms. Its unknowns are numbered: pins, then outside unknowns, then its own.
 * Each has one residual: at a pin the current that enters the part, and for its own unknowns their equations.
 */
export class Template {
  readonly graph = new Graph();
  readonly derivatives = new Differentiator(this.graph);
  readonly model: Model;
  readonly inner: { readonly name: string; readonly unit: string }[] = [];
  readonly firstInner: number;
  /** What each parameter leaf stands for: one of the part's parameters, a list's item, or `#k` for an outside value. */
  readonly parameters: string[] = [];
  readonly inputs: string[] = [];
  /** The inputs that are discrete states. */
  readonly flags: { readonly input: number; readonly initial: number; readonly softens?: boolean }[] = [];
  readonly rules: TemplateRule[] = [];
  readonly corners: Term[] = [];
  readonly knees: Term[] = [];
  /** What each tick of its clock sets, and the state that it puts to zero. */
  tick: { readonly to: Levels; readonly ramp: number } | undefined;
  /** The parameters that a value of the model replaces, and that value's name. */
  readonly replaced: (readonly [parameter: string, by: string])[] = [];
  readonly residuals = new Map<number, Term>();
  readonly readouts: Readout[] = [];
  readonly checks: Check[] = [];
  /** Unknowns, inputs and defined values, by name. */
  readonly values = new Map<string, Term>();
  /** The power that the part absorbs. */
  power = this.graph.zero;
  usesTime = false;
  /** The unknown that holds I(part), if another part asked for one. */
  readonly currentUnknown: number | undefined;
  readonly definition: PartDefinition;
  private readonly formulas: Formulas;
  private readonly lowering: Lowering;

  constructor(definition: PartDefinition, model: Model, formulas: Formulas, isSensed: boolean) {
    this.definition = definition;
    this.model = model;
    this.formulas = formulas;
    this.lowering = new Lowering(
      this.graph,
      this.graph.leaf('homotopy', definition.commutation ? 1 : definition.group === 'load' ? 2 : 0),
    );
    if (definition.jumps) this.lowering.holdJumps((held) => this.hold(held), definition.jumps === 'softened');
    this.firstInner = definition.pins.length + formulas.outsideUnknowns;
    for (const statement of model) this.introduce(statement);
    for (const statement of model) this.state(statement);
    if (definition.pins.length === 2 && !this.readout('i')) {
      this.readouts.unshift({ name: 'i', unit: 'A', term: this.residuals.get(0) ?? this.graph.zero });
    }
    this.currentUnknown = isSensed ? this.unknownForCurrent() : undefined;
  }

  get states(): readonly Term[] {
    return this.lowering.states;
  }

  get hasFormula(): boolean {
    return this.formulas.byParameter.size > 0;
  }

  get guards(): readonly Guard[] {
    return this.lowering.guards;
  }

  readout(name: string): Term | undefined {
    return this.readouts.find((readout) => readout.name === name)?.term;
  }

  /** The number of one of the part's own unknowns, or -1. */
  unknownNamed(name: string): number {
    const term = this.values.get(name);
    return term?.op === 'unknown' ? term.value : -1;
  }

  private introduce(statement: Statement): void {
    if (statement.kind === 'input' || statement.kind === 'flag') {
      const input = this.inputs.push(statement.name) - 1;
      this.values.set(statement.name, this.graph.leaf('input', input));
      if (statement.kind === 'flag') this.flags.push({ input, initial: statement.initial, softens: statement.softens });
    } else if (statement.kind === 'branch') this.addUnknown(statement.name, 'A');
    else if (statement.kind === 'unknown' || statement.kind === 'state')
      this.addUnknown(statement.name, statement.unit);
  }

  /** A new flag, and the two rules that keep it up with a term. */
  private hold({ kind, term }: Held): Term {
    const g = this.graph;
    const input = this.inputs.push(`held${this.inputs.length}`) - 1;
    const leaf = g.leaf('input', input);
    this.flags.push({ input, initial: 0 });
    if (kind === 'level') {
      this.rules.push(
        { during: [[input, 0]], when: term, to: [[input, 1]], comparator: 'rises' },
        { during: [[input, 1]], when: g.negate(term), to: [[input, 0]], comparator: 'falls' },
      );
    } else {
      const excess = g.subtract(term, leaf);
      this.rules.push(
        { during: [], when: g.subtract(excess, g.one), to: [], comparator: 'falls', counts: { input, sign: 1 } },
        { during: [], when: g.negate(excess), to: [], comparator: 'rises', counts: { input, sign: -1 } },
      );
    }
    return leaf;
  }

  private addUnknown(name: string, unit: string): Term {
    const leaf = this.graph.leaf('unknown', this.firstInner + this.inner.push({ name, unit }) - 1);
    this.values.set(name, leaf);
    return leaf;
  }

  private state(statement: Statement): void {
    const g = this.graph;
    const lower = (expr: Expr): Term => this.lowering.lower(expr, (leaf) => this.resolve(leaf), 'model');
    const equate = (name: string, left: Term, right: Term) =>
      this.residuals.set(this.unknownNamed(name), g.subtract(left, right));
    const levels = (flags: Flags): Levels =>
      Object.entries(flags).map(([name, value]) => [this.named(name).value, value]);
    const stateNamed = (name: string): number => this.lowering.rateOf(this.named(name)).value;
    switch (statement.kind) {
      case 'rule': {
        const { during, when, to, loads } = statement;
        const loaded = loads && { state: stateNamed(loads.state), value: lower(loads.value) };
        this.rules.push({ during: levels(during), when: when && lower(when), to: levels(to), loads: loaded });
        break;
      }
      case 'comparator':
        this.values.set(statement.name, this.hold({ kind: 'level', term: lower(statement.above) }));
        break;
      case 'corner':
      case 'knee':
        (statement.kind === 'knee' ? this.knees : this.corners).push(lower(statement.at));
        break;
      case 'tick':
        this.tick = { to: levels(statement.to), ramp: stateNamed(statement.ramp) };
        break;
      case 'define':
        this.values.set(statement.name, lower(statement.value));
        if (statement.replaces) this.replaced.push([statement.replaces, statement.name]);
        break;
      case 'flow':
        this.addFlow(statement.from, statement.to, lower(statement.value));
        break;
      case 'branch':
        this.addFlow(statement.from, statement.to, this.named(statement.name));
        equate(statement.name, this.voltage(statement.from, statement.to), lower(statement.value));
        break;
      case 'unknown':
        equate(statement.name, lower(statement.left), lower(statement.right));
        break;
      case 'state':
        equate(statement.name, this.lowering.rateOf(this.named(statement.name)), lower(statement.rate));
        break;
      case 'readout':
        this.readouts.push({ name: statement.name, unit: statement.unit, term: lower(statement.value) });
        break;
      case 'check':
        this.checks.push({ term: lower(statement.when), message: statement.message, concern: statement.concern });
        break;
    }
  }

  private addFlow(from: string, to: string, current: Term): void {
    const g = this.graph;
    for (const [pin, entering] of [[from, current] as const, [to, g.negate(current)] as const]) {
      if (pin === GROUND) continue;
      const row = this.pinIndex(pin);
      this.residuals.set(row, g.add(this.residuals.get(row) ?? g.zero, entering));
    }
    this.power = g.add(this.power, g.multiply(this.voltage(from, to), current));
  }

  private unknownForCurrent(): number | undefined {
    const current = this.readout('i');
    if (!current || current.op === 'unknown') return current?.value;
    const helper = this.addUnknown(CURRENT_HELPER, 'A');
    this.residuals.set(helper.value, this.graph.subtract(helper, current));
    return helper.value;
  }

  private resolve(leaf: LeafExpr): Term {
    if (leaf.kind === 'voltage') return this.voltage(leaf.plus, leaf.minus);
    if (leaf.kind === 'current') return this.graph.leaf('unknown', this.definition.pins.length + Number(leaf.part));
    return this.named(leaf.name);
  }

  private named(name: string): Term {
    const known = this.values.get(name);
    if (known) return known;
    if (name === 'time') {
      this.usesTime = true;
      return this.graph.leaf('time');
    }
    if (name === 'pi') return this.graph.constant(Math.PI);
    const formula = this.formulas.byParameter.get(name);
    const isParameter = name.startsWith('#') || this.definition.parameters.some((p) => isNameIn(name, p.name, p.kind));
    if (!isParameter) throw new Error(`${this.definition.type} uses "${name}", which it does not define`);
    const term = formula ? this.lowerFormula(formula) : this.graph.leaf('parameter', this.parameters.push(name) - 1);
    this.values.set(name, term);
    return term;
  }

  private lowerFormula(formula: Expr): Term {
    const g = this.graph;
    const term = this.lowering.lower(formula, (leaf) => this.resolve(leaf), 'formula');
    const strict = this.lowering.lower(formula, (leaf) => this.resolve(leaf), 'strict');
    this.checks.push({
      term: g.apply('not', g.apply('and', g.apply('==', strict, term), g.apply('==', g.apply('finite', term), term))),
      message: 'has no value: its expression divides by zero, overflows, or takes a logarithm or root below zero',
      concern: 'impossible',
    });
    return term;
  }

  private voltage(plus: string, minus: string): Term {
    const g = this.graph;
    const at = (pin: string): Term => (pin === GROUND ? g.zero : g.leaf('unknown', this.pinIndex(pin)));
    return g.subtract(at(plus), at(minus));
  }

  private pinIndex(name: string): number {
    const index = this.definition.pins.findIndex((pin) => pin.name === name);
    if (index < 0) throw new Error(`${this.definition.type} has no pin "${name}"`);
    return index;
  }
}

const isNameIn = (name: string, parameter: string, kind?: string): boolean =>
  kind === 'list' ? name.replace(/\d+$/, '') === parameter : name === parameter;
