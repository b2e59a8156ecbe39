import { seeded } from './random.ts';

// Random converters as decks. steady-state.ts works out their operating points without the solver.

const OUTPUT = (c) => `C1 out c ${c.C}\nRC c 0 ${c.RC}\nRLOAD out 0 ${c.R}`;
const COUPLING = (c) => `C2 sw e ${c.C / 4}\nRC2 e m ${c.RC2}`;

/** The power stage, and the pins of its pair: drain, source, cathode, anode. */
const STAGES = {
  buck: (c) => [`L1 sw x ${c.L}\nRL x out ${c.RL}`, 'in sw sw 0'],
  boost: (c) => [`L1 in x ${c.L}\nRL x sw ${c.RL}`, 'sw 0 out sw'],
  'buck-boost': (c) => [`L1 sw x ${c.L}\nRL x 0 ${c.RL}`, 'in sw sw out'],
  flyback: (c) => [`L1 in x ${c.L}\nRL x sw ${c.RL}\nXT in sw 0 a XFMR PARAMS: N=${c.N}`, 'sw 0 out a'],
  sepic: (c) => [`L1 in x ${c.L}\nRL x sw ${c.RL}\n${COUPLING(c)}\nL2 0 y ${c.L2}\nRL2 y m ${c.RL2}`, 'sw 0 out m'],
  cuk: (c) => [`L1 in x ${c.L}\nRL x sw ${c.RL}\n${COUPLING(c)}\nL2 out y ${c.L2}\nRL2 y m ${c.RL2}`, 'sw 0 0 m'],
  zeta: (c) => [`L1 sw x ${c.L}\nRL x 0 ${c.RL}\n${COUPLING(c)}\nL2 m y ${c.L2}\nRL2 y out ${c.RL2}`, 'in sw m 0'],
};

/** N1 to N4, and the inductor's two voltages without VD. */
const BOUNDARY_WIRING = {
  buck: ['in sw in 0', 'V(in)-V(out)', '-V(out)'],
  boost: ['sw 0 out 0', 'V(in)', 'V(in)-V(out)'],
  'buck-boost': ['in sw in out', 'V(in)', 'V(out)'],
};

export const polarityOf = ({ topology }) => (['buck-boost', 'cuk'].includes(topology) ? -1 : 1);

export const BLOCKS = ['PWMSW', 'SYNC', 'IGBTDTS', 'MOSCELL', 'BCMSW'];

export function randomConverter(seed, only = {}) {
  const random = seeded(seed);
  const block = only.block ?? random.pick(BLOCKS);
  const topologies = Object.keys(block === 'BCMSW' ? BOUNDARY_WIRING : STAGES);
  const topology = only.topology ?? random.pick(topologies.filter((name) => block !== 'MOSCELL' || name !== 'flyback'));
  const VIN = random.decades(3, 800);
  // Neither of these two has a discontinuous mode, and their loads are those that they are built for.
  const R = random.decades(0.5, ['MOSCELL', 'BCMSW'].includes(block) ? 2e3 : 1e6);
  const FS = random.decades(1e4, 2e6);
  const L = random.decades(1e-6, 1e-2);
  const resistance = () => random.loss(1e-3, Math.min(R / 10, 3));
  const converter = {
    ...{ seed, block, topology, VIN, R, FS, L },
    L2: L * random.decades(0.2, 5),
    // Large enough not to be a snubber.
    C: Math.max(random.decades(1e-6, 1e-2), 1e3 / (L * (2 * Math.PI * Math.min(FS, 1e5)) ** 2)),
    N: topology === 'flyback' ? random.decades(0.05, 20) : 1,
    ...{
      RL: resistance(),
      RL2: resistance(),
      RC: resistance(),
      RC2: resistance(),
      RON: resistance(),
      RD: resistance(),
    },
    VD: random.loss(0.2, 1.2),
    VIGBT: block === 'IGBTDTS' ? random.loss(0.3, 1.5) : 0,
    control: block === 'BCMSW' ? (VIN / R) * random.decades(0.1, 8) : random.between(0.02, 0.98),
    gate: { CISS: random.decades(1e-4, 2e-3) / FS, VTH: random.between(1, 4), RG: random.decades(1, 10), VG: 12 },
  };
  Object.assign(converter.gate, {
    CRSS: converter.gate.CISS / Math.max(10, VIN),
    GFS: (VIN / R) * random.decades(1e3, 1e4),
  });
  if (only.closed ?? random.next() < 0.5) {
    const ratio = topology === 'buck' ? random.between(0.05, 1.1) : random.decades(topology === 'boost' ? 0.9 : 0.1, 8);
    converter.loop = {
      target: VIN * ratio * converter.N,
      GAIN: random.decades(1e3, 1e7),
      VRAMP: random.decades(0.5, 4),
      DMIN: random.pick([0, 0, 0.02, 0.1]),
      DMAX: random.pick([0.5, 0.9, 0.95, 0.98]),
      /** The greatest peak current, for BCMSW. */
      ICMAX: (VIN / R) * random.decades(2, 200),
    };
  }
  return converter;
}

function blockLine(c, pins) {
  const losses = `VD=${c.VD} RD=${c.RD}`;
  if (c.block === 'BCMSW') {
    const [ports, on, off] = BOUNDARY_WIRING[c.topology];
    return `E1 vl1 0 VALUE={${on}}\nE2 vl2 0 VALUE={${off}-${c.VD}}
X1 ${ports} d vl1 vl2 BCMSW PARAMS: RON=${c.RON} RL=${c.RL} ${losses}`;
  }
  const parameters = {
    PWMSW: `PWMSW PARAMS: RON=${c.RON} N=${c.N}`,
    SYNC: `PWMSW PARAMS: RON=${c.RON} N=${c.N} SYNC=1`,
    IGBTDTS: `IGBTDTS PARAMS: RIGBT=${c.RON} VIGBT=${c.VIGBT} N=${c.N}`,
    MOSCELL: `MOSCELL PARAMS: RON=${c.RON} ${Object.entries(c.gate)
      .map((pair) => pair.join('='))
      .join(' ')}`,
  };
  return `X1 ${pins} d ${parameters[c.block]} FS=${c.FS} ${losses}`;
}

function controlLines(c) {
  if (!c.loop) return `VCTL d 0 ${c.control}`;
  const { target, GAIN, VRAMP, DMIN, DMAX, ICMAX } = c.loop;
  const amplifier = `EFB s 0 out 0 ${(polarityOf(c) * 2.5) / target}
VREF ref 0 2.5\nRI s fb 10k\nRF fb z 10k\nCF z err 10n
XA ref fb err OPAMP PARAMS: GAIN=${GAIN} GBW=1meg VMIN=0 VMAX=5`;
  if (c.block === 'BCMSW') return `${amplifier}\nEC d 0 err 0 ${ICMAX / 5}`;
  return `${amplifier}\nXM err d PWMMOD PARAMS: VRAMP=${VRAMP} DMIN=${DMIN} DMAX=${DMAX}`;
}

export function deckOf(converter) {
  const [stage, pins] = STAGES[converter.topology](converter);
  return [
    `VIN in 0 ${converter.VIN}`,
    stage,
    OUTPUT(converter),
    blockLine(converter, pins),
    controlLines(converter),
  ].join('\n');
}
