import { runNgspice } from '../solver/export/ngspice.ts';
import { lessStart, ngspice, voltsec } from './harness.ts';
import { PLAIN_CONVERTERS } from './plain-converters.ts';

const SETTLED = 1e-3;

/** The cycles that a mean is taken over. Those of a converter without a clock are only about as long as its `period`. */
const cyclesInMean = ({ isFreeRunning }) => (isFreeRunning ? 10 : 1);

/** Both programs read this same text, at their default tolerances. It keeps the output from `start` on. */
const fromRest = ({ circuit, period, steps }, start, cycles) =>
  `${circuit}\n.save v(out)\n.tran ${period / steps} ${cycles * period} ${start * period} uic`;

function meanAfter(converter, cycles) {
  const start = cycles - cyclesInMean(converter);
  const window = `from=${start * converter.period} to=${cycles * converter.period}`;
  return `${fromRest(converter, Math.max(start - 1, 0), cycles)}\n.meas tran m0 avg v(out) ${window}`;
}

/** The mean output in each window of a run of ngspice, in order. */
function meansOf(converter, cycles) {
  const [{ axis, signal }] = runNgspice(`settling\n${fromRest(converter, 0, cycles)}\n.end\n`, 'ngspice', '');
  const { values } = signal('v(out)');
  const width = cyclesInMean(converter) * converter.period;
  const means = [];
  for (let k = 1, area = 0, from = axis[0]; k < axis.length; k++) {
    area += ((values[k - 1] + values[k]) / 2) * (axis[k] - axis[k - 1]);
    if (axis[k] < (means.length + 1 - 1e-6) * width) continue;
    means.push(area / (axis[k] - from));
    [area, from] = [0, axis[k]];
  }
  return means;
}

/** The fewest cycles after which ngspice's mean output stays within 0.1 % of where it ends. */
function cyclesToSettle(converter) {
  for (let cycles = 500; cycles <= 16_000; cycles *= 2) {
    const means = meansOf(converter, cycles);
    const unsettled = means.findLastIndex((mean) => Math.abs(mean / means.at(-1) - 1) > SETTLED) + 1;
    if (unsettled < means.length / 2) return (unsettled + 1) * cyclesInMean(converter);
  }
  throw new Error(`ngspice does not settle on ${converter.title}.`);
}

const transient = (converter) => ({
  name: `plain-${converter.name}`,
  work: `A plain deck, unchanged: ${converter.title}, ${converter.cycles.toLocaleString('en')} cycles`,
  target: [2],
  run() {
    const deck = meanAfter(converter, converter.cycles);
    return { ours: voltsec(deck), theirs: ngspice(deck), tolerance: 2e-3 };
  },
});

const steadyState = (converter) => ({
  name: `periodic-${converter.name}`,
  work: `The steady state of ${converter.title}`,
  run() {
    const cycles = cyclesToSettle(converter);
    const ours = voltsec(`${converter.circuit}\n.op\n.meas op m0 avg v(out)`, { flags: ['--switched'] });
    // A regulator's DC point has the right output too, but is not the work that is timed.
    if (!ours.output.includes('Periodic steady state')) ours.answers = [];
    return {
      ...lessStart(ours, ngspice(meanAfter(converter, cycles))),
      remark: `ngspice settles in ${cycles.toLocaleString('en')} cycles`,
      tolerance: 2e-3 + SETTLED,
    };
  },
});

const withMean = (rows, mean) => [...rows, { ...mean, meanOf: rows.map(({ name }) => name) }];

export const plainDecks = [
  ...withMean(PLAIN_CONVERTERS.map(transient), {
    name: 'plain-mean',
    work: 'The geometric mean of the plain decks',
    target: [5, 20],
  }),
  ...withMean(PLAIN_CONVERTERS.map(steadyState), {
    name: 'periodic-mean',
    work: 'The geometric mean of their steady states',
    target: [5, 50],
  }),
];
