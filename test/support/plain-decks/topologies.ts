// Eight power stages. Each takes a bench (see generate.ts) and gives its lines, between the nets `in` and `out`.
// `VS` senses the current of the main inductor, and `sw` is the main switch's node. The argument of `bench.inductor`
// is the value of 2L/(RT) at the boundary of continuous conduction.

const buck = ({ duty, main, diode, inductor }) => [
  ...main('in', 'sw'),
  ...diode('0', 'sw'),
  'VS sw x 0',
  ...inductor('x', 'out', 1 - duty),
];

const synchronousBuck = ({ duty, main, complement, diode, inductor }) => [
  ...main('in', 'sw'),
  ...complement('sw', '0'),
  ...diode('sw', 'in'),
  ...diode('0', 'sw'),
  'VS sw x 0',
  ...inductor('x', 'out', 1 - duty),
];

const boost = ({ duty, main, diode, inductor }) => [
  'VS in x 0',
  ...inductor('x', 'sw', duty * (1 - duty) ** 2),
  ...main('sw', '0'),
  ...diode('sw', 'out'),
];

const buckBoost = ({ duty, main, diode, inductor }) => [
  ...main('in', 'sw'),
  'VS sw x 0',
  ...inductor('x', '0', (1 - duty) ** 2),
  ...diode('out', 'sw'),
];

function sepicOrCuk({ duty, period, load, random, main, diode, inductor, capacitor }) {
  const boundary = 2 * (1 - duty) ** 2;
  const [diodeEnd, inductorEnd] = random.pick([
    ['out', '0'],
    ['0', 'out'],
  ]);
  return [
    'VS in x 0',
    ...inductor('x', 'sw', boundary),
    ...main('sw', '0'),
    ...capacitor('sw', 'y', (random.decades(3, 20) * period) / load),
    ...diode('y', diodeEnd),
    ...inductor('y', inductorEnd, boundary),
  ];
}

/** An RCD clamp from the switch to the input, which takes the energy of the leakage inductance. */
const clamp = ({ period, random, diode, resistor, capacitor }, reflectedLoad) => {
  const resistance = reflectedLoad * random.decades(20, 100);
  return [
    ...diode('sw', 'clamp'),
    ...capacitor('clamp', 'in', (random.decades(3, 10) * period) / resistance),
    ...resistor('clamp', 'in', resistance),
  ];
};

function flyback(bench) {
  const { duty, load, random, main, diode, inductance, windings, coupling } = bench;
  const ratio = random.decades(0.7, 4);
  const secondary = inductance((1 - duty) ** 2);
  return [
    'VS in x 0',
    ...windings(['x', 'sw', secondary * ratio ** 2], ['0', 's', secondary]),
    ...main('sw', '0'),
    ...diode('s', 'out'),
    ...(coupling < 1 ? clamp(bench, load * ratio ** 2) : []),
  ];
}

/** With a reset winding of as many turns as the primary. */
function forward(bench) {
  const { duty, load, random, main, diode, inductor, inductance, windings, coupling } = bench;
  const ratio = random.decades(0.5, 2);
  const primary = inductance(1 - duty) * ratio ** 2 * random.decades(3, 10);
  return [
    ...windings(['in', 'sw', primary], ['0', 'reset', primary], ['s', '0', primary / ratio ** 2]),
    ...main('sw', '0'),
    ...diode('reset', 'in'),
    ...diode('s', 'k'),
    ...diode('0', 'k'),
    'VS k x 0',
    ...inductor('x', 'out', 1 - duty),
    ...(coupling < 1 ? clamp(bench, load * ratio ** 2) : []),
  ];
}

/** A half-bridge with a centre-tapped rectifier, on either side of its series resonance. */
function llc({ period, load, random, main, complement, diode, capacitor, windings }) {
  const ratio = random.decades(0.7, 3);
  const resonance = ((2 * Math.PI) / period) * random.between(0.8, 1.3);
  const impedance = (random.between(0.2, 0.8) * 8 * ratio ** 2 * load) / Math.PI ** 2;
  const series = impedance / resonance;
  const primary = series * random.between(3, 7);
  const secondary = primary / ratio ** 2;
  return [
    ...main('in', 'sw'),
    ...complement('sw', '0'),
    ...diode('sw', 'in'),
    ...diode('0', 'sw'),
    ...capacitor('sw', 'y', 1 / (impedance * resonance)),
    'VS y x 0',
    `LR x p ${series.toPrecision(6)}`,
    ...windings(['p', '0', primary], ['s', '0', secondary], ['0', 'sn', secondary]),
    ...diode('s', 'out'),
    ...diode('sn', 'out'),
  ];
}

export const TOPOLOGIES = [
  { name: 'buck', stage: buck },
  { name: 'synchronous buck', stage: synchronousBuck, isPair: true },
  { name: 'boost', stage: boost },
  { name: 'buck-boost', stage: buckBoost },
  { name: 'SEPIC or Ćuk', stage: sepicOrCuk },
  { name: 'flyback', stage: flyback },
  { name: 'forward', stage: forward, duties: [0.2, 0.45] },
  { name: 'LLC', stage: llc, isPair: true, duties: [0.47, 0.47] },
];
