import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import { expect, test } from './fixture.ts';
import { sheetOn } from './sheet.ts';
import { field, problems, readout, selectPart, showTab, type } from './workbench.ts';

function storedRuns(folder: string) {
  const file = readdirSync(folder, { recursive: true, encoding: 'utf8' }).find((name) => name.endsWith('.voltsec'));
  const database = new Database(join(folder, file));
  const runs = database.prepare('SELECT id, analysis_id, finished_at FROM run').all();
  database.close();
  return runs;
}

/** The figures of Biolek, Biolková and Kolka, and both plots. */
async function expectResults(page) {
  await expect(page.locator('[data-reading="v(out)"]')).toHaveText('70.642 V');
  await expect(page.locator('[data-reading="i(l1)"]')).toHaveText(/^1\.570\d? A$/);
  await expect(problems(page)).toHaveCount(0);
  const results = page.getByRole('region', { name: 'Results' });
  for (const [name, axis] of [
    ['Transient', '60 V'],
    ['AC sweep', 'dB'],
  ]) {
    await results.getByRole('tab', { name }).click();
    const plot = results.getByRole('figure', { name });
    await expect(plot).toContainText('v(out)');
    await expect(plot).toContainText(axis);
    await expect(results).not.toContainText(/Outdated|Running/);
    const isInked = (canvas) =>
      canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height).data.some(Boolean);
    await expect.poll(() => plot.locator('canvas').evaluate(isInked)).toBe(true);
  }
}

test('Biolek’s boost is drawn from nothing, simulated, and found again without a new run', async ({
  desktop,
  folder,
}) => {
  test.slow();
  const page = await desktop.launch();
  await page.getByRole('button', { name: 'Empty canvas' }).click();
  const sheet = await sheetOn(page);

  const parts = [
    ['voltage-source', [-260, 0], { DC: '60' }],
    ['inductor', [-160, -80], { L: '6m', RSER: '3' }],
    ['voltage-source', [-140, 40], { DC: '0.25' }],
    ['capacitor', [140, 0], { C: '1000µF', RSER: '1' }],
    ['resistor', [260, 0], { R: '60' }],
    ['label', [260, -100], { Name: 'out' }],
    ['ground', [-20, 100], {}],
    ['pwmsw', [-20, -20], { FS: '10 kHz', RON: '1', RD: '1', VD: '0,6' }],
  ] as const;
  for (const [kind, place, values] of parts) {
    await sheet.dragIn(kind, place);
    if (kind === 'capacitor' || kind === 'resistor') await page.keyboard.press('ControlOrMeta+r');
    for (const [name, text] of Object.entries(values)) await type(page, name, text);
  }
  await page.getByLabel('Pin arrangement').selectOption('Boost');

  const nets = [
    ['V1.1', 'L1.1'],
    ['L1.2', 'X1.drain', 'X1.anode'],
    ['X1.cathode', 'C1.1', 'R1.1', 'out.1'],
    ['V2.1', 'X1.duty'],
    ['V1.2', 'V2.2', 'GND1.1', 'C1.2', 'R1.2'],
    ['X1.source', 'GND1.1'],
  ];
  for (const pins of nets) for (let k = 1; k < pins.length; k++) await sheet.drag(pins[k - 1], pins[k]);
  await selectPart(page, 'L1');
  await expect(readout(page, 'i(l1)')).toContainText(/1\.5(69[5-9]|70[0-4]) A/);

  await showTab(page, 'Analyses');
  await page.getByRole('button', { name: 'Add analysis' }).click();
  await page.getByRole('menuitem', { name: 'Transient' }).click();
  await type(page, 'Stop time', '50 ms');
  await desktop.chooseMenuItem('simulate.add-ac');
  await field(page, 'Input').selectOption('V2');
  await expectResults(page);
  await desktop.quit();
  const runs = storedRuns(folder);

  const reopened = await desktop.launch();
  await expect(reopened.locator('[data-part]')).toHaveCount(parts.length);
  await expectResults(reopened);
  // Any run, even one that only followed the design, would be in the file once the window has closed.
  await desktop.quit();
  expect(storedRuns(folder)).toEqual(runs);
});
