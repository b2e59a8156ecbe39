// The ways in which a plain deck drives its switches. Each takes the timing { period, duty, deadTime, isPair }, with
// the last two for a complementary pair, and gives:
// - lines: the sources;
// - main, complement: each switch's control nodes, and threshold: the VT of their model;
// - edges: where no source has a corner, the instants of switching as shares of the period.
// The main switch is open at time zero, so that an operating point does not short the input.

export const short = (value) => Number(value.toPrecision(6));

const LOGIC = { main: 'g 0', complement: 'gn 0', threshold: 0.5 };

function pulses({ period, duty, deadTime, isPair }, random) {
  const edge = short(period * random.decades(1e-5, 2e-3));
  const pulse = (levels, delay, width) =>
    `PULSE(${levels} ${short(delay * period)} ${edge} ${edge} ${short(width * period - edge)} ${period})`;
  const lines = [`VG g 0 ${pulse('0 1', isPair ? deadTime : 0, duty)}`];
  if (isPair) lines.push(`VGN gn 0 ${pulse('1 0', 0, duty + 2 * deadTime)}`);
  return { ...LOGIC, lines, edges: [] };
}

/** The share of a period for which a carrier rests at its top: ngspice does not honour a width of zero. */
const TOP = 1e-3;

/** A triangle or a sawtooth from 0 to 1 V. The main switch closes above `upper`, and its complement below `lower`. */
function carrier({ period, duty, deadTime, isPair }, random) {
  const rise = isPair ? 0.5 : random.pick([0.5, 0.98]);
  const fall = 1 - rise - 2 * TOP;
  const [upper, lower] = [short(1 - duty), short(1 - duty - 2 * deadTime)];
  const times = [rise, fall, TOP].map((share) => short(share * period)).join(' ');
  const lines = [`VRAMP ramp 0 PULSE(0 1 0 ${times} ${period})`, `VUP up 0 ${upper}`];
  if (isPair) lines.push(`VLO lo 0 ${lower}`);
  const edges = (isPair ? [upper, lower] : [upper]).flatMap((level) => [level * rise, rise + TOP + (1 - level) * fall]);
  return { lines, edges };
}

const switchComparators = (timing, random) => ({
  ...carrier(timing, random),
  main: 'ramp up',
  complement: 'lo ramp',
  threshold: 0,
});

function behavioural({ isPair }, main, complement, edges, sources = []) {
  const lines = [...sources, `BG g 0 V=(${main}) ? 1 : 0`];
  if (isPair) lines.push(`BGN gn 0 V=(${complement}) ? 1 : 0`);
  return { ...LOGIC, lines, edges };
}

function behaviouralComparators(timing, random) {
  const { lines, edges } = carrier(timing, random);
  return behavioural(timing, 'v(ramp) > v(up)', 'v(ramp) < v(lo)', edges, lines);
}

/** The main switch's conduction is centred in the period. */
function centredEdges({ duty, deadTime, isPair }) {
  const [on, off] = [short((1 - duty) / 2), short((1 + duty) / 2)];
  return isPair ? [on, off, short(on - deadTime), short(off + deadTime)] : [on, off];
}

function fractionOfTime(timing) {
  const phase = `time/${timing.period} - floor(time/${timing.period})`;
  const edges = centredEdges(timing);
  const [on, off, before, after] = edges;
  const complement = `(${phase} < ${before}) || (${phase} > ${after})`;
  return behavioural(timing, `(${phase} > ${on}) && (${phase} < ${off})`, complement, edges);
}

function cosineOfTime(timing) {
  const wave = `cos(6.283185307179586*time/${timing.period})`;
  const edges = centredEdges(timing);
  const level = (share = 0) => Math.cos(2 * Math.PI * share).toFixed(9);
  return behavioural(timing, `${wave} < ${level(edges[0])}`, `${wave} > ${level(edges[2])}`, edges);
}

export const GATES = {
  pulse: pulses,
  'S against a ramp': switchComparators,
  'B against a ramp': behaviouralComparators,
  'fraction of time': fractionOfTime,
  'cosine of time': cosineOfTime,
};
