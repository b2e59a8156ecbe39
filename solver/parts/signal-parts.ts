import { branch, check, type Model } from '../circuit/model.ts';
import type { PartDefinition } from '../circuit/part.ts';
import { OUTPUT_PIN, sensingPin, TWO_PINS } from './terminals.ts';

// Signals are voltages against ground. Inputs draw no current and outputs are ideal.

const signal = { group: 'signal', prefix: 'U', parameters: [] } as const;
const output = (value: string): Model => [branch('iout', 'out', '0', value)];
const oneInput = [sensingPin('in', 'Input'), OUTPUT_PIN];
const twoInputs = [sensingPin('a', 'First input'), sensingPin('b', 'Second input'), OUTPUT_PIN];

export const constant: PartDefinition = {
  ...signal,
  type: 'constant',
  title: 'Constant',
  summary: 'A fixed signal, such as a duty or a peak current',
  block: 'CONSTANT',
  pins: [OUTPUT_PIN],
  parameters: [{ name: 'K', help: 'Value', unit: '', placed: '0.5' }],
  model: () => output('K'),
};

export const voltageSense: PartDefinition = {
  ...signal,
  type: 'voltage-sense',
  title: 'Voltage sense',
  summary: 'out = v(plus, minus)',
  block: 'VSENSE',
  pins: [sensingPin('plus', 'Positive'), sensingPin('minus', 'Negative'), OUTPUT_PIN],
  model: () => output('V(plus,minus)'),
};

export const currentSense: PartDefinition = {
  ...signal,
  type: 'current-sense',
  title: 'Current sense',
  summary: 'out = GAIN times the current from pin 1 to pin 2',
  block: 'ISENSE',
  pins: [...TWO_PINS, OUTPUT_PIN],
  parameters: [{ name: 'GAIN', help: 'Volts per ampere', unit: 'Ω', default: 1, placed: '1' }],
  model: () => [branch('sensed', '1', '2', '0'), ...output('GAIN*sensed')],
};

export const sum: PartDefinition = {
  ...signal,
  type: 'sum',
  title: 'Sum',
  summary: 'out = KA·a + KB·b',
  block: 'SIGSUM',
  pins: twoInputs,
  parameters: [
    { name: 'KA', help: 'Weight of a', unit: '', default: 1 },
    { name: 'KB', help: 'Weight of b; −1 subtracts', unit: '', default: 1 },
  ],
  model: () => output('KA*V(a) + KB*V(b)'),
};

export const multiplier: PartDefinition = {
  ...signal,
  type: 'multiplier',
  title: 'Multiplier',
  summary: 'out = K·a·b',
  block: 'SIGMULT',
  pins: twoInputs,
  parameters: [{ name: 'K', help: 'Scale', unit: '', default: 1 }],
  model: () => output('K*V(a)*V(b)'),
};

export const gain: PartDefinition = {
  ...signal,
  type: 'gain',
  title: 'Gain',
  summary: 'out = K·in',
  block: 'SIGGAIN',
  pins: oneInput,
  parameters: [{ name: 'K', help: 'Gain', unit: '', placed: '1' }],
  model: () => output('K*V(in)'),
};

export const limit: PartDefinition = {
  ...signal,
  type: 'limit',
  title: 'Limit',
  summary: 'The input, held between LOW and HIGH',
  block: 'SIGLIMIT',
  pins: oneInput,
  parameters: [
    { name: 'LOW', help: 'Lower limit', unit: '', placed: '0' },
    { name: 'HIGH', help: 'Upper limit', unit: '', placed: '1' },
  ],
  model: () => [
    ...output('limit(V(in), LOW, HIGH)'),
    check('V(in) < LOW | V(in) > HIGH', 'is at its limit', 'saturated'),
  ],
  validate: ({ numbers }) => (numbers.LOW > numbers.HIGH ? 'has LOW above HIGH' : undefined),
};

export const expression: PartDefinition = {
  ...signal,
  type: 'expression',
  title: 'Expression',
  summary: 'Any expression of its inputs V(a) and V(b)',
  pins: twoInputs,
  formulaSeesPins: true,
  parameters: [
    {
      name: 'VALUE',
      help: 'An expression of V(a), V(b), other nets, I(part), time and parameters',
      unit: '',
      kind: 'formula',
      placed: 'V(a) - V(b)',
    },
  ],
  model: () => output('VALUE'),
};
