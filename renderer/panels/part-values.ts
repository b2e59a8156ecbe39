import type { Parameter } from '../../solver/circuit/circuit.ts';
import type { Form, ParameterDefinition, PartDefinition } from '../../solver/circuit/part.ts';
import { itemsOf } from '../../solver/expression/expr.ts';
import { parseValueList } from '../../solver/expression/value.ts';
import type { DesignPart } from '../../solver/schematic/design.ts';
import { readValue } from '../ui/read-value.ts';

export function choiceIndex(part: DesignPart, { name, choices = [], default: usual = 0 }: ParameterDefinition): number {
  const word = part.values[name]?.trim().toLowerCase();
  return word ? choices.findIndex((choice) => choice.toLowerCase() === word) : usual;
}

/** Which form the part's equations take with its present values. */
export function formOf(part: DesignPart, definition: PartDefinition, parameters: readonly Parameter[]): Form {
  const selected = (parameter: ParameterDefinition): number => {
    if (parameter.kind === 'choice') return Math.max(choiceIndex(part, parameter), 0);
    const text = part.values[parameter.name] ?? '';
    const { value, problem } = readValue(text, { kind: parameter.kind }, parameters);
    if (parameter.kind === 'list') return problem ? 1 : Math.max(itemsOf(parseValueList(text)).length, 1);
    return (value ?? parameter.default ?? 0) === 0 ? 0 : 1;
  };
  return Object.fromEntries(
    definition.parameters.filter(({ selects }) => selects).map((item) => [item.name, selected(item)]),
  );
}
