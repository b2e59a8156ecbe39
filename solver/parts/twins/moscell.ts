import { check, define, input, loss, type Model, readout, state, unknown } from '../../circuit/model.ts';
import { commutationIntervals, moscell } from '../moscell.ts';
import * as devices from './devices.ts';
import { type Rule, type Twin, withModel } from './twin.ts';

// Each ramp of current or voltage is a step at its middle, which has the same charge and the same volt-seconds.
// Between the two steps of an edge lies the overlap: the transistor has all the current and all the voltage.

/** The values of the flag `stage`. */
const [OFF, ON_DELAY, TURNING_ON, ON, OFF_DELAY, TURNING_OFF] = [0, 1, 2, 3, 4, 5];

/** The length of each stage in periods, from the current and the voltage at its start. */
const STAGES: Model = [
  define('I', 'it + id'),
  define('Voff', 'vt + vd + VD + RD*I'),
  define('Von', 'VQ + RON*I'),
  ...commutationIntervals(false),
  define('onDelay', 'FS*(h1 + tri/2)'),
  define('turningOn', 'FS*(tri + tfv)/2'),
  define('offDelay', 'FS*(h2 + trv/2)'),
  define('turningOff', 'FS*(trv + tfi)/2'),
  input('stage'),
  state('wait', '', '-FS'),
  define('waited', '-wait'),
];

/** In the overlap the diode is at its forward voltage, and carries nothing. */
const CLAMPED = `-vd - VD - (RD + ${devices.SOFT_RESISTANCE})*it`;
const OVERLAP = { transistor: 1, diode: 0, overlap: 1 } as const;
const CONDUCTING = { stage: ON, overlap: 0, ...devices.TO_TRANSISTOR } as const;

const GATE_RULES: readonly Rule[] = [
  // A gap too short for the transistor to turn off, or a pulse too short for it to turn on, does nothing.
  { during: { gate: 1, stage: OFF_DELAY }, to: CONDUCTING },
  { during: { gate: 1, stage: TURNING_OFF }, to: CONDUCTING },
  { during: { gate: 0, stage: ON_DELAY }, to: { stage: OFF } },
  { during: { gate: 1, stage: OFF }, to: { stage: ON_DELAY }, loads: ['wait', 'onDelay'] },
  { during: { gate: 0, stage: ON }, to: { stage: OFF_DELAY }, loads: ['wait', 'offDelay'] },
];

const EDGE_RULES: readonly Rule[] = [
  {
    during: { stage: ON_DELAY, diode: 1 },
    when: 'waited',
    to: { stage: TURNING_ON, ...OVERLAP },
    loads: ['wait', 'turningOn'],
  },
  { during: { stage: ON_DELAY, diode: 0 }, when: 'waited', to: { stage: TURNING_ON }, loads: ['wait', 'turningOn'] },
  { during: { stage: TURNING_ON }, when: 'waited', to: CONDUCTING },
  {
    during: { stage: OFF_DELAY, transistor: 1 },
    when: 'waited',
    to: { stage: TURNING_OFF, ...OVERLAP },
    loads: ['wait', 'turningOff'],
  },
  { during: { stage: OFF_DELAY, transistor: 0 }, when: 'waited', to: { stage: OFF } },
  { during: { stage: TURNING_OFF }, when: 'waited', to: { stage: OFF, overlap: 0, ...devices.TO_DIODE } },
];

const DEVICE_RULES: readonly Rule[] = [
  { during: { transistor: 1 }, when: 'reversed', to: { overlap: 0, ...devices.TO_DIODE } },
  ...devices.DIODE_RULES.map((rule) => ({ ...rule, during: { ...rule.during, overlap: 0 } })),
  { during: { stage: ON, transistor: 0 }, when: 'biased', to: { transistor: 1 } },
];

export const moscellTwin: Twin = {
  definition: withModel(moscell, () => [
    ...devices.pairPorts('drain', 'source'),
    ...devices.MODULATOR,
    ...devices.DIODE,
    input('overlap'),
    unknown('it', 'A', `if(overlap, ${CLAMPED}, ${devices.deviceLaw('transistor', 'vt', 'it', 'VQ', 'RON')}) = 0`),
    ...devices.blocksReverse('VQ'),
    ...STAGES,
    ...devices.deviceReadouts('gate', 'I', 'if(overlap, 0, vt*it)'),
    loss('psw_t', 'if(overlap, vt*it, 0)', 'Transistor switching'),
    readout('dv', '', 'transistor - overlap', '1 while the transistor’s voltage is down'),
    readout('di', '', 'transistor', '1 while the transistor has the current'),
    check('VTH + it/GFS >= VG', 'cannot carry its current: the plateau VTH + I/GFS reaches the gate drive VG'),
  ]),
  tick: { due: 1 },
  timers: ['ramp', 'wait'],
  start: { diode: 1 },
  rules: () => [...devices.modulatorRules({}), ...GATE_RULES, ...EDGE_RULES, ...DEVICE_RULES],
  measure: devices.measurePair,
};
