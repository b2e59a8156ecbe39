import { parseArgs } from 'node:util';
import { plainDeck } from '../support/plain-decks/generate.ts';
import { judgePlainDeck } from '../support/plain-decks/judge.ts';
import { ngspiceDeck, SETTINGS } from '../support/plain-decks/referee.ts';

// npm run bench:decks -- [COUNT] [FIRST_SEED] sets seeded plain decks against ngspice.
// With --print SEED it prints that deck, and with --setting N too, what ngspice is given under its Nth setting.

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { print: { type: 'string' }, setting: { type: 'string' } },
});

function print(deck) {
  console.log(values.setting ? ngspiceDeck(deck, SETTINGS[values.setting]) : `${deck.about}\n${deck.text}\n.end`);
}

function judgeAll([count = 1000, first = 0]) {
  const tally = { right: 0, failed: 0, wrong: 0, unjudged: 0 };
  const [errors, times] = [[], []];
  for (let seed = first; seed < first + count; seed++) {
    const { verdict, detail, error, milliseconds } = judgePlainDeck(seed);
    tally[verdict]++;
    times.push({ seed, size: milliseconds });
    if (verdict === 'right') errors.push({ seed, size: 100 * error });
    else console.log(`${verdict}: ${detail}`);
  }
  const spread = (list, unit) => {
    const sorted = list.toSorted((a, b) => a.size - b.size);
    const [median, most] = [sorted[sorted.length >> 1], sorted.at(-1)];
    return `median ${median.size.toPrecision(3)} ${unit}, most ${most.size.toPrecision(3)} ${unit} (seed ${most.seed})`;
  };
  const counts = Object.entries(tally).map(([verdict, number]) => `${number} ${verdict}`);
  console.log(counts.join(', '));
  if (errors.length > 0) console.log(`Difference of those that are right: ${spread(errors, '%')}`);
  if (times.length > 0) console.log(`Voltsec's time: ${spread(times, 'ms')}`);
  process.exitCode = tally.right === count ? 0 : 1;
}

if (values.print) print(plainDeck(Number(values.print)));
else judgeAll(positionals.map(Number));
