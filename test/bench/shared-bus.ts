import { seeded } from '../support/random.ts';
import { disagreement, ngspice, samplesOf, voltsec } from './harness.ts';

/** `count` different bucks on one bus, whose source steps between 48 V and 44 V every 10 ms. */
function busDeck(count, switchOf) {
  const random = seeded(count);
  const converters = Array.from({ length: count }, (_, k) => {
    const [L, C, R, duty] = [
      random.decades(2e-4, 4e-4),
      random.decades(1e-4, 3e-4),
      random.decades(2, 5),
      random.between(0.3, 0.7),
    ];
    return `CI${k} bus 0 20u\nVD${k} d${k} 0 ${duty}\n${switchOf(k)}
L${k} sw${k} out${k} ${L}\nC${k} out${k} 0 ${C}\nR${k} out${k} 0 ${R}`;
  });
  return `VIN in 0 PULSE(48 44 1m 100u 100u 9.9m 20m)\nRBUS in bus ${0.2 / count}\n${converters.join('\n')}`;
}

const ourSwitch = (k) => `X${k} bus sw${k} sw${k} 0 d${k} PWMSW PARAMS: FS=100k RON=50m RD=50m VD=0.5`;
const theirSwitch = (k) => `BS${k} s${k} 0 V=v(d${k})*v(bus)-(1-v(d${k}))*0.5\nRS${k} s${k} sw${k} 50m
BI${k} bus 0 I=v(d${k})*(v(s${k})-v(sw${k}))*20`;

/** Just after a step of the source, where the converters ring, and later. */
const TIMES = [1.2e-3, 1.5e-3, 2e-3, 2.5e-3, 3e-3, 5e-3, 9.9e-3];

function outputs(stop) {
  const times = TIMES.map((time) => stop - 10e-3 + time);
  return `.save v(out0)\n${samplesOf('v(out0)', times)}`;
}

const inNgspice = (count, stop, maxStep, options) =>
  ngspice(`${busDeck(count, theirSwitch)}\n.tran ${maxStep} ${stop} 0 ${maxStep}\n${outputs(stop)}`, options);
const inVoltsec = (count, stop, options) =>
  voltsec(`${busDeck(count, ourSwitch)}\n.tran 10u ${stop}\n${outputs(stop)}`, options);

/** The longest step at which ngspice is as accurate as Voltsec, found on the smallest circuit. */
function equallyAccurateStep(stop) {
  const answersAt = (step) => inNgspice(10, stop, step, { repeats: 1 }).answers;
  const exact = answersAt(5e-7);
  const { measurements } = JSON.parse(inVoltsec(10, stop, { flags: ['--json'], repeats: 1 }).output);
  const ours = measurements.map(({ value }) => value);
  const steps = [100, 70, 50, 40, 30, 25, 20, 17, 14, 12, 10, 8, 6, 5].map((microseconds) => microseconds * 1e-6);
  return steps.find((step) => disagreement(answersAt(step), exact) <= disagreement(ours, exact)) ?? steps.at(-1);
}

const maxSteps = {};

const bus = (name, count, stop) => ({
  name,
  work: `${count.toLocaleString('en')} averaged converters on one bus, ${stop * 1e3} ms`,
  target: count > 10 ? [1, 5] : [],
  run() {
    maxSteps[stop] ??= equallyAccurateStep(stop);
    return { ours: inVoltsec(count, stop), theirs: inNgspice(count, stop, maxSteps[stop]), tolerance: 3e-4 };
  },
});

/** In the short runs, starting, reading and compiling take most of Voltsec's time. */
export const sharedBus = [
  bus('bus-ten', 10, 0.01),
  bus('bus-hundred', 100, 0.01),
  bus('bus-thousand', 1000, 0.01),
  bus('bus-long', 100, 0.1),
];
