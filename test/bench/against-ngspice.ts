import { cpus } from 'node:os';
import { averagedTransient } from './averaged-transient.ts';
import { monteCarlo } from './monte-carlo.ts';
import { sharedBus } from './shared-bus.ts';
import { switched } from './switched.ts';

// npm run bench [-- NAME…] runs Voltsec and ngspice side by side, and prints a Markdown table.

const BENCHMARKS = {
  averaged: averagedTransient,
  switched,
  'monte-carlo': monteCarlo,
  bus: sharedBus,
};

const duration = (seconds) => {
  const [scale, unit] = seconds >= 1 ? [1, 's'] : seconds >= 1e-3 ? [1e3, 'ms'] : [1e6, 'µs'];
  return `${Number((seconds * scale).toPrecision(3))} ${unit}`;
};

function verdict(ratio, { bar, aim }) {
  if (bar === undefined) return '';
  return ratio >= aim
    ? `meets the aim of ${aim}×`
    : ratio >= bar
      ? `meets the bar of ${bar}×`
      : `MISSES the bar of ${bar}×`;
}

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(BENCHMARKS);
console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.versions.node}\n`);
console.log('| Work | Voltsec | ngspice | Ratio | Answers differ by | Target |\n|---|---|---|---|---|---|');
for (const name of names) {
  for (const row of await BENCHMARKS[name]()) {
    const ratio = row.ngspice / row.voltsec;
    const target = [verdict(ratio, row), row.remark].filter(Boolean).join('; ');
    const cells = [
      row.work,
      duration(row.voltsec),
      duration(row.ngspice),
      `${Number(ratio.toPrecision(3))}×`,
      row.agreement.toExponential(0),
      target,
    ];
    console.log(`| ${cells.join(' | ')} |`);
  }
}
