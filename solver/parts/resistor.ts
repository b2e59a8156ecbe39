import { branch, flow } from '../circuit/model.ts';
import type { PartDefinition } from '../circuit/part.ts';
import { TWO_PINS } from './terminals.ts';

export const resistor: PartDefinition = {
  type: 'resistor',
  title: 'Resistor',
  summary: 'v = R·i. At zero it is a short.',
  group: 'passive',
  prefix: 'R',
  pins: TWO_PINS,
  parameters: [{ name: 'R', help: 'Resistance', unit: 'Ω', placed: '1k', selects: true }],
  element: 'resistor',
  model: ({ R }) => [R ? flow('1', '2', 'V(1,2)/R') : branch('i', '1', '2', '0')],
};
