import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from 'playwright/test';
import { expect, test } from './fixture.ts';
import { DIVIDER, labelled } from './workbench.ts';

const button = (page: Page, name: string | RegExp) => page.getByRole('button', { name, exact: true });

test('results of studies are there after Save As and a restart, and only current ones are reported', async ({
  desktop,
  folder,
}) => {
  const [first, second, report] = ['first.voltsec', 'second.voltsec', 'report.html'].map((name) => join(folder, name));
  let page = await desktop.launch(labelled(DIVIDER));
  const studies = () => page.getByRole('region', { name: 'Studies' });
  const summary = () => page.getByRole('table', { name: 'Summary' });
  await button(page, 'Studies').click();
  await button(page, /^Monte Carlo/).click();
  await button(page, 'Run study').click();
  const drawn = await summary().innerText();
  await page.getByLabel('Seed', { exact: true }).fill('2');
  await page.keyboard.press('Enter');
  await button(page, 'New study').click();
  await page.getByRole('menuitem', { name: 'Worst-case corners' }).click();
  await desktop.answerDialog(first);
  await desktop.chooseMenuItem('file.save-as');
  await expect(page).toHaveTitle('first – Voltsec');

  await test.step('a result that the file did not take says so, and is stored by Save As', async () => {
    await expect(page.getByText('Saved', { exact: true })).toBeVisible();
    rmSync(first);
    await button(page, 'Run study').click();
    await expect(studies().getByRole('alert')).toContainText(/not stored.*moved, replaced or deleted/);
    await desktop.answerDialog(second);
    await desktop.chooseMenuItem('file.save-as');
    await expect(studies().getByRole('alert')).toHaveCount(0);
  });

  await desktop.quit();
  page = await desktop.launch();
  await button(page, 'Studies').click();
  await expect(page.getByRole('table', { name: 'Worst corners for Output' }).locator('tbody tr')).toHaveText([
    /^R1.*1.01 kΩ ▲990 Ω ▼$/,
    /^R2.*2.97 kΩ ▼3.03 kΩ ▲$/,
    /^C1.*does not matterdoes not matter$/,
  ]);
  await expect(studies().getByText(/^Took/)).toBeVisible();
  await page.getByRole('tab', { name: 'Monte Carlo' }).click();
  await expect(page.getByText('Out of date: the design')).toBeVisible();
  expect(await summary().innerText()).toBe(drawn);

  await button(page, 'Compare').click();
  await desktop.answerDialog(report);
  await button(page, 'Export').click();
  await page.getByRole('menuitem', { name: 'Report as HTML…' }).click();
  // 12 V · 2.97/(1.01 + 2.97) is the lowest corner.
  await expect(() => expect(readFileSync(report, 'utf8')).toMatch(/Worst-case corners: .*8\.9548 V/s)).toPass();
  expect(readFileSync(report, 'utf8')).not.toContain('Monte Carlo');
});
