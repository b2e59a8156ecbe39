import { parseArgs } from 'node:util';
import { board } from '../support/boards/generate.ts';
import { judgeBoard } from '../support/boards/judge.ts';
import { refereeBoard } from '../support/boards/referee.ts';

// npm run bench:averaging -- [COUNT] [FIRST_SEED] tries the averaging check on seeded converters.
// With --ngspice it sets their switched steady states against ngspice, and with --print SEED it prints that deck.

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { print: { type: 'string' }, ngspice: { type: 'boolean' } },
});
const [count = values.ngspice ? 100 : 2000, first = 0] = positionals.map(Number);

/** Prints those whose verdict is not `expected`, and then the tally. */
function judgeAll(judge, expected) {
  const outcomes = Array.from({ length: count }, (_, k) => {
    const outcome = judge(first + k);
    if (!expected.includes(outcome.verdict)) console.log(`${outcome.verdict}: ${outcome.detail}`);
    return outcome;
  });
  const groups = Object.groupBy(outcomes, ({ verdict }) => verdict);
  console.log(
    Object.entries(groups)
      .map(([verdict, { length }]) => `${length} ${verdict}`)
      .join(', '),
  );
  return { outcomes, tally: (verdict) => groups[verdict]?.length ?? 0 };
}

function spread(sizes, unit) {
  const sorted = sizes.toSorted((a, b) => a - b);
  const at = (share) => `${sorted[Math.floor(share * (sorted.length - 1))]?.toPrecision(3)} ${unit}`;
  return `median ${at(0.5)}, nine in ten within ${at(0.9)}, most ${at(1)}`;
}

if (values.print) {
  const { about, text } = board(Number(values.print));
  console.log(`${about}\n${text}\n.end`);
} else if (values.ngspice) {
  const { outcomes, tally } = judgeAll(refereeBoard, ['right']);
  console.log(
    `Difference: ${spread(
      outcomes.flatMap(({ error }) => (error === undefined ? [] : 100 * error)),
      '%',
    )}`,
  );
  process.exitCode = tally('wrong') === 0 ? 0 : 1;
} else {
  const { outcomes, tally } = judgeAll(judgeBoard, ['right', 'warned']);
  console.log(
    `A checked run: ${spread(
      outcomes.map(({ milliseconds }) => milliseconds),
      'ms',
    )}`,
  );
  const isRare = (number, among) => number < 0.02 * among;
  const alarms = tally('false alarm');
  const holds = tally('missed') === 0 && isRare(tally('unchecked'), count) && isRare(alarms, alarms + tally('right'));
  process.exitCode = holds ? 0 : 1;
}
