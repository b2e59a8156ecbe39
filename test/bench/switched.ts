import { simulate } from '../../solver/simulate/simulate.ts';
import { interpolate, readText, runText } from '../support/decks.ts';
import { agreeWithin, best, ngspice, timed, voltsecCold } from './harness.ts';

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

/** Each side runs for long enough that its own start no longer counts, Voltsec in a new process. */
function perCycle(work, cycles, isStored) {
  const [ourStop, theirStop] = [cycles * PERIOD, 20_000 * PERIOD];
  const startOf = (stop) => (isStored ? 0 : stop - 10 * PERIOD);
  const lastCycle = (stop) => [0.1, 0.5, 0.9].map((share) => stop - share * PERIOD);
  const deck = `${OURS}\n.TRAN 1u ${ourStop} ${startOf(ourStop)} UIC`;
  const ours = voltsecCold(deck, 'v(out)', lastCycle(ourStop), 'switched');
  const { seconds, vectors } = ngspice(theirs(startOf(theirStop), theirStop));
  const samples = lastCycle(theirStop).map((time) => interpolate(vectors.time, vectors['v(out)'], time + LAG));
  const agreement = agreeWithin(ours.samples, samples, 1e-4);
  return { work, voltsec: ours.seconds / cycles, ngspice: seconds / 20_000, bar: 50, aim: 200, agreement };
}

function meanOfLastCycle({ time, 'v(out)': volts }) {
  const end = time.at(-1);
  const points = Array.from({ length: 1000 }, (_, k) => interpolate(time, volts, end - ((k + 0.5) * PERIOD) / 1000));
  return points.reduce((sum, value) => sum + value) / points.length;
}

/** The cycles from rest after which the output stays within 0.01 % of its steady state. ngspice is told this. */
function cyclesToSettle() {
  const { at } = runText(`${OURS}\n.TRAN 1u 0.2 UIC`, { mode: 'switched' });
  const outputIn = (cycle) => at('tran', 'v(out)', (cycle - 0.5) * PERIOD);
  let cycles = 2000;
  while (Math.abs(outputIn(cycles - 1) / outputIn(2000) - 1) < 1e-4) cycles--;
  return cycles;
}

function steadyState() {
  const { circuit } = readText(`${OURS}\n.OP`);
  const solve = (RLOAD) => simulate(circuit, { mode: 'switched', settings: { RLOAD } });
  const first = timed(() => solve(60));
  // Each run has a load of its own, as in a sweep, so that only the compiled code is used again.
  const RUNS = 2000;
  const { seconds } = best(() =>
    timed(() => {
      for (let run = 0; run < RUNS; run++) solve(60 + run / RUNS);
    }),
  );
  const cycles = cyclesToSettle();
  const peer = ngspice(theirs((cycles - 2) * PERIOD, cycles * PERIOD));
  const [mean] = first.value.runs[0].signals.find(({ name }) => name === 'v(out)').values;
  return {
    work: `Periodic steady state, against ${cycles} cycles of settling`,
    voltsec: seconds / RUNS,
    ngspice: peer.seconds,
    bar: 50,
    aim: 200,
    agreement: agreeWithin([mean], [meanOfLastCycle(peer.vectors)], 2e-4),
    remark: `once compiled; the first takes ${Math.round(1000 * first.seconds)} ms`,
  };
}

export function switched() {
  return [
    perCycle('Switched transient, per cycle, the last ten stored', 2_000_000, false),
    perCycle('Switched transient, per cycle, all stored', 500_000, true),
    steadyState(),
  ];
}
