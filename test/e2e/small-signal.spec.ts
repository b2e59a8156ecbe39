import type { Page } from 'playwright/test';
import { expect, test } from './fixture.ts';

const deck = (lines: string) => ({
  format: 'voltsec-design',
  version: 1,
  deck: { name: 'test.cir', text: `test\n${lines}\n.END\n` },
});
const results = (page: Page) => page.getByRole('region', { name: 'Results', exact: true });

// An amplifier of gain K with a pole at 1 kHz holds `out` through 1 kΩ, against 1 kΩ from the line:
// T = (K/2)/(1 + jf/1 kHz). At DC, Zout = 500 Ω/(1 + T), the line's gain is 0.5/(1 + T), and Zin = 1 kΩ/(1 − that gain).
const REGULATOR = `.PARAM K=18
VIN in 0 10
VREF ref 0 5
G1 0 a ref out {K}
RA a 0 1
CA a 0 ${1 / (2e3 * Math.PI)}
E1 b 0 a 0 1
XP b c LOOPPROBE
R1 c out 1k
R2 in out 1k`;
const LOOP = '.LOOP XP DEC 50 0.1 100k V(out) VIN';

test('a closed loop shows its impedances, its line rejection and its transfer function', async ({ app }) => {
  const page = await app.open(deck(`${REGULATOR}\n${LOOP}\n.TF V(out) VIN`));
  await results(page).getByRole('tab', { name: 'Loop gain' }).click();
  for (const [title, reading] of [
    ['Output impedance', '50.000 Ω'],
    ['Input impedance', '1.0526 kΩ'],
    ['Line to output', '-26.021 dB'],
  ]) {
    await results(page).getByRole('combobox', { name: 'Show' }).selectOption(title);
    await expect(results(page).getByRole('region', { name: 'Traces of pane 1' })).toContainText(reading);
  }
  await results(page).getByRole('tab', { name: 'Transfer function' }).click();
  await expect(results(page).getByRole('cell')).toHaveText(['0.050000', '1.0526 kΩ', '50.000 Ω']);
});

test('the margins of many steps are given as a range, which unfolds', async ({ app }) => {
  // The crossover is 1 kHz · √((K/2)² − 1).
  const page = await app.open(deck(`${REGULATOR}\n${LOOP}\n.STEP PARAM K LIST 1 4 10 18`));
  const strip = results(page).getByRole('region', { name: 'Measurements', exact: true });
  await expect(strip).toContainText(/Crossover1\.73\d\d kHz to 8\.94\d\d kHz, none at 1 of 4/);
  await strip.getByRole('button', { name: 'Over 4 runs' }).click();
  await expect(strip).toContainText(/K = 10Crossover4\.89\d\d kHz/);
});
