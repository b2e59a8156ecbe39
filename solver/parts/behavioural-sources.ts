import { branch, flow } from '../circuit/model.ts';
import type { ParameterDefinition, PartDefinition } from '../circuit/part.ts';
import { SOURCE_PINS } from './terminals.ts';

const formula = (unit: string): ParameterDefinition[] => [
  { name: 'VALUE', help: 'An expression of V(net), I(part), time and parameters', unit, kind: 'formula', placed: '0' },
];

export const behaviouralVoltage: PartDefinition = {
  type: 'behavioural-voltage',
  title: 'Behavioural voltage',
  summary: 'A voltage given by any expression',
  group: 'source',
  prefix: 'B',
  pins: SOURCE_PINS,
  parameters: formula('V'),
  model: () => [branch('i', '1', '2', 'VALUE')],
};

export const behaviouralCurrent: PartDefinition = {
  type: 'behavioural-current',
  title: 'Behavioural current',
  summary: 'A current given by any expression',
  group: 'source',
  prefix: 'B',
  pins: SOURCE_PINS,
  parameters: formula('A'),
  model: () => [flow('1', '2', 'VALUE')],
};
