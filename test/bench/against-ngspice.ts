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

console.error(`${cpus().length} × ${cpus()[0].model}, Node ${process.versions.node}\n`);
console.log('| Row | Work | Voltsec | ngspice | Ratio | Bar, aim |\n|---|---|---|---|---|---|');
for (const { name, work, target = [], run } of BENCHMARKS) {
  if (wanted.length > 0 && !wanted.some((word) => name.startsWith(word))) continue;
  const { ours, theirs, tolerance } = run();
  // A ratio between different answers means nothing.
  if (!(disagreement(ours.answers, theirs.answers) <= tolerance)) {
    console.error(
      `${name}: Voltsec gives [${ours.answers}], and ngspice [${theirs.answers}].\n${ours.output.slice(0, 500)}`,
    );
    process.exitCode = 1;
    continue;
  }
  const ratio = theirs.seconds / ours.seconds;
  const cells = [
    `\`${name}\``,
    work,
    duration(ours.seconds),
    duration(theirs.seconds),
    ratio < target[0] ? `**${digits(ratio, 2)}×, a miss**` : `${digits(ratio, 2)}×`,
    target.map((times) => `${times}×`).join(', '),
  ];
  console.log(`| ${cells.join(' | ')} |`);
}
