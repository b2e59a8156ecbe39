import type { Circuit, CircuitPart, Path } from '../circuit/circuit.ts';
import { refusal } from '../circuit/diagnostic.ts';
import { memoised } from '../circuit/memoised.ts';
import type { Form, PartDefinition } from '../circuit/part.ts';
import { current, type Expr, GROUND, named, rewrite, voltage } from '../expression/expr.ts';
import { printExpression } from '../expression/print.ts';
import { RecentlyUsed } from './recently-used.ts';
import { Template } from './template.ts';

/** One part, and where its template's numbers lie among the circuit's. */
export interface Instance {
  /** Its place in the circuit's parts. */
  readonly index: number;
  readonly name: string;
  readonly path: Path | undefined;
  readonly isInstrument: boolean | undefined;
  readonly template: Template;
  /** The circuit's unknown for each of the template's; -1 is ground. */
  readonly unknowns: number[];
  /** The parameters that its formulas use. */
  readonly outsideNames: readonly string[];
  readonly firstParameter: number;
  readonly firstInput: number;
  readonly firstState: number;
  readonly firstGuard: number;
}

/** A net's voltage, or a part's own unknown. */
export type Unknown =
  { readonly net: string } | { readonly part: string; readonly name: string; readonly unit: string };

/** Every unknown, parameter and state of a circuit, numbered. The nets are the first unknowns. */
export interface Layout {
  readonly instances: readonly Instance[];
  readonly unknowns: readonly Unknown[];
  /** By lower-case name, ground included. */
  readonly nets: ReadonlyMap<string, number>;
  readonly innerNets: Circuit['innerNets'];
  readonly netCount: number;
  readonly parameterCount: number;
  readonly inputCount: number;
  readonly stateCount: number;
  readonly guardCount: number;
}

interface References {
  readonly byParameter: Map<string, Expr>;
  readonly unknowns: ({ net: string } | { part: string })[];
  readonly names: string[];
}

/** Numbers what a part's formulas refer to. */
function numberReferences({ definition, values }: CircuitPart): References {
  const references: References = { byParameter: new Map(), unknowns: [], names: [] };
  const numbers = new Map<string, number>();
  const outside = (target: { net: string } | { part: string }): Expr => {
    const key = JSON.stringify(target).toLowerCase();
    if (!numbers.has(key)) numbers.set(key, references.unknowns.push(target) - 1);
    return current(String(numbers.get(key)));
  };
  const potential = (net: string): Expr => {
    const pin =
      definition.formulaSeesPins && definition.pins.find(({ name }) => name.toLowerCase() === net.toLowerCase());
    return pin ? voltage(pin.name) : net === GROUND ? voltage(GROUND) : outside({ net });
  };
  const renumber = (node: Expr): Expr => {
    if (node.kind === 'current') return outside({ part: node.part });
    if (node.kind === 'voltage') return { kind: 'call', fn: '-', args: [potential(node.plus), potential(node.minus)] };
    if (node.kind !== 'name') return node;
    return node.name.toLowerCase() === 'time' ? named('time') : named(`#${references.names.push(node.name) - 1}`);
  };
  for (const { name, kind } of definition.parameters) {
    if (kind === 'formula') references.byParameter.set(name, rewrite(values[name], renumber));
  }
  return references;
}

const templatesOf = memoised((_: PartDefinition) => new RecentlyUsed<Template>(200));

function templateFor(definition: PartDefinition, form: Form, references: References, isSensed: boolean): Template {
  const exactly = (node: Expr) => (node.kind === 'number' ? `(${node.value})` : undefined);
  const shapes = [...references.byParameter.values()].map((expr) => printExpression(expr, { override: exactly }));
  return templatesOf(definition).get(`${Object.values(form)} ${isSensed} ${shapes.join(';')}`, () => {
    const formulas = { byParameter: references.byParameter, outsideUnknowns: references.unknowns.length };
    return new Template(definition, definition.model(form), formulas, isSensed);
  });
}

export function layOut(
  parts: readonly CircuitPart[],
  forms: readonly Form[],
  innerNets?: Circuit['innerNets'],
): Layout {
  const unknowns: Unknown[] = [];
  const nets = new Map([[GROUND, -1]]);
  for (const net of parts.flatMap((part) => part.nets)) {
    if (!nets.has(net.toLowerCase())) nets.set(net.toLowerCase(), unknowns.push({ net }) - 1);
  }
  const netCount = unknowns.length;
  const references = parts.map(numberReferences);
  const sensed = new Set(
    references.flatMap((each) =>
      each.unknowns.flatMap((target) => ('part' in target ? target.part.toLowerCase() : [])),
    ),
  );

  let [parameterCount, inputCount, stateCount, guardCount] = [0, 0, 0, 0];
  const instances = parts.map((part, index): Instance => {
    const template = templateFor(part.definition, forms[index], references[index], sensed.has(part.name.toLowerCase()));
    const instance = {
      index,
      name: part.name,
      path: part.path,
      isInstrument: part.isInstrument,
      template,
      unknowns: [
        ...part.nets.map((net) => nets.get(net.toLowerCase()) ?? -1),
        ...references[index].unknowns.map(() => -1),
        ...template.inner.map((inner) => unknowns.push({ part: part.name, ...inner }) - 1),
      ],
      outsideNames: references[index].names,
      firstParameter: parameterCount,
      firstInput: inputCount,
      firstState: stateCount,
      firstGuard: guardCount,
    };
    parameterCount += template.parameters.length;
    inputCount += template.inputs.length;
    stateCount += template.states.length;
    guardCount += template.guards.length;
    return instance;
  });

  const byName = new Map(instances.map((instance) => [instance.name.toLowerCase(), instance]));
  const currentOf = (name: string): number | undefined => {
    const instance = byName.get(name.toLowerCase());
    return instance?.unknowns[instance.template.currentUnknown ?? -1];
  };
  parts.forEach((part, index) => {
    references[index].unknowns.forEach((target, k) => {
      const unknown = 'net' in target ? nets.get(target.net.toLowerCase()) : currentOf(target.part);
      if (unknown === undefined) {
        const missing =
          'net' in target
            ? `V(${target.net}), but there is no such net`
            : `I(${target.part}), but there is no two-terminal part of that name`;
        throw refusal(`${part.name} uses ${missing}.`, { parts: [part.name], source: part.source });
      }
      instances[index].unknowns[part.nets.length + k] = unknown;
    });
  });
  return { instances, unknowns, nets, innerNets, netCount, parameterCount, inputCount, stateCount, guardCount };
}
