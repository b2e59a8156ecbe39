import { branch, check, corner, flow } from '../circuit/model.ts';
import type { PartDefinition } from '../circuit/part.ts';

export const bridge: PartDefinition = {
  type: 'bridge',
  title: 'Ideal bridge',
  summary: 'v(plus, minus) = |v(ac1, ac2)|, for a load that always draws current',
  group: 'device',
  prefix: 'BR',
  block: 'IDEALBRIDGE',
  pins: [
    { name: 'ac1', help: 'Line' },
    { name: 'ac2', help: 'Line' },
    { name: 'plus', help: 'Rectified, positive' },
    { name: 'minus', help: 'Rectified, negative' },
  ],
  parameters: [],
  model: () => [
    branch('idc', 'plus', 'minus', 'abs(V(ac1,ac2))'),
    flow('ac1', 'ac2', '-sgn(V(ac1,ac2))*idc'),
    corner('V(ac1,ac2)'),
    check('idc > 10m', 'carries current back into the line, which diodes would block: use four diodes instead'),
  ],
};
