import type { Form, PartDefinition } from '../circuit/part.ts';
import { commutationIntervals } from '../parts/moscell.ts';
import type { Dialect } from './dialects.ts';
import { EDGE, TICK, TwinBuilder } from './twin-builder.ts';
import { type Block, writeSubcircuit } from './write-blocks.ts';

// The switched twins of solver/parts/twins, whose rules SPICE has no way to state, as circuits.

function modulator(twin: TwinBuilder): void {
  twin.clock();
  twin.comment('The gate rises with the clock, and falls once the ramp has passed the duty');
  twin.latch('gate', TICK, 'duty - ramp');
  twin.comment('The devices');
}

function pwmsw(twin: TwinBuilder, { SYNC }: Form): void {
  modulator(twin);
  twin.switch('Stransistor', 'drain', 'source', 'gate', 'RON');
  twin.bodyDiode('source', 'drain');
  if (SYNC) {
    twin.drop('rectifier', 'anode', 'inner', 'VD');
    twin.switch('Srectifier', 'inner', 'cathode', 'gate', 'RD', true);
    twin.bodyDiode('inner', 'cathode');
  } else {
    twin.diode('diode', 'anode', 'cathode', 'VD', 'RD');
  }
}

function igbtdts(twin: TwinBuilder): void {
  modulator(twin);
  twin.switch('Stransistor', 'collector', 'inner', 'gate', 'RIGBT');
  twin.diode('igbt', 'inner', 'emitter', 'VIGBT', '0');
  twin.diode('diode', 'anode', 'cathode', 'VD', 'RD');
}

function moscell(twin: TwinBuilder): void {
  modulator(twin);
  twin.drop('channel', 'drain', 'inner', 'VQ');
  twin.switch('Stransistor', 'inner', 'source', 'down', 'RON');
  twin.diode('diode', 'anode', 'cathode', 'VD', 'RD');
  twin.comment('In the overlap of an edge the transistor has both the diode’s current and the full voltage');
  twin.flow('drain', 'source', 'limit(carrying - down, 0, 1)*diode');
  twin.flow('cathode', 'anode', 'limit(carrying - down, 0, 1)*diode');
  twin.comment('The intervals of an edge, from the commutated current and voltage');
  twin.lag('I', 'channel + diode', `5*${EDGE}/FS`);
  twin.lag('Voff', 'V(drain,source) + V(cathode,anode) + VD + RD*I', `5*${EDGE}/FS`);
  twin.define('Von', 'VQ + RON*I');
  for (const interval of commutationIntervals(false))
    if (interval.kind === 'define') twin.define(interval.name, interval.value);
  twin.comment('The time since the gate fell, in periods');
  twin.lag('since', `(since + ${EDGE})*limit(5.5 - 10*gate, 0, 1)`, `${EDGE}/FS`);
  twin.comment('Each ramp of current or voltage is a step at its middle');
  const risen = `ramp - 0.7*${EDGE}`;
  twin.latch(
    'carrying',
    `min(gate - 0.5, ${risen} - FS*(h1 + tri/2))`,
    'max(gate - 0.5, FS*(h2 + trv + tfi/2) - since)',
  );
  twin.latch('down', `min(gate - 0.5, ${risen} - FS*(h1 + tri + tfv/2))`, 'max(gate - 0.5, FS*(h2 + trv/2) - since)');
}

function bcmsw(twin: TwinBuilder): void {
  twin.comment('The inductor’s current passes the transistor, or the diode and the port N3 to N4');
  twin.drop('inductor', 'N1', 'inner', '0');
  twin.switch('Stransistor', 'inner', 'N2', 'gate', 'RON');
  twin.diode('diode', 'inner', 'output', 'VD', 'RD');
  twin.voltage('output', 'N2', 'V(N3,N4)');
  twin.flow('N4', 'N3', 'diode');
  twin.comment('On at zero current, and off at the peak');
  twin.define('share', 'inductor/max(CTR, 100u)');
  twin.latch('gate', '1m - share', 'min(1 - share, CTR - 100u)', '1n');
}

function cpmmod(twin: TwinBuilder): void {
  twin.clock();
  twin.comment('On with the clock, and off when the current and the ramp reach the control voltage');
  twin.latch('gate', TICK, 'min(DMAX - ramp, max(DMIN - ramp, control - RI*current - VRAMP*ramp))');
  twin.voltage('duty', '0', 'gate');
}

const TWINS: Readonly<Record<string, (twin: TwinBuilder, form: Form) => void>> = {
  pwmsw,
  igbtdts,
  moscell,
  bcmsw,
  cpmmod,
};

export const hasTwin = ({ type }: PartDefinition): boolean => Object.hasOwn(TWINS, type);

export function switchedBlock(definition: PartDefinition, form: Form, dialect: Dialect): Block {
  const name = `${definition.block}${definition.type === 'pwmsw' && form.SYNC ? '_SYNC' : ''}_SWITCHED`;
  const pins = definition.pins.map((pin) => pin.name);
  return writeSubcircuit(definition, name, `${definition.title}, cycle by cycle`, dialect, (scope, binding) => {
    TWINS[definition.type](new TwinBuilder(scope, binding, pins), form);
    return new Map();
  });
}
