import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { AxeBuilder } from '@axe-core/playwright';
import { root } from '../../electron/launch/stamps.js';
import { expect, test } from './fixture.ts';
import { labelled } from './workbench.ts';

// 1 µF hardly smooths this boost, so its mean output is not 24 V. With a steady inductor current and RC = T/2 it is
// 12 V/(1 − tanh ½) = 22.3 V.
const BOOST = labelled([
  ['V1', 'voltage-source', { 1: 'in', 2: '0' }, { DC: '12' }],
  ['L1', 'inductor', { 1: 'in', 2: 'sw' }, { L: '1m' }],
  ['X1', 'pwmsw', { drain: 'sw', source: '0', cathode: 'out', anode: 'sw', duty: 'd' }, { FS: '50k' }],
  ['C1', 'capacitor', { 1: 'out', 2: '0' }, { C: '1u' }],
  ['R1', 'resistor', { 1: 'out', 2: '0' }, { R: '10' }],
  ['V2', 'voltage-source', { 1: 'd', 2: '0' }, { DC: '0.5' }],
]);

test('a wrong average shows both numbers, and one click gives the switched model', async ({ app }) => {
  const page = await app.open(BOOST);
  const reading = page.locator('[data-reading="v(out)"]');
  const views = page.getByRole('navigation', { name: 'Views' });
  await expect(page.getByRole('contentinfo')).toContainText('Differs from the switched circuit');
  await expect(reading).toHaveText(/^24\.000 V, switched 22\.[23]\d V$/);
  expect((await new AxeBuilder({ page }).include('.status-bar').include('.results').analyze()).violations).toEqual([]);

  await views.getByRole('button', { name: 'Compare' }).click();
  await expect(page.getByRole('row', { name: /^Output/ })).toContainText(/24\.000 Vswitched 22\.[23]\d+ V/);
  await expect(page.getByRole('row', { name: /^Averaging/ })).toContainText('Differs');

  await views.getByRole('button', { name: 'Design' }).click();
  await page.getByRole('button', { name: 'Use the switched model' }).first().click();
  await expect(reading).toHaveText(/^22\.[23]\d+ V$/);
  await expect(page.getByRole('contentinfo')).toContainText('No problems');
});

test('a Bode plot is shaded above half the switching frequency, and its export has the verdict', async ({ app }) => {
  const page = await app.open(join(root, 'assets', 'examples', 'buck-regulator.json'));
  await expect(page.getByRole('contentinfo')).toContainText('Agrees with the switched circuit');
  const download = page.waitForEvent('download');
  await page.getByRole('button', { name: 'Export plot' }).click();
  await page.getByRole('menuitem', { name: 'Plot as SVG…' }).click();
  const svg = readFileSync(await (await download).path(), 'utf8');
  expect(svg).toContain('above fs/2');
  expect(svg).toContain('agrees with the switched circuit');
});
