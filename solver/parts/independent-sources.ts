import { branch, flow, input } from '../circuit/model.ts';
import type { PartDefinition } from '../circuit/part.ts';
import { SOURCE_PINS } from './terminals.ts';
import { validateWaveform, waveform, waveformParameters } from './waveforms.ts';

const independent = { group: 'source', pins: SOURCE_PINS, waveform, validate: validateWaveform } as const;

export const voltageSource: PartDefinition = {
  ...independent,
  type: 'voltage-source',
  title: 'Voltage source',
  summary: 'DC, AC, pulse, sine or piecewise linear',
  prefix: 'V',
  parameters: waveformParameters('V', '12'),
  model: () => [input('drive'), branch('i', '1', '2', 'drive')],
};

export const currentSource: PartDefinition = {
  ...independent,
  type: 'current-source',
  title: 'Current source',
  summary: 'DC, AC, pulse, sine or piecewise linear; it flows through the source from pin 1 to pin 2',
  prefix: 'I',
  parameters: waveformParameters('A', '1'),
  model: () => [input('drive'), flow('1', '2', 'drive')],
};
