import { judgeConverter } from '../support/convergence.ts';

// Solves seeded random converters without hints: node test/bench/convergence.ts [COUNT] [FIRST_SEED]

const [count = 10_000, first = 0] = process.argv.slice(2).map(Number);
const tally = { right: 0, failed: 0, wrong: 0, unbalanced: 0 };
for (let seed = first; seed < first + count; seed++) {
  const { verdict, detail } = judgeConverter(seed);
  tally[verdict]++;
  if (verdict !== 'right') console.log(`${verdict}: ${detail.replaceAll('\n', ' ')}`);
}
console.log(
  Object.entries(tally)
    .map(([verdict, number]) => `${number} ${verdict}`)
    .join(', '),
);
process.exitCode = tally.right === count ? 0 : 1;
