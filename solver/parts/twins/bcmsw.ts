import { define, flow, unknown } from '../../circuit/model.ts';
import { bcmsw } from '../bcmsw.ts';
import * as devices from './devices.ts';
import { type Rule, type Twin, withModel } from './twin.ts';

export const bcmswTwin: Twin = {
  definition: withModel(bcmsw, () => [
    // Port N1–N2 carries the inductor's current through the transistor, or through the diode and port N3–N4.
    define('vt', 'V(N1,N2)'),
    define('vd', 'V(N3,N4) - vt'),
    flow('N1', 'N2', 'it + id'),
    flow('N4', 'N3', 'id'),
    ...devices.DIODE,
    unknown('it', 'A', `${devices.deviceLaw('transistor', 'vt', 'it', '0', 'RON')} = 0`),
    // The frequency grows without bound as the peak falls to zero, so below this peak the block rests.
    define('hasPeak', 'V(CTR) - 100u'),
    define('peaked', 'it + id - V(CTR)'),
    ...devices.deviceReadouts('transistor', 'it + id'),
  ]),
  rules: (): Rule[] => [
    { during: { transistor: 1 }, when: 'peaked', to: devices.TO_DIODE },
    { during: { transistor: 0, diode: 0 }, when: 'hasPeak', to: devices.TO_TRANSISTOR, startsCycle: true },
    ...devices.DIODE_RULES,
  ],
  measure: (measured) => devices.measureDevices(measured, measured.frequency > 0 ? 1 : 0),
};
