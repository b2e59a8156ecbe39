import { cpus } from 'node:os';
import { averagedTransient } from './averaged-transient.ts';
import { disagreement } from './harness.ts';
import { monteCarlo } from './monte-carlo.ts';
import { plainDecks } from './plain-decks.ts';
import { sharedBus } from './shared-bus.ts';
import { switched } from './switched.ts';

// npm run bench [-- NAME…] prints the table of docs/performance.md, or its rows whose names start with a NAME.

const BENCHMARKS = [averagedTransient, ...switched, ...plainDecks, monteCarlo, ...sharedBus];

const digits = (value, count) => Number(value.toPrecision(count));
const duration = (seconds) => (seconds >= 1 ? `${digits(seconds, 3)} s` : `${digits(1000 * seconds, 3)} ms`);

const wanted = process.argv.slice(2);
const unknown = wanted.find((word) => !BENCHMARKS.some(({ name }) => name.startsWith(word)));
if (unknown) {
  console.error(`There is no row "${unknown}". There are: ${BENCHMARKS.map(({ name }) => name).join(', ')}.`);
  process.exit(2);
}

const isWanted = (name) => wanted.length === 0 || wanted.some((word) => name.startsWith(word));
const chosen = BENCHMARKS.filter(({ name }) => isWanted(name)).flatMap(({ name, meanOf = [] }) => [name, ...meanOf]);
const ratios = new Map();

function printRow({ name, work, target = [] }, times, ratio) {
  const verdict = ratio < target[0] ? `**${digits(ratio, 2)}×, a miss**` : `${digits(ratio, 2)}×`;
  const cells = [`\`${name}\``, work, ...times, verdict, target.map((aim) => `${aim}×`).join(', ')];
  console.log(`| ${cells.join(' | ')} |`);
}

function race(row) {
  const { ours, theirs, tolerance, remark } = row.run();
  // A ratio between different answers means nothing.
  if (!(disagreement(ours.answers, theirs.answers) <= tolerance)) {
    console.error(
      `${row.name}: Voltsec gives [${ours.answers}], and ngspice [${theirs.answers}].\n${ours.output.slice(0, 500)}`,
    );
    process.exitCode = 1;
    return;
  }
  ratios.set(row.name, theirs.seconds / ours.seconds);
  const work = remark ? `${row.work}; ${remark}` : row.work;
  printRow({ ...row, work }, [duration(ours.seconds), duration(theirs.seconds)], ratios.get(row.name));
}

function average(row) {
  const logarithm = row.meanOf.reduce((sum, name) => sum + Math.log(ratios.get(name)), 0) / row.meanOf.length;
  if (Number.isNaN(logarithm)) console.error(`${row.name}: one of its rows has no ratio.`);
  else printRow(row, ['', ''], Math.exp(logarithm));
}

console.error(`${cpus().length} × ${cpus()[0].model}, Node ${process.versions.node}\n`);
console.log('| Row | Work | Voltsec | ngspice | Ratio | Bar, aim |\n|---|---|---|---|---|---|');
for (const row of BENCHMARKS.filter(({ name }) => chosen.includes(name))) (row.meanOf ? average : race)(row);
