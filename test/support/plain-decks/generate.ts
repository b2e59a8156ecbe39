import { seeded } from '../random.ts';
import { GATES, short } from './gates.ts';
import { TOPOLOGIES } from './topologies.ts';

// Seeded converters in plain SPICE, with no block of Voltsec's.

const spiceDiode = (name, anode, cathode) => `${name} ${anode} ${cathode} RECT`;
const subcircuitDiode = (name, anode, cathode) => `X${name} ${anode} ${cathode} RECT`;

/** Each gives its `model`, its `line`, and for a diode of two straight lines, which ngspice lacks, their `ideal` form. */
const DIODES = {
  junction: ({ random, resistance, capacitance }) => ({
    model: `D(IS=${random.decades(1e-12, 1e-6)} N=${random.between(1, 1.8)} RS=${resistance}${capacitance ? ` CJO=${capacitance}` : ''})`,
    line: spiceDiode,
  }),
  default: () => ({ model: 'D', line: spiceDiode }),
  'self-controlled S': ({ resistance, open }) => ({
    model: `SW(RON=${resistance} ROFF=${open} VT=0 VH=0)`,
    line: (name, anode, cathode) => `S${name} ${anode} ${cathode} ${anode} ${cathode} RECT`,
    ideal: { resistance, open, knee: 0 },
  }),
  'Ron and Vfwd'({ random, resistance, open }) {
    const knee = random.pick([0, 0.3, 0.7]);
    const model = `D(Ron=${resistance} Roff=${open} Vfwd=${knee})`;
    return { model, line: spiceDiode, ideal: { resistance, open, knee } };
  },
};

const PARASITICS = ['ESR', 'DCR', 'Coss', 'CJO', 'snubber', 'leakage'];

/** What a topology builds with: the design's numbers, and parts that bring their parasitics and name themselves. */
function benchFor({ random, period, duty, load, depth, has, gates, diodeLine }) {
  const counts = {};
  const named = (letter) => {
    counts[letter] = (counts[letter] ?? 0) + 1;
    return `${letter}${counts[letter]}`;
  };
  const part = (letter, from, to, value) => [`${named(letter)} ${from} ${to} ${short(value)}`];
  const inSeries = (letter, from, to, value, resistance) => {
    if (!resistance) return part(letter, from, to, value);
    const between = named('n');
    return [...part(letter, from, between, value), ...part('R', between, to, resistance)];
  };
  const loss = (kind) => has(kind) && load * random.decades(1e-3, 2e-2);
  const inductance = (boundary) => (depth * boundary * load * period) / 2;
  const strayCapacitance = () => (random.decades(2e-4, 2e-3) * period) / load;
  const controlled = (control) => (from, to) => [
    `${named('S')} ${from} ${to} ${control} POWER`,
    ...(has('Coss') ? part('C', from, to, strayCapacitance()) : []),
    ...(has('snubber') ? inSeries('C', from, to, 3 * strayCapacitance(), load * random.decades(2, 20)) : []),
  ];
  const coupling = has('leakage') ? random.between(0.98, 0.995) : 1;
  function windings(...each) {
    const lines = each.map(([from, to, value]) => inSeries('L', from, to, value, loss('DCR')));
    const names = lines.map(([line]) => line.split(' ')[0]);
    const pairs = names.flatMap((name, k) => names.slice(k + 1).map((other) => `${name} ${other}`));
    return [...lines.flat(), ...pairs.map((pair) => `${named('K')} ${pair} ${coupling}`)];
  }
  return {
    ...{ random, period, duty, load, coupling, inductance, windings },
    main: controlled(gates.main),
    complement: controlled(gates.complement),
    diode: (anode, cathode) => [diodeLine(named('D'), anode, cathode)],
    inductor: (from, to, boundary) => inSeries('L', from, to, inductance(boundary), loss('DCR')),
    capacitor: (from, to, value) => inSeries('C', from, to, value, loss('ESR')),
    resistor: (from, to, value) => part('R', from, to, value),
  };
}

function measurementsOver(period, cycles, has) {
  const last = { from: short((cycles - 5) * period), to: short(cycles * period) };
  return [
    { name: 'vout', statistic: 'AVG', signal: 'v(out)', ...last },
    { name: 'iin', statistic: 'AVG', signal: 'i(vin)', ...last },
    { name: 'irms', statistic: 'RMS', signal: 'i(vs)', ...last },
    { name: 'ipeak', statistic: 'MAX', signal: 'i(vs)', from: short(period), to: last.to },
    // With no capacitance on it, the switch's node has spikes in ngspice that come from its integration alone.
    ...(has('Coss') ? [{ name: 'vpeak', statistic: 'MAX', signal: 'v(sw)', ...last }] : []),
  ];
}

function draw(seed, isForNgspice) {
  const random = seeded(seed);
  const { name, stage, isPair, duties = [0.2, 0.7] } = TOPOLOGIES[seed % TOPOLOGIES.length];
  const [gateKind, diodeKind] = [GATES, DIODES].map((kinds) => random.pick(Object.keys(kinds)));
  const parasitics = random.next() < 0.4 ? [] : PARASITICS.filter(() => random.next() < 0.6);
  const has = (kind) => parasitics.includes(kind);
  const [isHeavy, isUic] = [random.next() < 0.5, random.next() < 0.5];
  const period = Number(random.decades(2e-6, 2e-5).toPrecision(3));
  const [duty, load] = [random.between(...duties), random.decades(2, 50)];
  const depth = isHeavy ? random.decades(2, 10) : random.decades(0.15, 0.7);
  const cycles = Math.round(random.between(20, 40));
  const gates = GATES[gateKind]({ period, duty, isPair, deadTime: random.between(0.01, 0.03) }, random);
  const closed = () => short(load * random.decades(1e-3, 1e-2));
  const open = random.pick([1e6, 1e7, 1e9]);
  const capacitance = has('CJO') && short((random.decades(2e-4, 2e-3) * period) / load);
  const diode = DIODES[diodeKind]({ random, resistance: closed(), open, capacitance });
  const ideal = isForNgspice && diode.ideal;
  const diodeLine = ideal ? subcircuitDiode : diode.line;
  const bench = benchFor({ random, period, duty, load, depth, has, gates, diodeLine });
  const circuit = [
    `VIN in 0 ${random.decades(9, 100)}`,
    ...gates.lines,
    ...stage(bench),
    ...bench.capacitor('out', '0', (random.decades(3, 20) * period) / load),
    `RLOAD out 0 ${load}`,
    `.model POWER SW(RON=${closed()} ROFF=${open} VT=${gates.threshold} VH=0)`,
    ...(ideal ? [] : [`.model RECT ${diode.model}`]),
  ].join('\n');
  const about = [
    `seed ${seed}: ${name}`,
    `gate: ${gateKind}`,
    `diode: ${diodeKind}`,
    parasitics.join(' ') || 'no parasitics',
    isHeavy ? 'continuous' : 'discontinuous',
    isUic ? 'UIC' : 'from the operating point',
  ].join(', ');
  const measurements = measurementsOver(period, cycles, has);
  return {
    about,
    circuit,
    period,
    stop: short(cycles * period),
    isUic,
    edges: gates.edges,
    idealDiode: diode.ideal,
    measurements,
  };
}

/**
 * `text` is a deck without its title line. `ngspiceCircuit` is the same circuit for ngspice, with no analysis, and
 * with any `idealDiode` as a subcircuit RECT that is yet to be defined.
 */
export function plainDeck(seed) {
  const { circuit, ...deck } = draw(seed, false);
  const text = [
    circuit,
    `.tran ${short(deck.period / 100)} ${deck.stop}${deck.isUic ? ' UIC' : ''}`,
    ...deck.measurements.map(
      ({ name, statistic, signal, from, to }) => `.meas tran ${name} ${statistic} ${signal} from=${from} to=${to}`,
    ),
  ].join('\n');
  return { ...deck, text, ngspiceCircuit: draw(seed, true).circuit };
}
