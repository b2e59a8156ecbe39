import { define, flow, loss, unknown } from '../circuit/model.ts';
import type { PartDefinition } from '../circuit/part.ts';
import { TWO_PINS } from './terminals.ts';

export const capacitor: PartDefinition = {
  type: 'capacitor',
  title: 'Capacitor',
  summary: 'i = C·dv/dt',
  group: 'passive',
  prefix: 'C',
  pins: TWO_PINS,
  parameters: [
    { name: 'C', help: 'Capacitance', unit: 'F', placed: '100u', range: 'non-negative' },
    { name: 'RSER', help: 'Series resistance (ESR)', unit: 'Ω', default: 0, range: 'non-negative', selects: true },
    { name: 'IC', help: 'Voltage when a transient starts from initial conditions', unit: 'V', optional: true },
  ],
  element: 'capacitor',
  model: ({ RSER }) =>
    RSER
      ? [
          define('icap', '(V(1,2) - vc)/RSER'),
          unknown('vc', 'V', 'ddt(C*vc) = icap'),
          flow('1', '2', 'icap'),
          loss('pser', 'RSER*icap*icap', 'Series resistance'),
        ]
      : [flow('1', '2', 'ddt(C*V(1,2))')],
};
