import { branch } from '../circuit/model.ts';
import type { PartDefinition } from '../circuit/part.ts';

export const loopprobe: PartDefinition = {
  type: 'loopprobe',
  title: 'Loop probe',
  summary: 'A plain wire, at which a loop analysis measures the loop gain',
  group: 'control',
  prefix: 'P',
  block: 'LOOPPROBE',
  pins: [
    { name: 'from', help: 'The side that drives' },
    { name: 'to', help: 'The side that is driven' },
  ],
  parameters: [],
  model: () => [branch('i', 'from', 'to', '0')],
};
