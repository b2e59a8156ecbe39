import { designSchema } from '../../solver/schematic/design.ts';
import { measurePoints } from '../../solver/studies/points.ts';
import { runStudy } from '../../solver/studies/study.ts';
import { agreeWithin, ngspice } from './harness.ts';

// Erickson and Maksimović's buck regulator, with 5 % on eight parts. Each side has one thread, and 81 frequencies.

const RUNS = Number(process.env.BENCH_RUNS ?? 10_000);
const VARIED = { L1: 50e-6, C1: 500e-6, R1: 11e3, R2: 85e3, C2: 1.1e-9, R4: 47e3, R3: 120e3, C3: 2.7e-9 };
const NETS = { L1: 'sw out', C1: 'out 0', R1: 'out a', R2: 'a fb', C2: 'a fb', R4: 'fb 0', R3: 'fb b', C3: 'b err' };
const CIRCUIT = `VIN in 0 28\nRLOAD out 0 3\nVREF ref 0 5
${Object.entries(VARIED)
  .map(([name, value]) => `${name} ${NETS[name]} ${value}`)
  .join('\n')}`;

const OURS = `regulator
${CIRCUIT}
X1 in sw sw 0 d PWMSW PARAMS: FS=100k
XA ref fb err OPAMP PARAMS: GAIN=100k GBW=1meg VMIN=0 VMAX=10.5
XP err vc LOOPPROBE
XM vc d PWMMOD PARAMS: VRAMP=4 DMIN=0.1 DMAX=0.9
.OP
.LOOP XP DEC 20 10 100k`;

/** Continuous conduction, no limits, one injection, and a hint: the least that gives these answers. */
const THEIRS = `${CIRCUIT}
BSW sw 0 V=v(vc)/4*v(in)
GA 0 err1 ref fb 1\nRA err1 0 100k\nCA err1 0 159.155n\nEA err 0 err1 0 1
VZ vc err DC 0 AC 1
.nodeset v(vc)=2.17
.control
save out err vc
let run = 0
let sums = vector(3)*0
while run < ${RUNS}
${Object.entries(VARIED)
  .map(([name, value]) => `alter ${name} = ${value}*(1+0.05*sunif(0))`)
  .join('\n')}
op
let sums[0] = sums[0] + v(out)
ac dec 20 10 100k
let gain = db(v(err)/v(vc))
let margin = 180/pi*ph(v(err)/v(vc))
meas ac fc when gain=0
meas ac pm find margin at=fc
let sums[1] = sums[1] + fc
let sums[2] = sums[2] + pm
destroy all
let run = run + 1
end
print sums/${RUNS}
.endc`;

export async function monteCarlo() {
  const design = designSchema.parse({
    format: 'voltsec-design',
    version: 1,
    deck: { name: 'regulator.cir', text: OURS },
    tolerances: Object.keys(VARIED).map((target) => ({ target, percent: 5 })),
    measurements: [
      ['op', 'v(out)'],
      ['loop', 'crossover'],
      ['loop', 'phase_margin'],
    ].map(([analysisId, expression], k) => ({
      id: `m${k}`,
      name: `m${k}`,
      analysisId,
      expression,
    })),
  });
  const study = { id: 'study', name: '', kind: 'monte-carlo', runs: RUNS, seed: 1, measurements: ['m0', 'm1', 'm2'] };
  const start = performance.now();
  const { columns } = await runStudy(
    design,
    study,
    async (requests) => requests.map((request) => measurePoints(request)),
    { withEnvelopes: false },
  );
  const seconds = (performance.now() - start) / 1000;

  const theirs = ngspice(THEIRS);
  const theirMeans = [...theirs.output.matchAll(/^[012]\t(\S+)/gm)].map((match) => Number(match[1]));
  const ratios = columns.map(({ values }, k) => values.reduce((sum, value) => sum + value) / RUNS / theirMeans[k]);
  // The two sides draw their own samples, so the means agree only to their standard error, about 5 %/√RUNS.
  const agreement = agreeWithin(ratios, [1, 1, 1], 0.3 / Math.sqrt(RUNS));
  const work = `${RUNS.toLocaleString('en')} Monte Carlo runs of operating point and loop gain`;
  return [{ work, voltsec: seconds, ngspice: theirs.seconds, bar: 10, aim: 30, agreement }];
}
