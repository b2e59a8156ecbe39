import { define, flow, input, loss, type Model, readout, state, unknown } from '../../circuit/model.ts';
import type { Flags, Measure, Measured, Rule, Statistics } from './twin.ts';

// The transistor and the diode that every switched block has, each a drop and a resistance, or open.

/**
 * The solver raises the flag `soft` where ideal devices have no finite solution, as when one closes on a charged
 * capacitor. They then have this much more resistance when on, and this conductance when off.
 */
export const SOFT_RESISTANCE = 'soft*10u';
const SOFT_CONDUCTANCE = 'soft*10n';

/** Zero when a device obeys its law: v = drop + resistance·i while `flag` is up, else i = 0. */
export const deviceLaw = (flag: string, v: string, i: string, drop: string, resistance: string): string =>
  `if(${flag}, ${v} - ${drop} - (${resistance} + ${SOFT_RESISTANCE})*${i}, ${i} - ${SOFT_CONDUCTANCE}*${v})`;

/** The flags and the diode. The model has defined `vt` across the transistor and `vd`, the diode's reverse voltage. */
export const DIODE: Model = [
  input('soft'),
  input('transistor'),
  input('diode'),
  unknown('id', 'A', `${deviceLaw('diode', '-vd', 'id', 'VD', 'RD')} = 0`),
  define('diodeReversed', '-id'),
  define('diodeBiased', '-vd - VD'),
];

export const DIODE_RULES: readonly Rule[] = [
  { during: { diode: 1 }, when: 'diodeReversed', to: { diode: 0 } },
  { during: { diode: 0 }, when: 'diodeBiased', to: { diode: 1 } },
];

/** The transistor hands its current to the diode, or takes it. */
export const TO_DIODE = { transistor: 0, diode: 1 } as const;
export const TO_TRANSISTOR = { transistor: 1, diode: 0 } as const;

/** The ports of a transistor and diode pair, whose currents are `it` and `id`. */
export function pairPorts(high: string, low: string): Model {
  return [
    define('vt', `V(${high},${low})`),
    define('vd', 'V(cathode,anode)'),
    flow(high, low, 'it'),
    flow('anode', 'cathode', 'id'),
  ];
}

/** A trailing-edge modulator: the ramp runs from 0 to 1 in each period, and the duty pin is compared with it. */
export const MODULATOR: Model = [
  input('due'),
  input('gate'),
  state('ramp', '', 'FS'),
  define('hasDuty', 'V(duty) - 1n'),
  define('ramped', 'ramp - V(duty)'),
];

/** The gate rises at a tick unless the duty is zero, and stays down once the ramp has passed the duty. */
export function modulatorRules(turnOn: Flags): Rule[] {
  return [
    { during: { due: 1 }, when: 'hasDuty', to: { due: 0, gate: 1, ...turnOn } },
    { during: { due: 1 }, to: { due: 0, gate: 0 } },
    { during: { gate: 1 }, when: 'ramped', to: { gate: 0 } },
  ];
}

/** For a transistor that carries no reverse current. `threshold` is its drop at zero current. */
export const blocksReverse = (threshold: string): Model => [
  define('reversed', '-it'),
  define('biased', `vt - ${threshold}`),
];

export function deviceReadouts(gate: string, commutated: string, conduction = 'vt*it'): Model {
  return [
    readout('gate', '', gate, '1 while the transistor is told to conduct'),
    readout('idle', '', 'not(transistor | diode)', '1 while neither device conducts'),
    readout('icom', 'A', commutated, 'Commutated current'),
    readout('i_t', 'A', 'it', 'Transistor current'),
    readout('i_d', 'A', 'id', 'Diode current'),
    readout('v_t', 'V', 'vt', 'Transistor voltage'),
    readout('v_d', 'V', 'vd', 'Diode reverse voltage'),
    loss('pcond_t', conduction, 'Transistor conduction'),
    loss('pcond_d', '-vd*id', 'Diode conduction'),
  ];
}

const peak = ({ least, most }: Statistics): number => Math.max(most, -least);

/** The averaged blocks' readouts, from the waveforms of `deviceReadouts`. */
export function measureDevices({ of, frequency, numbers }: Measured, mode: number): Measure[] {
  const current = of('icom');
  return [
    ['duty', '', of('gate').mean],
    ['mode', '', mode],
    ['fs', 'Hz', frequency],
    ['imean', 'A', current.mean],
    ['iripple', 'A', current.most - current.least],
    ['ipeak_t', 'A', peak(of('i_t'))],
    ['ipeak_d', 'A', peak(of('i_d'))],
    ['irms_t', 'A', of('i_t').rms],
    ['irms_d', 'A', of('i_d').rms],
    ['irms_ripple', 'A', Math.sqrt(Math.max(current.rms ** 2 - current.mean ** 2, 0))],
    ['vblock_t', 'V', of('v_t').most],
    ['vblock_d', 'V', of('v_d').most],
    ...junction('_t', numbers.TA, numbers.RTH, of('pcond_t').mean + of('psw_t').mean),
    ...junction('_d', numbers.TA, numbers.RTHD, of('pcond_d').mean),
  ];
}

function junction(suffix: string, ambient: number, resistance: number, watts: number): Measure[] {
  return resistance > 0 ? [[`tj${suffix}`, '°C', ambient + resistance * watts]] : [];
}

/** Conduction is discontinuous if both devices are ever off. */
export const measurePair = (measured: Measured): Measure[] =>
  measureDevices(measured, measured.of('idle').mean > 1e-6 ? 2 : 0);
