import { unknown } from '../../circuit/model.ts';
import { igbtdts } from '../igbtdts.ts';
import * as devices from './devices.ts';
import { type Rule, type Twin, withModel } from './twin.ts';

export const igbtdtsTwin: Twin = {
  definition: withModel(igbtdts, () => [
    ...devices.pairPorts('collector', 'emitter'),
    ...devices.MODULATOR,
    ...devices.DIODE,
    unknown('it', 'A', `${devices.deviceLaw('transistor', 'vt', 'it', 'VIGBT', 'RIGBT')} = 0`),
    ...devices.blocksReverse('VIGBT'),
    ...devices.deviceReadouts('gate', 'it + N*id'),
  ]),
  tick: { due: 1 },
  timers: ['ramp'],
  start: { diode: 1 },
  rules: (): Rule[] => [
    ...devices.modulatorRules(devices.TO_TRANSISTOR),
    { during: { gate: 0, transistor: 1 }, to: devices.TO_DIODE },
    { during: { transistor: 1 }, when: 'reversed', to: devices.TO_DIODE },
    ...devices.DIODE_RULES,
    { during: { gate: 1, transistor: 0 }, when: 'biased', to: { transistor: 1 } },
  ],
  measure: devices.measurePair,
};
