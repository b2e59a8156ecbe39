import { test } from 'vitest';
import { randomRegulator } from '../../support/regulators.ts';
import { expectNear, run } from './decks.ts';

test.each(Array.from({ length: 60 }, (_, seed) => seed))('random regulator %i finds its set point unaided', (seed) => {
  const { deck, output } = randomRegulator(seed);
  expectNear(run(deck).value('op', 'v(out)'), output, 1e-4);
});

// Each is a buck-boost in current mode, which its load can also hold near zero volts.
test.each([533, 561, 1020, 1208, 2118])('regulator %i is not left pulled down by its constant-power load', (seed) => {
  for (const cutOut of [0.1, 0.02]) {
    const { deck, output } = randomRegulator(seed, cutOut);
    expectNear(run(deck).value('op', 'v(out)'), output, 1e-4);
  }
});
