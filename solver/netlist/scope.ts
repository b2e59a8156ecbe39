import type { SourceLine } from '../circuit/diagnostic.ts';
import { type Expr, GROUND, named, num } from '../expression/expr.ts';
import { THERMAL_VOLTAGE } from '../parts/diode.ts';
import { bind, type Setting } from './bind.ts';
import type { Draft } from './draft.ts';
import type { Body, ParameterText, Subcircuit } from './first-pass.ts';
import { LIMITS } from './limits.ts';
import { pastLimit } from './report.ts';

/** PSpice's predefined names, at its default 27 °C. */
const PREDEFINED: ReadonlyMap<string, number> = new Map(
  Object.entries({ temp: 27, temper: 27, vt: THERMAL_VOLTAGE, gmin: 1e-12 }),
);

export interface Instance {
  /** With the names of the instances round it. */
  readonly name: string;
  readonly subcircuit: Subcircuit;
  readonly caller: Scope;
  /** The net at each pin, by the pin's lower-case name. */
  readonly nets: ReadonlyMap<string, string>;
}

interface Local {
  readonly name: string;
  isUsed: boolean;
  /** Adds it to the circuit, unless that is done. */
  read?: () => void;
}

/** What names mean at the top level, or inside one instance of a subcircuit. */
export class Scope {
  readonly draft: Draft;
  readonly body: Body;
  readonly instance: Instance | undefined;
  /** The top-level instance that this scope is in. */
  readonly owner: string | undefined;
  private readonly prefix: string;
  private readonly locals = new Map<string, Local>();

  constructor(draft: Draft, body: Body, prefix: string, instance?: Instance) {
    this.draft = draft;
    this.body = body;
    this.prefix = prefix;
    this.instance = instance;
    this.owner = instance?.caller.owner ?? instance?.name;
  }

  flatName(name: string): string {
    if (this.prefix.length > LIMITS.nameLength)
      throw pastLimit('A flattened name has', LIMITS.nameLength, 'characters');
    return this.prefix + name;
  }

  net(name: string): string {
    const key = name.toLowerCase();
    const pin = this.instance?.nets.get(key);
    if (key === GROUND || (pin === undefined && key === 'gnd')) return GROUND;
    return pin ?? (this.draft.globalNets.has(key) || key.startsWith('$g_') ? name : this.flatName(name));
  }

  /** The value of a text, with every name in it as the flat circuit has it. Throws ExpressionError. */
  value(text: string, source: SourceLine, setting?: Setting): Expr {
    return bind(text, this, source, setting);
  }

  /** Gives a parameter its value from outside, unless it has one. */
  assign(name: string, value: Expr, source?: SourceLine): void {
    if (this.locals.has(name.toLowerCase())) return;
    this.locals.set(name.toLowerCase(), { name: this.flatName(name), isUsed: false });
    this.draft.parameters.push({ name: this.flatName(name), value, source });
  }

  /** Declares a parameter, unless it has a value. One of a library's own joins the circuit only if it is used. */
  declare({ name, text, card, isFromLibrary }: ParameterText): void {
    const key = name.toLowerCase();
    if (this.locals.has(key)) return;
    this.draft.spend('parameters', 1, card.source);
    const local: Local = { name: this.flatName(name), isUsed: false };
    const read = (): void => {
      // In a subcircuit, R={R} hands on the R of the level above.
      const value = bind(text, this, card.source, { inherited: this.instance && key });
      this.draft.parameters.push({ name: local.name, value, source: card.source });
    };
    local.read = () => this.draft.report.attempt(card, read);
    this.locals.set(key, local);
    if (this.instance || !isFromLibrary) this.schedule(local);
  }

  isUsed(name: string): boolean {
    return this.locals.get(name.toLowerCase())?.isUsed ?? false;
  }

  /** A parameter of this instance, else of the instances round it, else of the deck. */
  parameter(name: string): Expr {
    const key = name.toLowerCase();
    const local = this.locals.get(key);
    if (local) {
      local.isUsed = true;
      this.schedule(local);
      return named(local.name);
    }
    if (this.instance) return this.instance.caller.parameter(name);
    const predefined = PREDEFINED.get(key);
    if (predefined !== undefined && key !== 'gmin') this.draft.dependsOnTemperature = true;
    if (predefined === undefined) this.draft.undeclared.add(name.toUpperCase());
    return predefined === undefined ? named(name) : num(predefined);
  }

  private schedule(local: Local): void {
    if (local.read) this.draft.pending.push(local.read);
    local.read = undefined;
  }
}
