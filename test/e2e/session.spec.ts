import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from './fixture.ts';
import { BIOLEK_BOOST, command, DIVIDER, field, labelled, readout, selectPart, showTab, type } from './workbench.ts';

/** A hundred million cycles: it is still running whenever the test looks. */
const ENDLESS = { id: 'tran', kind: 'tran', stop: '100k', start: '99999.999' };
/** A rectifier, each of whose cycles has to be integrated. */
const TIMED = [
  ...DIVIDER,
  ['B1', 'behavioural-voltage', { 1: 'wave', 2: '0' }, { VALUE: '5*sin(6283*time)' }],
  ['D1', 'diode', { 1: 'wave', 2: 'peak' }, { RS: '10' }],
  ['R3', 'resistor', { 1: 'peak', 2: '0' }, { R: '1k' }],
  ['C2', 'capacitor', { 1: 'peak', 2: '0' }, { C: '1u' }],
];
const saveState = (page) => page.locator('.save-state');

test('a slow run shows progress, can be cancelled, and then waits for Run', async ({ app }) => {
  const page = await app.open(labelled(TIMED, { analyses: [{ ...ENDLESS, stop: '1m', start: '0' }] }));
  const [results, progress] = [page.getByRole('region', { name: 'Results' }), page.getByLabel('Progress of the run')];
  await expect(results.getByRole('figure')).toBeVisible();
  await showTab(page, 'Analyses');
  await type(page, 'Keep from', ENDLESS.start);
  await type(page, 'Stop time', ENDLESS.stop);
  await page.getByRole('button', { name: 'Run', exact: true }).click();
  await expect(progress).toBeVisible();
  await page.getByRole('button', { name: 'Cancel run' }).click();
  await expect(progress).toHaveCount(0);

  await showTab(page, 'Inspector');
  await selectPart(page, 'R2');
  await type(page, 'R', '5k');
  await expect(readout(page, 'i(r2)')).toContainText('2.0000 mA');
  await showTab(page, 'Analyses');
  await expect(page.locator('.analysis.front')).toContainText('outdated');
  await expect(results).toContainText('Outdated');

  // Run takes what is still being typed.
  await type(page, 'Keep from', '0');
  await field(page, 'Stop time').fill('1m');
  await page.keyboard.press('F5');
  await expect(results).not.toContainText('Outdated');
});

test('the same drawing runs switched and verified, and each variant has its own undo', async ({ app }) => {
  const page = await app.open(labelled(BIOLEK_BOOST, { analyses: [{ id: 'tran', kind: 'tran', stop: '1m' }] }));
  const plot = page.getByRole('region', { name: 'Results' }).getByRole('figure');
  const verify = page.getByRole('button', { name: 'Verify', exact: true });
  await verify.click();
  await expect(plot).toContainText('v(out) · switched');
  await page.getByRole('radio', { name: 'Switched' }).click();
  await expect(verify).toHaveAttribute('aria-pressed', 'false');
  await expect(plot).not.toContainText('averaged');

  await command(page, 'Branch');
  await page.getByRole('dialog').getByRole('textbox').first().press('Enter');
  await expect(page.getByRole('button', { name: 'Undo' })).toBeDisabled();
  await page.getByRole('button', { name: 'base', exact: true }).click();
  await page.getByRole('button', { name: 'Undo' }).click();
  await expect(page.getByRole('radio', { name: 'Averaged' })).toBeChecked();
});

test('two windows never overwrite each other', async ({ app }) => {
  const first = await app.open(labelled(DIVIDER));
  const second = await app.openTab();
  await selectPart(second, 'R2');
  await first.bringToFront();
  await selectPart(first, 'R2');
  await type(first, 'R', '5k');
  await expect(field(second, 'R')).toHaveValue('5k');

  // With its timers stopped, the first window still holds its edit when the second one's is saved.
  await expect(saveState(first)).toHaveText('Saved');
  const timers = await first.evaluateHandle(() => ({ setTimeout }));
  await first.evaluate(() => Object.assign(window, { setTimeout: () => undefined }));
  await type(first, 'R', '11k');
  await type(second, 'R', '2k');
  await expect(first.getByRole('alert')).toContainText('Both are kept');
  await first.evaluate((real) => Object.assign(window, real), timers);
  await expect(readout(first, 'i(r2)')).toContainText('1.0000 mA');
  await expect(readout(second, 'i(r2)')).toContainText('4.0000 mA');

  await second.getByRole('button', { name: 'base (this window)', exact: true }).click();
  await selectPart(second, 'R2');
  await expect(field(second, 'R')).toHaveValue('11k');
});

test('the desktop carries on after its solver dies, and after its file is taken away', async ({ desktop, folder }) => {
  const page = await desktop.launch(labelled(TIMED, { analyses: [ENDLESS] }));
  await expect(page.getByLabel('Progress of the run')).toBeVisible();
  await expect(readout(page, 'v(out)')).toContainText('9.0000 V');
  await desktop.electron.evaluate(({ app }) => {
    const solver = app.getAppMetrics().find(({ serviceName }) => serviceName?.includes('NodeService'));
    process.kill(solver.pid, 'SIGKILL');
  });
  await expect(page.getByRole('alert')).toContainText('The solver stopped');
  await page.getByRole('button', { name: 'Dismiss' }).click();
  await showTab(page, 'Analyses');
  await page.getByRole('button', { name: 'Remove Transient' }).click();
  await showTab(page, 'Inspector');

  const [removed, rescued, exported] = ['removed.voltsec', 'rescued.voltsec', 'out.json'].map((name) =>
    join(folder, name),
  );
  await desktop.answerDialog(removed);
  await desktop.chooseMenuItem('file.save-as');
  await expect(page).toHaveTitle('removed – Voltsec');
  rmSync(removed);
  await selectPart(page, 'R2');
  await type(page, 'R', '5k');
  await expect(page.getByRole('alert')).toContainText('not being saved');
  await expect(readout(page, 'i(r2)')).toContainText('2.0000 mA');
  await page.keyboard.press('ControlOrMeta+n');
  await page
    .getByRole('dialog', { name: /unsaved edits/ })
    .getByRole('button', { name: 'Cancel' })
    .click();

  await desktop.answerDialog(rescued);
  await page.getByRole('button', { name: 'Save as…' }).click();
  await expect(saveState(page)).toHaveText('Saved');

  // Text that is still in its field when the window closes is saved too.
  await field(page, 'R').fill('11k');
  await desktop.quit();
  const reopened = await desktop.launch();
  await expect(readout(reopened, 'v(out)')).toContainText('11.000 V');
  await desktop.answerDialog(exported);
  await command(reopened, 'Export design as JSON');
  await expect(() => expect(readFileSync(exported, 'utf8')).toContain('"R": "11k"')).toPass();
});
