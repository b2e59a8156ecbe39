import { box } from './geometry.ts';
import { UPRIGHT } from './passives.ts';
import { signalBlock } from './signals.ts';
import { at, type Caption, type PartSymbol, rounded, type SymbolSet } from './symbol.ts';

const COMPENSATOR_FRAME = rounded(box(-30, -22, 30, 22));

/** Its inputs lie as an op-amp's do. */
function compensator(title: string, shows: readonly string[]): PartSymbol {
  return {
    pins: { minus: at(-40, -10), plus: at(-40, 10), out: at(40, 0) },
    bodies: [box(-40, -22, 40, 22)],
    lines: `${COMPENSATOR_FRAME}M-40 -10H-30M-40 10H-30M30 0H40`,
    solid: 'M37 0L32 -2.2V2.2Z',
    tint: COMPENSATOR_FRAME,
    captions: [
      { text: '−', x: -24, y: -10, size: 9 },
      { text: '+', x: -24, y: 10, size: 9 },
      { text: title, x: 5, y: 0, size: title.length > 2 ? 10.5 : 13 },
    ],
    shows,
  };
}

const MODULATOR_FRAME = rounded(box(-40, -40, 40, 40));
const pinCaption = (text: string, x: number, y: number): Caption => ({ text, x, y, size: 8, alongPin: true });
const BRIDGE_FRAME = rounded(box(-30, -30, 30, 30));
const LOAD_FRAME = rounded(box(-12, -20, 12, 20), 2);

function load(picture: Partial<PartSymbol>): PartSymbol {
  return {
    pins: UPRIGHT,
    bodies: [box(-12, -30, 12, 30)],
    tint: LOAD_FRAME,
    ...picture,
    lines: `${LOAD_FRAME}M0 -30V-20M0 20V30${picture.lines ?? ''}`,
  };
}

export const CONTROL_SYMBOLS: SymbolSet = {
  cpmmod: {
    pins: { current: at(-50, -30), von: at(-50, -10), voff: at(-50, 10), control: at(-50, 30), duty: at(50, 0) },
    bodies: [box(-50, -40, 50, 40)],
    lines: `${MODULATOR_FRAME}M-50 -30H-40M-50 -10H-40M-50 10H-40M-50 30H-40M40 0H50M-6 -8H32M-6 9L7 -8L13 9L26 -8L32 9`,
    solid: 'M47 0L42 -2.2V2.2Z',
    tint: MODULATOR_FRAME,
    captions: [
      pinCaption('current', -23, -30),
      pinCaption('von', -29, -10),
      pinCaption('voff', -29, 10),
      pinCaption('control', -23, 30),
    ],
    shows: ['RI', 'VRAMP'],
  },
  pi: compensator('PI', ['KP', 'KI']),
  type2: compensator('Type II', ['FI']),
  type3: compensator('Type III', ['FI']),
  'transfer-function': {
    ...signalBlock('in', 'out', ''),
    captions: [{ text: 'H(s)', x: 0, y: 0, size: 12 }],
    shows: [],
  },
  bridge: {
    pins: { ac1: at(-40, -20), ac2: at(-40, 20), plus: at(40, -20), minus: at(40, 20) },
    bodies: [box(-40, -30, 40, 30)],
    lines: `${BRIDGE_FRAME}M-40 -20H-30M-40 20H-30M30 -20H40M30 20H40M-18 0L0 -18L18 0L0 18ZM0 -10V10M-5 -4H5`,
    solid: 'M0 -4L-5 5H5Z',
    tint: BRIDGE_FRAME,
    captions: [
      { text: '~', x: -23, y: -20, size: 11 },
      { text: '~', x: -23, y: 20, size: 11 },
      { text: '+', x: 23, y: -20, size: 9 },
      { text: '−', x: 23, y: 20, size: 9 },
    ],
  },
  'load-step': load({ lines: 'M-8 7H0V-7H8', shows: ['R', 'R2'] }),
  'constant-power': load({ captions: [{ text: 'P', x: 0, y: 0, size: 13 }] }),
};
