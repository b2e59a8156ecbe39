import { interpolate } from '../support/decks.ts';
import { seeded } from '../support/random.ts';
import { agreeWithin, disagreement, ngspice, voltsecCold } from './harness.ts';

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
const samplesOf = (stop) => [1.2e-3, 1.5e-3, 2e-3, 2.5e-3, 3e-3, 5e-3, 10e-3].map((time) => stop - 10e-3 + time);

function inNgspice(count, stop, maxStep) {
  const run = ngspice(`${busDeck(count, theirSwitch)}\n.tran ${maxStep} ${stop} 0 ${maxStep}\n.save v(out0)`);
  const samples = samplesOf(stop).map((time) => interpolate(run.vectors.time, run.vectors['v(out0)'], time));
  return { ...run, samples };
}

const inVoltsec = (count, stop) =>
  voltsecCold(`${busDeck(count, ourSwitch)}\n.TRAN 10u ${stop}\n.PROBE V(out0)`, 'v(out0)', samplesOf(stop));

function sizes(stop) {
  // ngspice gets the longest step at which it is as accurate as Voltsec, found on the smallest circuit.
  const exact = inNgspice(10, stop, 5e-7).samples;
  const accuracy = disagreement(inVoltsec(10, stop).samples, exact);
  const steps = [100, 70, 50, 40, 30, 25, 20, 17, 14, 12, 10, 8, 6, 5].map((microseconds) => microseconds * 1e-6);
  const maxStep =
    steps.find((step) => disagreement(inNgspice(10, stop, step).samples, exact) <= accuracy) ?? steps.at(-1);
  let smaller = null;
  return [10, 100, 1000].map((count) => {
    const [ours, theirs] = [inVoltsec(count, stop), inNgspice(count, stop, maxStep)];
    const growth = (key) => (ours[key] / smaller[key]).toFixed(1);
    const remark = smaller && `${growth('seconds')}× the time and ${growth('megabytes')}× the memory of a tenth`;
    smaller = ours;
    return {
      work: `${count} converters on one bus, ${stop * 1e3} ms`,
      voltsec: ours.seconds,
      ngspice: theirs.seconds,
      ...(count > 10 && { bar: 1, aim: 5 }),
      agreement: agreeWithin(ours.samples, theirs.samples, 3e-4),
      remark,
    };
  });
}

/** In the short run, reading and compiling take most of Voltsec's time. */
export const sharedBus = () => [0.01, 0.1].flatMap(sizes);
