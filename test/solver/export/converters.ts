import fc from 'fast-check';

const decades = (low: number, high: number) =>
  fc.noBias(fc.integer({ min: 0, max: 999 })).map((k) => Number((low * (high / low) ** (k / 999)).toPrecision(3)));

const STAGES = {
  buck: ['L1 sw x {L}\nRL x out {RL}', 'in sw sw 0'],
  boost: ['L1 in x {L}\nRL x sw {RL}', 'sw 0 out sw'],
  'buck-boost': ['L1 sw x {L}\nRL x 0 {RL}', 'in sw sw out'],
  sepic: ['L1 in x {L}\nRL x sw {RL}\nC2 sw m 47u\nL2 0 m {2*L}', 'sw 0 out m'],
  flyback: ['L1 in sw {L}\nXT in sw 0 a XFMR N=0.5', 'sw 0 out a'],
};
const BLOCKS = [
  'PWMSW PARAMS: FS=100k',
  'PWMSW PARAMS: FS=100k RON=50m VD=0.5 RD=20m',
  'PWMSW PARAMS: FS=100k RON=50m RD=50m SYNC=1',
  'IGBTDTS PARAMS: FS=100k VIGBT=0.9 RIGBT=70m VD=0.9 RD=30m',
];

/** Decks whose load is stepped from continuous far into discontinuous conduction. */
export const steppedConverter = fc
  .record({
    stage: fc.constantFrom(...Object.keys(STAGES)),
    block: fc.constantFrom(...BLOCKS),
    volts: decades(5, 400),
    henries: decades(5e-6, 2e-3),
    duty: decades(0.08, 0.85),
    ohms: decades(1, 20),
    esr: decades(1e-3, 0.5),
  })
  .map(({ stage, block, volts, henries, duty, ohms, esr }) => {
    const [parts, pins] = STAGES[stage];
    return `${stage}
.PARAM L=${henries} RL=20m RLOAD=${ohms}
VIN in 0 ${volts}
${parts}
C1 out 0 100u Rser=${esr}
R1 out 0 {RLOAD}
VCTL d 0 ${duty} AC 1
X1 ${pins} d ${block}${stage === 'flyback' ? ' N=0.5' : ''}
.STEP PARAM RLOAD LIST ${[1, 30, 1e3, 1e5].map((factor) => factor * ohms).join(' ')}
.OP
.AC DEC 2 10 10k
.TRAN 10u 2m UIC`;
  });
