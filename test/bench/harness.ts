import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { root } from '../../electron/launch/stamps.js';

// A benchmark is { name, work, target, run }. `run` gives { ours, theirs, tolerance }, and each side is
// { seconds, answers }: a whole process, from its start to its exit, and the measurements that it printed. It may add a
// `remark` on the work. In place of `run`, `meanOf` names the rows of whose ratios it is the geometric mean.

const REPEATS = Number(process.env.BENCH_REPEATS ?? 3);
/** A process that takes longer, in seconds, is run only once. */
const LONG = 3;
/** In seconds. A smaller difference between two processes is noise. */
const RESOLUTION = 1e-3;

/** Little of the environment, where extra certificates alone can double Node's own start. */
const env = { PATH: process.env.PATH, HOME: process.env.HOME };

/** The best time of a few runs on a deck, which has neither title nor `.end`. */
function timeProcess([program, ...words], deck, repeats) {
  const cwd = mkdtempSync(join(tmpdir(), 'voltsec-bench-'));
  writeFileSync(join(cwd, 'deck.cir'), `benchmark\n${deck}\n.end\n`);
  try {
    let [seconds, output] = [Infinity, ''];
    for (let run = 0; run < repeats && (run === 0 || seconds < LONG); run++) {
      const start = performance.now();
      const { error, stdout, stderr } = spawnSync(program, words, { cwd, env, encoding: 'utf8', maxBuffer: 2 ** 30 });
      if (error) throw new Error(`${program} cannot be run: ${error.message}`);
      seconds = Math.min(seconds, (performance.now() - start) / 1000);
      output = stdout || stderr;
    }
    return { seconds, output };
  } finally {
    rmSync(cwd, { recursive: true });
  }
}

/** The measurements named m0, m1 and so on. */
const answersIn = (output, pattern) => [...output.matchAll(pattern)].map(([, number]) => Number(number));

export function ngspice(deck, { repeats = REPEATS, prefix = [] } = {}) {
  const run = timeProcess([...prefix, 'ngspice', '-b', 'deck.cir'], deck, repeats);
  return { ...run, answers: answersIn(run.output, /^m\d+\s*=\s*(\S+)/gm) };
}

/** Its summary has five digits, and the measurements must be in plain volts. */
export function voltsec(deck, { command = 'run', flags = [], repeats = REPEATS, prefix = [] } = {}) {
  const cli = [process.execPath, join(root, 'dist', 'node', 'voltsec.cjs')];
  // ngspice does not check an average, so neither does Voltsec here.
  const run = timeProcess([...prefix, ...cli, command, 'deck.cir', '--no-check', ...flags], deck, repeats);
  return { ...run, answers: answersIn(run.output, /^ +m\d+ +(\S+) V$/gm) };
}

/** Both sides, each less the time that its program takes to start and do nothing. */
export function lessStart(ours, theirs) {
  const less = (side, idle) => ({ ...side, seconds: Math.max(side.seconds - idle.seconds, RESOLUTION) });
  return { ours: less(ours, voltsec('', { command: '--version' })), theirs: less(theirs, ngspice('')) };
}

/** `.meas` lines that both programs read. */
export const samplesOf = (signal, times) =>
  times.map((time, k) => `.meas tran m${k} find ${signal} at=${time}`).join('\n');

/** The largest difference between two lists, over the largest value. NaN if an answer is missing. */
export function disagreement(ours, theirs) {
  if (ours.length === 0 || ours.length !== theirs.length) return Number.NaN;
  return Math.max(...ours.map((value, k) => Math.abs(value - theirs[k]))) / Math.max(...theirs.map(Math.abs));
}
