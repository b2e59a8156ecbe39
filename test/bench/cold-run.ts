import { readFileSync } from 'node:fs';
import { runText } from '../support/decks.ts';
import { timed } from './harness.ts';

// The new process of harness.ts's voltsecCold.

const { deck, signal, at, mode } = JSON.parse(readFileSync(0, 'utf8'));
const before = process.memoryUsage().rss;
const { value: result, seconds } = timed(() => runText(deck, { mode }));
const { analysis, axis } = result.runs.at(-1) ?? result.run('tran');
console.log(
  JSON.stringify({
    seconds,
    megabytes: (process.resourceUsage().maxRSS * 1024 - before) / 1e6,
    points: axis?.values.length,
    samples: at.map((x) => result.at(analysis, signal, x)),
  }),
);
