import type { Circuit } from '../circuit/circuit.ts';
import type { Diagnostic } from '../circuit/diagnostic.ts';
import type { ParameterDefinition, PartDefinition } from '../circuit/part.ts';
import type { Expr } from '../expression/expr.ts';
import { ExpressionError } from '../expression/expression-error.ts';
import { readNumber } from '../expression/number.ts';
import type { NetlistFile } from './cards.ts';
import { Draft } from './draft.ts';
import { type Body, FirstPass, type Subcircuit } from './first-pass.ts';
import { headerOf, instantiate, topScope } from './flatten.ts';
import { Report } from './report.ts';

// A library's subcircuits as blocks of a drawing.

/** Its `type` is `subcircuit`, and its `block` and `title` are the subcircuit's name. It has no equations of its own. */
export interface SubcircuitDefinition extends PartDefinition {
  readonly block: string;
  /** The library that holds it. */
  readonly file: string;
}

export interface PlacedSubcircuit {
  readonly name: string;
  readonly subcircuit: string;
  /** One per pin. */
  readonly nets: readonly string[];
  /** The parameters that were given a value, which may use the design's own. */
  readonly values: Readonly<Record<string, Expr>>;
}

export type Flattened = Required<
  Pick<Circuit, 'parts' | 'parameters' | 'couplings' | 'initialVoltages' | 'nodesets'>
> & {
  readonly diagnostics: readonly Diagnostic[];
};

interface Shelf {
  readonly top: Body;
  readonly definitions: readonly SubcircuitDefinition[];
  readonly diagnostics: readonly Diagnostic[];
}

const shelves = new WeakMap<readonly NetlistFile[], Shelf>();

/** What its body uses and nothing declares: each instance has to give these. */
function undeclaredParameters(top: Body, subcircuit: Subcircuit, pins: readonly string[]): string[] {
  const draft = new Draft(new Report(), undefined);
  const tryOut = (): void => instantiate(topScope(draft, top), subcircuit, { name: 'X', nets: pins, values: [] });
  draft.report.guard(() => draft.report.attempt(subcircuit.card, tryOut));
  return [...draft.undeclared].filter((name) => name !== 'TIME' && name !== 'PI');
}

function describe(top: Body, subcircuit: Subcircuit): SubcircuitDefinition {
  const { pins, defaults } = headerOf(subcircuit);
  const file = subcircuit.card.source.file ?? '';
  const declared = defaults.map(([name, text]): ParameterDefinition => {
    const size = readNumber(text.replace(/^-/, ''), 'spice');
    const fallback = size === undefined ? { optional: true } : { default: text.startsWith('-') ? -size : size };
    return { name: name.toUpperCase(), help: `${text} unless given`, unit: '', ...fallback };
  });
  let parameters: readonly ParameterDefinition[] | undefined;
  return {
    type: 'subcircuit',
    title: subcircuit.name,
    summary: `Subcircuit from ${file}`,
    group: 'device',
    prefix: 'X',
    block: subcircuit.name,
    file,
    pins: pins.map((name, k) => ({ name, help: `Pin ${k + 1}` })),
    // Found on demand, as it takes a trial flattening and a vendor's library has thousands of subcircuits.
    get parameters() {
      const help = 'Used by the subcircuit, which has no default for it';
      parameters ??= [
        ...declared,
        ...undeclaredParameters(top, subcircuit, pins).map((name) => ({ name, help, unit: '', optional: true })),
      ];
      return parameters;
    },
    model: () => [],
  };
}

function shelfOf(libraries: readonly NetlistFile[]): Shelf {
  const known = shelves.get(libraries);
  if (known) return known;
  const report = new Report();
  const firstPass = new FirstPass(libraries, report);
  const definitions: SubcircuitDefinition[] = [];
  report.guard(() => {
    for (const library of libraries) firstPass.readLibrary(library);
    for (const subcircuit of firstPass.top.subcircuits.values()) {
      report.attempt(subcircuit.card, () => definitions.push(describe(firstPass.top, subcircuit)), 'warning');
    }
  });
  const shelf = { top: firstPass.top, definitions, diagnostics: report.diagnostics };
  shelves.set(libraries, shelf);
  return shelf;
}

/** For the palette and the inspector. The same array of libraries gives the same definitions. */
export const subcircuitsIn = (libraries: readonly NetlistFile[]): readonly SubcircuitDefinition[] =>
  shelfOf(libraries).definitions;

export const subcircuitNamed = (libraries: readonly NetlistFile[], name: string): SubcircuitDefinition | undefined =>
  subcircuitsIn(libraries).find(({ block }) => block.toLowerCase() === name.toLowerCase());

/** What the first pass finds wrong with the libraries: a missing include, a subcircuit without its end. */
export const libraryDiagnostics = (libraries: readonly NetlistFile[]): readonly Diagnostic[] =>
  shelfOf(libraries).diagnostics;

/** The parts and parameters that one placed subcircuit adds to a drawing's circuit. */
export function flattenSubcircuit(libraries: readonly NetlistFile[], placed: PlacedSubcircuit): Flattened {
  const { top } = shelfOf(libraries);
  const { name, nets } = placed;
  const report = new Report();
  const draft = new Draft(report, undefined);
  const subcircuit = top.subcircuits.get(placed.subcircuit.toLowerCase());
  report.guard(() => {
    try {
      if (!subcircuit) throw new ExpressionError(`no library of the design has the subcircuit ${placed.subcircuit}`);
      // Each instance has its own copy of the libraries' global parameters, apart from the design's.
      instantiate(topScope(draft, top, `${name}.library.`), subcircuit, {
        name,
        nets,
        values: Object.entries(placed.values),
      });
    } catch (thrown) {
      if (!(thrown instanceof ExpressionError)) throw thrown;
      report.add('error', `${thrown.message}.`);
    }
  });
  const diagnostics = report.diagnostics.map((found) => ({
    ...found,
    message: `${name}: ${found.message}`,
    parts: [name],
  }));
  const { parts, parameters, couplings, initialVoltages, nodesets } = draft;
  return { parts, parameters, couplings, initialVoltages, nodesets, diagnostics };
}
