import { distinct } from '../circuit/check.ts';
import type { Circuit, CircuitPart } from '../circuit/circuit.ts';
import { type Diagnostic, Refusal } from '../circuit/diagnostic.ts';
import type { Form, PartValues } from '../circuit/part.ts';
import { checkTopology, type TopologyFaults } from '../circuit/topology.ts';
import { culprit, formOf, type Settings, Values } from '../circuit/values.ts';
import { named } from '../expression/expr.ts';
import { type Finding, findCommutation } from './commutation.ts';
import { partsWithCouplings } from './coupled-inductors.ts';
import { layOut } from './layout.ts';
import { RecentlyUsed } from './recently-used.ts';
import { Surroundings } from './surroundings.ts';
import { System } from './system.ts';

/**
 * A circuit at one set of values, loaded into its generated code. Circuits of one structure share that code,
 * so `system` holds these values only until the next of them is prepared.
 */
export interface Prepared {
  readonly circuit: Circuit;
  readonly settings: Settings;
  readonly system: System;
  readonly values: Values;
  /** By part, with what was found from the circuit filled in. */
  readonly parts: readonly PartValues[];
  /** By the index of each switch block. */
  readonly findings: ReadonlyMap<number, Finding>;
  readonly warnings: readonly Diagnostic[];
  /** Why there can be no operating point. */
  readonly faultsAtDc: readonly Diagnostic[];
}

interface Compiled {
  readonly system: System;
  readonly faults: TopologyFaults;
  /** The last findings, and the values that they depend on. */
  last?: { readonly basis: readonly number[]; readonly findings: Map<number, Finding> };
}

const systems = new RecentlyUsed<System>(12);
const compiledByCircuit = new WeakMap<Circuit, RecentlyUsed<Compiled>>();
const definitionNumbers = new WeakMap<object, number>();
let definitionCount = 0;

function structureOf({ name, owner, definition, nets, values }: CircuitPart): unknown {
  if (!definitionNumbers.has(definition)) definitionNumbers.set(definition, definitionCount++);
  const formulas = definition.parameters.filter(({ kind }) => kind === 'formula').map((each) => values[each.name]);
  return [name, owner, definitionNumbers.get(definition), nets, formulas];
}

function compile(circuit: Circuit, forms: readonly Form[]): Compiled {
  const byForm = compiledByCircuit.get(circuit) ?? new RecentlyUsed<Compiled>(4);
  compiledByCircuit.set(circuit, byForm);
  let formKey = '';
  for (const form of forms) for (const name in form) formKey += `${form[name]},`;
  return byForm.get(formKey, () => {
    const parts = partsWithCouplings(circuit);
    const faults = checkTopology(circuit.parts, forms);
    if (faults.always.length > 0) throw new Refusal(...faults.always);
    const key = formKey + JSON.stringify(parts.map(structureOf));
    return { system: systems.get(key, () => new System(layOut(parts, forms))), faults };
  });
}

function findings(circuit: Circuit, compiled: Compiled, values: Values, parts: PartValues[], forms: Form[]) {
  const basis = (circuit.couplings ?? []).map(({ name, factor }) => values.number(factor, name));
  circuit.parts.forEach(({ definition }, k) => {
    if (definition.element || definition.commutation)
      for (const name in parts[k].numbers) basis.push(parts[k].numbers[name]);
  });
  if (compiled.last?.basis.every((value, k) => Object.is(value, basis[k]))) return compiled.last.findings;
  const { layout } = compiled.system;
  const found = new Map<number, Finding>();
  let around: Surroundings | undefined;
  circuit.parts.forEach((part, k) => {
    if (!part.definition.commutation) return;
    around ??= new Surroundings(circuit, layout, values, parts, forms);
    found.set(k, findCommutation(part, part.definition.commutation, layout.instances[k], parts[k], around));
  });
  compiled.last = { basis, findings: found };
  return found;
}

/** Evaluates, checks and compiles what has to be. Throws a Refusal. */
export function prepare(circuit: Circuit, settings: Settings = {}): Prepared {
  const values = new Values(circuit, settings);
  const parts = circuit.parts.map((_, k) => values.part(k));
  const forms = circuit.parts.map((part, k) => formOf(part, parts[k]));
  const compiled = compile(circuit, forms);
  const found = findings(circuit, compiled, values, parts, forms);
  for (const [k, finding] of found) parts[k] = { ...parts[k], numbers: { ...parts[k].numbers, ...finding.found } };
  const { system } = compiled;
  system.serve(circuit);
  system.setValues(parts, (name, k) => values.number(named(name), circuit.parts[k].name, culprit(circuit.parts[k])));
  const warnings = distinct([...found.values()].flatMap((finding) => finding.warnings));
  return { circuit, settings, system, values, parts, findings: found, warnings, faultsAtDc: compiled.faults.atDc };
}
