import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

// A benchmark module exports a function that returns rows: { work, voltsec, ngspice, bar, aim, agreement }, with the
// times in seconds. Each side is timed as the best of a few runs, without its process's own start.

const REPEATS = Number(process.env.BENCH_REPEATS ?? 3);

export function best(measure, repeats = REPEATS) {
  return Array.from({ length: repeats }, measure).reduce((least, next) =>
    next.seconds < least.seconds ? next : least,
  );
}

export function timed(work) {
  const start = performance.now();
  const value = work();
  return { value, seconds: (performance.now() - start) / 1000 };
}

/** The real vectors of a binary raw file's first plot, by name. */
function readRaw(bytes) {
  const start = bytes.indexOf('Binary:\n');
  if (start < 0) return {};
  const head = bytes.toString('latin1', 0, start);
  const names = [...head.matchAll(/^\t\d+\t(\S+)/gm)].map((match) => match[1].toLowerCase());
  const points = Number(/No\. Points:\s*(\d+)/.exec(head)[1]);
  const at = (point, column) => bytes.readDoubleLE(start + 8 + 8 * (point * names.length + column));
  return Object.fromEntries(
    names.map((name, column) => [name, Float64Array.from({ length: points }, (_, k) => at(k, column))]),
  );
}

function spawnNgspice(deck) {
  const folder = mkdtempSync(join(tmpdir(), 'voltsec-bench-'));
  try {
    writeFileSync(join(folder, 'deck.cir'), `benchmark\n${deck}\n.end\n`);
    writeFileSync(join(folder, 'out.raw'), '');
    const flags = deck.includes('.control') ? ['-b'] : ['-b', '-r', 'out.raw'];
    const { value, seconds } = timed(() =>
      spawnSync('ngspice', [...flags, 'deck.cir'], { cwd: folder, maxBuffer: 2 ** 30 }),
    );
    if (value.error) throw new Error('ngspice is not installed: on Debian, apt-get install ngspice');
    return { seconds, output: value.stdout.toString(), vectors: readRaw(readFileSync(join(folder, 'out.raw'))) };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

let ngspiceStart = 0;

/** Runs a deck (no title, no .end) in ngspice: { seconds, vectors, output }. A long run is made only once. */
export function ngspice(deck) {
  ngspiceStart ||= best(() => spawnNgspice('v1 a 0 1\nr1 a 0 1\n.op'), 5).seconds;
  const first = spawnNgspice(deck);
  const runs = first.seconds > 5 || REPEATS === 1 ? [first] : [first, best(() => spawnNgspice(deck), REPEATS - 1)];
  const run = runs.sort((a, b) => a.seconds - b.seconds)[0];
  return { ...run, seconds: run.seconds - ngspiceStart };
}

/**
 * Reads and simulates a deck in a new process, so that compiling and warming up are in the time:
 * { seconds, megabytes, samples }, with `signal` of the last run sampled at the times `at`.
 */
export function voltsecCold(deck, signal, at, mode = 'averaged') {
  const script = fileURLToPath(new URL('cold-run.ts', import.meta.url));
  const input = JSON.stringify({ deck, signal, at, mode });
  return best(() => JSON.parse(execFileSync(process.execPath, [script], { input })));
}

/** The largest difference between two lists, over the largest value. */
export function disagreement(ours, theirs) {
  const largest = Math.max(...theirs.map(Math.abs));
  return Math.max(...ours.map((value, k) => Math.abs(value - theirs[k]))) / largest;
}

/** Throws unless the two sides agree, since a ratio between different answers means nothing. */
export function agreeWithin(ours, theirs, tolerance) {
  const difference = disagreement(ours, theirs);
  if (!(difference <= tolerance)) throw new Error(`The answers differ by ${difference}: ${ours} against ${theirs}`);
  return difference;
}
