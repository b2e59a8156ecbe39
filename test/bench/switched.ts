import { ngspice, samplesOf, voltsec } from './harness.ts';

const PERIOD = 100e-6;
const STAGE = 'VIN in 0 60\nL1 in x 6m\nRL x sw 3\nC1 out c 1m\nRC c 0 1\nRLOAD out 0 60';
const OURS = `${STAGE}\nVCTL d 0 0.25\nX1 sw 0 out sw d PWMSW PARAMS: RON=1 VD=0.6 RD=1 FS=10k\n.PROBE V(out) I(L1)`;

/** The least that ngspice needs to stay within 0.01 %: two clocked switches, slow edges, and no control of its step. */
const theirs = (start, stop) => `${STAGE}
VG g 0 PULSE(0 1 0 1u 1u 24u 100u)
S1 sw 0 g 0 TRANSISTOR\nVD sw a 0.6\nS2 a out 0 g RECTIFIER
.model TRANSISTOR SW(RON=1 ROFF=1e9 VT=0.5)\n.model RECTIFIER SW(RON=1 ROFF=1e9 VT=-0.5)
.options reltol=0.1 trtol=100\n.save v(out) i(l1)\n.tran 100u ${stop} ${start} 100u uic`;

/** Its switches change half an edge late. */
const LAG = 0.5e-6;

const SWITCHED = { flags: ['--switched'] };

function transient(name, cycles, isStored) {
  const stop = cycles * PERIOD;
  const start = isStored ? 0 : stop - 10 * PERIOD;
  const lastCycle = (lag) =>
    samplesOf(
      'v(out)',
      [0.1, 0.5, 0.9].map((share) => stop - share * PERIOD + lag),
    );
  return {
    name,
    work: `Switched twin, ${cycles.toLocaleString('en')} cycles, ${isStored ? 'all' : 'the last ten'} stored`,
    target: [50, 200],
    run: () => ({
      ours: voltsec(`${OURS}\n.TRAN 1u ${stop} ${start} UIC\n${lastCycle(0)}`, SWITCHED),
      theirs: ngspice(`${theirs(start, stop)}\n${lastCycle(LAG)}`),
      tolerance: 1e-4,
    }),
  };
}

/** From rest, the output stays within 0.01 % of its steady state after so many cycles. ngspice is told this. */
const CYCLES_TO_SETTLE = 577;

const steadyState = {
  name: 'steady-state',
  work: `One periodic steady state, which ngspice reaches by ${CYCLES_TO_SETTLE} cycles of settling`,
  target: [50, 200],
  run() {
    const stop = CYCLES_TO_SETTLE * PERIOD;
    const mean = `.meas tran m0 avg v(out) from=${stop - 10 * PERIOD} to=${stop}`;
    return {
      ours: voltsec(`${OURS}\n.OP\n.MEAS OP m0 AVG V(out)`, SWITCHED),
      theirs: ngspice(`${theirs(stop - 11 * PERIOD, stop)}\n${mean}`),
      tolerance: 2e-4,
    };
  },
};

export const switched = [
  transient('switched-20k', 20_000, false),
  transient('switched-200k', 200_000, false),
  transient('switched-stored', 20_000, true),
  steadyState,
];
