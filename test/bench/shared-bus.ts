import { interpolate } from '../support/decks.ts';
import { seeded } from '../support/random.ts';
import { agreeWithin, disagreement, ngspice, voltsecCold } from './harness.ts';

/** `count` different bucks on one bus, whose source steps from 48 V to 44 V. */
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
  return `VIN in 0 PULSE(48 44 1m 100u)\nRBUS in bus ${0.2 / count}\n${converters.join('\n')}`;
}

const ourSwitch = (k) => `X${k} bus sw${k} sw${k} 0 d${k} PWMSW PARAMS: FS=100k RON=50m RD=50m VD=0.5`;
const theirSwitch = (k) => `BS${k} s${k} 0 V=v(d${k})*v(bus)-(1-v(d${k}))*0.5\nRS${k} s${k} sw${k} 50m
BI${k} bus 0 I=v(d${k})*(v(s${k})-v(sw${k}))*20`;

const AT = [1.2e-3, 1.5e-3, 2e-3, 3e-3, 5e-3, 10e-3];
/** What Voltsec's default tolerance reaches here, relative to the output. */
const ACCURACY = 1e-4;

function inNgspice(count, maxStep) {
  const run = ngspice(`${busDeck(count, theirSwitch)}\n.tran ${maxStep} 10m 0 ${maxStep}\n.save v(out0)`);
  return { ...run, samples: AT.map((time) => interpolate(run.vectors.time, run.vectors['v(out0)'], time)) };
}

export function sharedBus() {
  // ngspice gets the longest step that is as accurate, found on the smallest circuit.
  const exact = inNgspice(10, 2e-7).samples;
  const maxStep = [1e-4, 5e-5, 3e-5, 2e-5, 1e-5, 5e-6].find(
    (step) => disagreement(inNgspice(10, step).samples, exact) < ACCURACY,
  );
  let smaller = null;
  return [10, 100, 1000].map((count) => {
    const ours = voltsecCold(`${busDeck(count, ourSwitch)}\n.TRAN 10u 10m\n.PROBE V(out0)`, 'v(out0)', AT);
    const theirs = inNgspice(count, maxStep);
    const growth =
      smaller &&
      `${(ours.seconds / smaller.seconds).toFixed(1)}× the time, ${(ours.megabytes / smaller.megabytes).toFixed(1)}× the memory`;
    smaller = ours;
    return {
      work: `${count} converters on one bus`,
      voltsec: ours.seconds,
      ngspice: theirs.seconds,
      ...(count > 10 && { bar: 1, aim: 5 }),
      agreement: agreeWithin(ours.samples, theirs.samples, 3 * ACCURACY),
      remark: growth,
    };
  });
}
