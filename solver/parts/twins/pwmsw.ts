import { unknown } from '../../circuit/model.ts';
import { pwmsw } from '../pwmsw.ts';
import * as devices from './devices.ts';
import { type Rule, type Twin, withModel } from './twin.ts';

const WITH_DIODE: readonly Rule[] = [
  // A transistor that carries reverse current stays on until that has returned to zero, as its body diode would.
  { during: { gate: 0, transistor: 1 }, when: 'it', to: devices.TO_DIODE },
  ...devices.DIODE_RULES,
];

const SYNCHRONOUS: readonly Rule[] = [{ during: { gate: 0, diode: 0 }, to: devices.TO_DIODE }];

export const pwmswTwin: Twin = {
  definition: withModel(pwmsw, () => [
    ...devices.pairPorts('drain', 'source'),
    ...devices.MODULATOR,
    ...devices.DIODE,
    unknown('it', 'A', `${devices.deviceLaw('transistor', 'vt', 'it', '0', 'RON')} = 0`),
    ...devices.deviceReadouts('gate', 'it + N*id'),
  ]),
  tick: { due: 1 },
  timers: ['ramp'],
  start: { diode: 1 },
  rules: ({ SYNC }) => [...devices.modulatorRules(devices.TO_TRANSISTOR), ...(SYNC ? SYNCHRONOUS : WITH_DIODE)],
  measure: devices.measurePair,
};
