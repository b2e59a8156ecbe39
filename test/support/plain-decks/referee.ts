import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { plotsOf } from '../../solver/export/ngspice.ts';

// What ngspice makes of a generated deck.

/** Two forms of a diode of two straight lines, between `a` and `k`. The junction adds under a millivolt. */
const sharpJunction = ({ resistance, open, knee }) =>
  `VKNEE a j ${knee}\nD1 j k SHARP\nROFF a k ${open}\n.model SHARP D(IS=1n N=0.001 RS=${resistance})`;
const twoLines = ({ resistance, open, knee }) => `B1 a k I=v(a,k)/${open} + uramp(v(a,k) - ${knee})/${resistance}`;

/** In the order in which they are tried. `steps` is the least number in a period. */
export const SETTINGS = [
  { options: 'method=gear reltol=1e-5 abstol=1e-9', steps: 500, diode: twoLines },
  { options: 'method=gear reltol=1e-4 abstol=1e-6 chgtol=1e-11 itl4=100', steps: 1000, diode: twoLines },
  { options: 'method=gear reltol=1e-5 abstol=1e-7 itl4=100', steps: 1000, diode: sharpJunction },
  { options: 'method=trap reltol=1e-5 abstol=1e-7 itl4=100', steps: 2000, diode: twoLines },
  { options: 'method=gear reltol=1e-4 abstol=1e-6 vntol=1e-5 itl4=100 rshunt=1e8', steps: 4000, diode: twoLines },
  {
    options: 'method=gear reltol=1e-3 abstol=1e-6 vntol=1e-4 itl4=100 rshunt=1e7',
    steps: 10_000,
    diode: sharpJunction,
  },
  {
    options: 'method=gear reltol=1e-3 abstol=1e-6 vntol=1e-4 itl4=100 trtol=1e4 cshunt=1e-12',
    steps: 4000,
    diode: twoLines,
  },
  {
    options: 'method=gear reltol=1e-3 abstol=1e-4 vntol=1e-3 itl4=500 trtol=1e6 chgtol=1e-8 gmin=1e-8',
    steps: 8000,
    diode: twoLines,
  },
  // Gear's method damps a ring of high Q by some tenths of a percent at all the steps above.
  { options: 'method=gear reltol=1e-4 abstol=1e-6 chgtol=1e-11 itl4=100', steps: 20_000, diode: twoLines },
];

/** A run that takes more processor time than this for each step that it must take is crawling. */
const SECONDS_A_STEP = 5e-5;
/** The shell's status for a command that it lacks. */
const NOT_FOUND = 127;
const CACHE = join(tmpdir(), 'voltsec-ngspice-answers');

/** ngspice does not look for a comparison's edge. Sources that drive nothing make it land just before and after each. */
function breakpoints({ edges, period }) {
  const margin = 2e-5 * period;
  return edges.map(
    (share, k) =>
      `VEDGE${k} edge${k} 0 PULSE(0 1 ${share * period - margin} ${2 * margin} ${period / 4} ${period / 4} ${period})`,
  );
}

export function ngspiceDeck(deck, { options, steps, diode }) {
  const step = deck.period / steps;
  return [
    deck.about,
    deck.ngspiceCircuit,
    ...(deck.idealDiode ? ['.subckt RECT a k', diode(deck.idealDiode), '.ends'] : []),
    ...breakpoints(deck),
    `.options ${options}`,
    `.save ${[...new Set(deck.measurements.map(({ signal }) => signal))].join(' ')}`,
    `.tran ${step} ${deck.stop} 0 ${step}${deck.isUic ? ' UIC' : ''}`,
    '.end\n',
  ].join('\n');
}

/** One measurement along straight lines through ngspice's points, and the mean `size` of its signal. */
function measured({ axis, signal: named }, { statistic, signal, from, to }) {
  const { values } = named(signal);
  let [area, squares, size, peak] = [0, 0, 0, -Infinity];
  for (let k = 1; k < axis.length; k++) {
    const [start, end] = [Math.max(axis[k - 1], from), Math.min(axis[k], to)];
    if (start >= end) continue;
    const slope = (values[k] - values[k - 1]) / (axis[k] - axis[k - 1]);
    const [a, b] = [values[k - 1] + slope * (start - axis[k - 1]), values[k - 1] + slope * (end - axis[k - 1])];
    const share = (end - start) / (to - from);
    area += (share * (a + b)) / 2;
    squares += (share * (a * a + a * b + b * b)) / 3;
    size += (share * Math.abs(a + b)) / 2;
    peak = Math.max(peak, a, b);
  }
  return { value: { AVG: area, RMS: Math.sqrt(squares), MAX: peak }[statistic], size };
}

/** The limit is on processor time, so that a busy machine gives the same answers. */
function transientOf(text, seconds) {
  const cwd = mkdtempSync(join(tmpdir(), 'voltsec-ngspice-'));
  try {
    writeFileSync(join(cwd, '.spiceinit'), 'set num_threads=1\n');
    writeFileSync(join(cwd, 'deck.cir'), text);
    const command = `ulimit -t ${seconds}; exec ngspice -b -r out.raw deck.cir`;
    const { status } = spawnSync('sh', ['-c', command], { cwd, stdio: 'ignore' });
    if (status === NOT_FOUND) throw new Error('ngspice is not installed.');
    return status === 0 ? plotsOf(readFileSync(join(cwd, 'out.raw')))[0] : undefined;
  } finally {
    rmSync(cwd, { recursive: true });
  }
}

/** The deck's measurements under one of the settings, or null where ngspice stops. They are kept between runs. */
export function ngspiceAnswers(deck, setting) {
  const text = ngspiceDeck(deck, setting);
  const key = createHash('sha256').update(text).update(JSON.stringify(deck.measurements)).digest('hex');
  const file = join(CACHE, `${key}.json`);
  if (existsSync(file)) return JSON.parse(readFileSync(file, 'utf8'));
  const run = transientOf(text, Math.ceil(1 + (SECONDS_A_STEP * setting.steps * deck.stop) / deck.period));
  const isFinished = run?.axis.at(-1) >= deck.stop * (1 - 1e-9);
  const answers = isFinished ? deck.measurements.map((each) => measured(run, each)) : null;
  mkdirSync(CACHE, { recursive: true });
  writeFileSync(`${file}.${process.pid}`, JSON.stringify(answers));
  renameSync(`${file}.${process.pid}`, file);
  return answers;
}
