import { branch, loss } from '../circuit/model.ts';
import type { PartDefinition } from '../circuit/part.ts';
import { TWO_PINS } from './terminals.ts';

export const inductor: PartDefinition = {
  type: 'inductor',
  title: 'Inductor',
  summary: 'v = L·di/dt',
  group: 'passive',
  prefix: 'L',
  pins: TWO_PINS,
  parameters: [
    { name: 'L', help: 'Inductance', unit: 'H', placed: '100u', range: 'non-negative' },
    { name: 'RSER', help: 'Series resistance', unit: 'Ω', default: 0, range: 'non-negative', selects: true },
    { name: 'IC', help: 'Current when a transient starts from initial conditions', unit: 'A', optional: true },
  ],
  element: 'inductor',
  model: ({ RSER }) =>
    RSER
      ? [branch('i', '1', '2', 'ddt(L*i) + RSER*i'), loss('pser', 'RSER*i*i', 'Series resistance')]
      : [branch('i', '1', '2', 'ddt(L*i)')],
};
