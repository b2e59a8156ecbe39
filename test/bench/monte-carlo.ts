import { availableParallelism } from 'node:os';
import { findProgram } from '../../electron/launch/processes.ts';
import { ngspice, voltsec } from './harness.ts';

// Erickson and Maksimović's buck regulator, with 5 % on eight parts. Each side has 81 frequencies.

const RUNS = Number(process.env.BENCH_RUNS ?? 10_000);
const VARIED = { L1: 50e-6, C1: 500e-6, R1: 11e3, R2: 85e3, C2: 1.1e-9, R4: 47e3, R3: 120e3, C3: 2.7e-9 };
const NETS = { L1: 'sw out', C1: 'out 0', R1: 'out a', R2: 'a fb', C2: 'a fb', R4: 'fb 0', R3: 'fb b', C3: 'b err' };
const CIRCUIT = `VIN in 0 28\nRLOAD out 0 3\nVREF ref 0 5
${Object.entries(VARIED)
  .map(([name, value]) => `${name} ${NETS[name]} ${value}`)
  .join('\n')}`;

const OURS = `${CIRCUIT}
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

const FLAGS = [
  ...['--monte-carlo', `${RUNS}`, '--csv'],
  ...Object.keys(VARIED).flatMap((name) => ['--tolerance', `${name}=5%`]),
  ...['m0=v(out)', 'm1=loop:crossover', 'm2=loop:phase_margin'].flatMap((what) => ['--measure', what]),
];

/** ngspice uses one core, and a study all that it is given. */
const prefix = findProgram('taskset') ? ['taskset', '--cpu-list', '0'] : [];
const cores = prefix.length > 0 ? 'on one core' : `with Voltsec on ${availableParallelism()} cores`;

function meansOf(csv) {
  const [heading, ...rows] = csv.trim().split('\n');
  const columns = heading.split(',').flatMap((title, column) => (/^m\d/.test(title) ? column : []));
  return columns.map((column) => rows.reduce((sum, row) => sum + Number(row.split(',')[column]), 0) / rows.length);
}

export const monteCarlo = {
  name: 'monte-carlo',
  work: `${RUNS.toLocaleString('en')} Monte Carlo runs of operating point and loop gain, ${cores}`,
  target: [10, 30],
  run() {
    const ours = voltsec(OURS, { command: 'study', flags: FLAGS, prefix });
    const theirs = ngspice(THEIRS, { prefix });
    const theirMeans = [...theirs.output.matchAll(/^[012]\t(\S+)/gm)].map((match) => Number(match[1]));
    return {
      ours: { ...ours, answers: meansOf(ours.output).map((mean, k) => mean / theirMeans[k]) },
      theirs: { ...theirs, answers: [1, 1, 1] },
      // The two sides draw their own samples, so the means agree only to their standard error, about 5 %/√RUNS.
      tolerance: 0.3 / Math.sqrt(RUNS),
    };
  },
};
