import { branch, flow, readout } from '../circuit/model.ts';
import type { ParameterDefinition, PartDefinition } from '../circuit/part.ts';
import { SOURCE_PINS, sensingPin } from './terminals.ts';

const byVoltage = [...SOURCE_PINS, sensingPin('plus', 'Control, positive'), sensingPin('minus', 'Control, negative')];
const byCurrent = [
  ...SOURCE_PINS,
  { name: 'plus', help: 'The control current enters here' },
  { name: 'minus', help: 'The control current leaves here' },
];
const gain = (unit: string): ParameterDefinition[] => [{ name: 'GAIN', help: 'Gain', unit, placed: '1' }];
const outputCurrent = (value: string) => readout('i', 'A', value, 'Current into pin 1');

export const vcvs: PartDefinition = {
  type: 'vcvs',
  title: 'Voltage-controlled voltage',
  summary: 'v = GAIN·v(plus, minus)',
  group: 'source',
  prefix: 'E',
  pins: byVoltage,
  parameters: gain(''),
  model: () => [branch('i', '1', '2', 'GAIN*V(plus,minus)'), outputCurrent('i')],
};

export const vccs: PartDefinition = {
  type: 'vccs',
  title: 'Voltage-controlled current',
  summary: 'i = GAIN·v(plus, minus)',
  group: 'source',
  prefix: 'G',
  pins: byVoltage,
  parameters: gain('S'),
  model: () => [flow('1', '2', 'GAIN*V(plus,minus)'), outputCurrent('GAIN*V(plus,minus)')],
};

export const ccvs: PartDefinition = {
  type: 'ccvs',
  title: 'Current-controlled voltage',
  summary: 'v = GAIN times the current through the control pins',
  group: 'source',
  prefix: 'H',
  pins: byCurrent,
  parameters: gain('Ω'),
  model: () => [branch('sensed', 'plus', 'minus', '0'), branch('i', '1', '2', 'GAIN*sensed'), outputCurrent('i')],
};

export const cccs: PartDefinition = {
  type: 'cccs',
  title: 'Current-controlled current',
  summary: 'i = GAIN times the current through the control pins',
  group: 'source',
  prefix: 'F',
  pins: byCurrent,
  parameters: gain(''),
  model: () => [branch('sensed', 'plus', 'minus', '0'), flow('1', '2', 'GAIN*sensed'), outputCurrent('GAIN*sensed')],
};
