import { branch, check, define, input, readout, state } from '../../circuit/model.ts';
import { cpmmod } from '../cpmmod.ts';
import { type Twin, withModel } from './twin.ts';

/** The values of the flag `phase`. Up to DMIN the comparator is blanked. */
const [OFF, BLANKED, COMPARING] = [0, 1, 2];

/** A latch: the duty pin is 1 from the tick until the current trips it, and a switch block follows that as a gate. */
export const cpmmodTwin: Twin = {
  definition: withModel(cpmmod, () => [
    input('phase'),
    state('ramp', '', 'FS'),
    branch('iout', 'duty', '0', `phase != ${OFF}`),
    define('pastLeast', 'ramp - DMIN'),
    define('pastMost', 'ramp - DMAX'),
    define('tripped', 'RI*V(current) + VRAMP*ramp - V(control)'),
    readout('isense', 'A', 'V(current)', 'Sensed current'),
    check(`phase == ${COMPARING} & ramp > DMAX - 1n`, 'is saturated at DMAX', 'saturated'),
  ]),
  tick: { phase: BLANKED },
  timers: ['ramp'],
  rules: () => [
    { during: { phase: BLANKED }, when: 'pastLeast', to: { phase: COMPARING } },
    { during: { phase: COMPARING }, when: 'tripped', to: { phase: OFF } },
    { during: { phase: COMPARING }, when: 'pastMost', to: { phase: OFF } },
  ],
  measure: ({ of }) => [['ipeak', 'A', of('isense').most]],
};
