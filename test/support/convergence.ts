import { deckOf, randomConverter } from './converters.ts';
import { runText } from './decks.ts';
import { steadyOutputs } from './steady-state.ts';

/** Solves one random converter, and says how it went: `right`, `failed`, `wrong` or `unbalanced`. */
export function judgeConverter(seed, only) {
  const converter = randomConverter(seed, only);
  const expected = steadyOutputs(converter);
  const result = runText(deckOf(converter));
  const about = `seed ${seed}, ${converter.loop ? 'regulated' : 'open-loop'} ${converter.block} ${converter.topology}`;
  if (result.runs.length === 0)
    return { verdict: 'failed', detail: `${about}: expected ${expected} V. ${result.messages}` };
  const got = result.op('v(out)');
  if (!expected.some((volts) => Math.abs(got - volts) <= 1e-5 * Math.abs(volts) + 1e-7 * converter.VIN)) {
    return { verdict: 'wrong', detail: `${about}: ${got} V, expected ${expected} V. ${result.messages}` };
  }
  const { input, output, losses } = result.run('op').power;
  const surplus = losses.reduce((rest, { watts }) => rest - watts, input - output);
  if (Math.abs(surplus) > 1e-6 * input + 1e-12)
    return { verdict: 'unbalanced', detail: `${about}: ${surplus} W of ${input} W` };
  return { verdict: 'right', detail: about };
}
