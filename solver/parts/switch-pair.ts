import { check, conductionLoss, define, flow, loss, type Model, readout, unknown } from '../circuit/model.ts';
import type { Commutation, ParameterDefinition, PinDefinition } from '../circuit/part.ts';
import { sensingPin } from './terminals.ts';

// What the transistor and diode pairs PWMSW, IGBTDTS and MOSCELL share.

/** The values of a block's `mode` readout, by index. */
export const CONDUCTION_MODES = ['continuous', 'boundary', 'discontinuous'] as const;

export function pairPins(high: string, low: string): PinDefinition[] {
  return [
    { name: high, help: 'The transistor’s current enters here' },
    { name: low, help: 'The transistor’s current leaves here' },
    { name: 'cathode', help: 'The diode’s current leaves here' },
    { name: 'anode', help: 'The diode’s current enters here' },
    sensingPin('duty', 'Duty ratio, as a voltage from 0 to 1'),
  ];
}

export function pairCommutation(high: string, low: string, needs: Commutation['needs']): Commutation {
  const ripple = { duty: 'duty', rms: 'irms_ripple', inEquations: 'pripple' };
  return { inductorPort: [high, low], diodePort: ['anode', 'cathode'], ripple, needs };
}

export const lossParameter = (name: string, unit: string, help: string): ParameterDefinition => ({
  name,
  help,
  unit,
  default: 0,
  range: 'non-negative',
});

export const FS: ParameterDefinition = {
  name: 'FS',
  help: 'Switching frequency',
  unit: 'Hz',
  placed: '100k',
  range: 'positive',
};
export const RON = lossParameter('RON', 'Ω', 'On-resistance of the transistor');
export const VD = lossParameter('VD', 'V', 'Forward drop of the diode');
export const RD = lossParameter('RD', 'Ω', 'Resistance of the diode');
export const N: ParameterDefinition = {
  name: 'N',
  help: 'Turns ratio, diode side over transistor side',
  unit: '',
  default: 1,
  range: 'positive',
};
export const RE: ParameterDefinition = {
  name: 'RE',
  help: 'Resistance that the pulsating current meets in the loop through transistor and diode',
  unit: 'Ω',
  found: true,
  range: 'non-negative',
};
export const L: ParameterDefinition = {
  name: 'L',
  help: 'Inductance that the commutated current flows through',
  unit: 'H',
  found: true,
  range: 'positive',
};
export const PUBLISHED: ParameterDefinition = {
  name: 'PUBLISHED',
  help: 'Use the equations as printed in the paper, slips included',
  unit: '',
  kind: 'flag',
  default: 0,
  selects: true,
};

/** The duty d, and the commutated voltage V. `ratio` is the turns ratio. */
export function pairVoltages(high: string, low: string, ratio: string): Model {
  return [
    define('d', 'limit(V(duty), 0, 1)'),
    check('V(duty) > 1 + 1u | V(duty) < -1u', 'has its duty pin outside 0 to 1 V, and takes the nearer limit'),
    define('v1', `V(${high},${low})`),
    define('V', `v1 + V(cathode,anode)/${ratio}`),
  ];
}

/** The commutated current I divides between the devices: the transistor takes `share` of it. */
export function pairCurrents(high: string, low: string, share: string, ratio: string): Model {
  return [flow(high, low, `${share}*I`), flow('anode', 'cathode', `(1 - ${share})*I/${ratio}`)];
}

/** The voltage `blocked` rises from zero only to keep I from reversing. */
export const BLOCKS_REVERSE: Model = [unknown('blocked', 'V', 'min(blocked, I) = 0')];

/**
 * The share u = max(d, d²/(d² + 2·L·FS·I/W)), stated so that it has no 0/0 at d = 0 or at rest.
 * Its unknown e is what the idle interval takes from v1: e = (u − d)·W, plus `blocked` once I has fallen to zero.
 * Either e = 0 (continuous), or I is the current that discontinuous conduction carries at that u.
 * A transistor that `conductsReverse` lets I go negative at u = 1, unless it is off.
 */
export function discontinuousShare(conductsReverse: boolean): Model {
  const eitherMode = 'min(e, surplus)';
  return [
    define('emax', '(1 - d)*max(W, 0)'),
    define('idle', 'limit(e, 0, emax)'),
    define('u', 'd + idle/max(W, 1n)'),
    define('blocked', 'e - idle'),
    define('surplus', '2*L*FS*I - d*d*max(W, 0)*(1 - u)/max(u, 1p)'),
    unknown('e', 'V', `${conductsReverse ? `if(d > 0, max(e - emax, ${eitherMode}), ${eitherMode})` : eitherMode} = 0`),
  ];
}

/**
 * What a pair reports. The model defines u, I, and `swing`, the step in the inductor's voltage between the intervals.
 * The current is a triangle about I in continuous conduction, and one that starts from zero otherwise.
 * `resistance` is the transistor's.
 */
export function pairReadouts(ratio: string, resistance: string): Model {
  return [
    define('gapped', 'u > d + 1n & I > 0'),
    define('ripple', 'if(gapped, 2*I*u/max(d, 1p), abs(swing)*u*(1 - u)/(L*FS))'),
    define('square', 'if(gapped, 2*I*ripple/3, I*I + ripple*ripple/12)'),
    readout('duty', '', 'd', 'Duty ratio'),
    readout('mode', '', '2*(u > d + 1n)', 'Conduction mode'),
    readout('fs', 'Hz', 'FS', 'Switching frequency'),
    readout('imean', 'A', 'I', 'Mean commutated current'),
    readout('iripple', 'A', 'ripple', 'Current ripple, peak to peak'),
    readout('ipeak_t', 'A', 'if(gapped, ripple, abs(I) + ripple/2)*(d > 0)', 'Transistor peak current'),
    readout('ipeak_d', 'A', `if(gapped, ripple, abs(I) + ripple/2)*(u < 1)/${ratio}`, 'Diode peak current'),
    readout('irms_t', 'A', 'sqrt(u*square)', 'Transistor RMS current'),
    readout('irms_d', 'A', `sqrt(max(1 - u, 0)*square)/${ratio}`, 'Diode RMS current'),
    define('variance', 'max(square - I*I, 0)'),
    readout('irms_ripple', 'A', 'sqrt(variance)', 'RMS of the current ripple'),
    // Ω: each device's resistance, times the share of the period in which it carries the ripple.
    define('ohms_t', `u*${resistance}`),
    define('ohms_d', `(1 - u)*RD/(${ratio}*${ratio})`),
    // W, which heats each junction. Without L the ripple is unknown, and counts as none.
    define('ripple_t', 'if(variance > 0, ohms_t*variance, 0)'),
    define('ripple_d', 'if(variance > 0, ohms_d*variance, 0)'),
    readout('pripple_est', 'W', '(ohms_t + ohms_d)*variance', 'Ripple loss in the devices, estimated'),
  ];
}

export const WIRED_BACKWARDS = check(
  'V < -1m & I < -1u',
  'is wired backwards: its voltage and its current are both negative, so turn the transistor and the diode round',
);

/** For a model of continuous conduction alone. It follows `pairReadouts`. */
export const LEAVES_CONTINUOUS = check(
  'I < ripple/2 & d > 0',
  'is outside its model, which holds in continuous conduction: the current would fall to zero in each period',
);

/** Given the losses of the mean currents. The model defines what the ripple adds, as `ripple_t` and `ripple_d`. */
export const conductionLosses = (transistor: string, diode: string): Model => [
  ...conductionLoss('transistor', transistor, 'ripple_t'),
  ...conductionLoss('diode', diode, 'ripple_d'),
];

/** The heat of the pulsating current in the resistors that make up RE, which the power balance books to them. */
export const heatInRe = (value: string) => loss('pre', value, 'Heat in the resistors that make up RE', 'surroundings');

/** The state-space average of a pair whose transistor drops `von` with the slope `resistance`, after Biolek et al. */
export function averagedPair(high: string, low: string, von: string, resistance: string): Model {
  return [
    define('von', von),
    define('vdiode', 'VD/N + RD/(N*N)*I'),
    unknown('I', 'A', 'v1 = u*von + (1 - u)*(V + vdiode + u*RE*I) - blocked'),
    ...pairCurrents(high, low, 'u', 'N'),
    define('swing', 'V + vdiode + u*RE*I - von'),
    ...pairReadouts('N', resistance),
    readout('vblock_t', 'V', 'V + vdiode + u*RE*I', 'Transistor blocking voltage'),
    readout('vblock_d', 'V', 'N*(V - von - (1 - u)*RE*I)', 'Diode blocking voltage'),
    ...conductionLosses('u*von*I', '(1 - u)*vdiode*I'),
    heatInRe('u*(1 - u)*RE*I*I'),
    WIRED_BACKWARDS,
  ];
}
