import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from 'playwright/test';
import { root } from '../../electron/launch/stamps.js';
import { desktopEnvironment, expect, SANDBOX_FLAGS, test } from './fixture.ts';
import { command, DIVIDER, field, labelled, readout, selectPart, type } from './workbench.ts';

/** 8 V over 1 kΩ and 7 kΩ give 7 V. */
function writeDeck(folder: string) {
  const [deck, library] = [join(folder, 'mein Teiler.cir'), join(folder, 'lower.lib')];
  writeFileSync(deck, 'divider\nV1 in 0 8\nR1 in out 1k\n.INC lower.lib\n.OP\n');
  writeFileSync(library, 'R2 out 0 7k\n');
  return { deck, library };
}

/** As from the system's file manager. */
async function drop(page: Page, files: string[]) {
  const client = await page.context().newCDPSession(page);
  const data = { items: [], files, dragOperationsMask: 1 };
  for (const type of ['dragEnter', 'dragOver', 'drop'] as const) {
    await client.send('Input.dispatchDragEvent', { type, x: 600, y: 12, data });
  }
}

test('the desktop opens files by drop and by double-click, and does not close on unsaved edits', async ({
  desktop,
  runtime,
  folder,
}) => {
  const project = join(folder, 'größer.voltsec');
  const page = await desktop.launch(labelled(DIVIDER));
  await expect(readout(page, 'v(out)')).toContainText('9.0000 V');
  await desktop.answerDialog(project);
  await desktop.chooseMenuItem('file.save-as');
  await expect(page).toHaveTitle('größer – Voltsec');

  await drop(page, [writeDeck(folder).deck]);
  await expect(page).toHaveTitle('mein Teiler – Voltsec');
  await expect(readout(page, 'v(out)')).toContainText('7.0000 V');

  // A double-click starts the app again, with the file's name.
  const second = spawn(runtime.binary, [...SANDBOX_FLAGS, root, 'größer.voltsec'], {
    cwd: folder,
    env: desktopEnvironment(runtime, folder),
  });
  await once(second, 'exit');
  await expect(page).toHaveTitle('größer – Voltsec');
  await expect(readout(page, 'v(out)')).toContainText('9.0000 V');

  rmSync(project);
  await selectPart(page, 'R2');
  await type(page, 'R', '5k');
  await expect(page.getByRole('alert')).toContainText('moved, replaced or deleted');
  const question = await desktop.electron.evaluate(
    ({ BrowserWindow, dialog }) =>
      new Promise((resolve) => {
        dialog.showMessageBox = async (_, { message }) => {
          resolve(message);
          return { response: 0 };
        };
        BrowserWindow.getAllWindows()[0].close();
      }),
  );
  expect(question).toBe('Your latest edits are not saved.');
  await page.getByRole('button', { name: 'Save as…' }).click();
  await expect(page.getByText('Saved', { exact: true })).toBeVisible();
  await desktop.quit();
  await expect(readout(await desktop.launch(project), 'v(out)')).toContainText('10.000 V');
});

test('a browser downloads a project, and opens it again by upload', async ({ app, folder }) => {
  const page = await app.open(labelled(DIVIDER));
  await selectPart(page, 'R2');
  await type(page, 'R', '5k');
  const [download] = await Promise.all([page.waitForEvent('download'), command(page, 'Save as')]);
  expect(download.suggestedFilename()).toBe('design.voltsec');
  await download.saveAs(join(folder, 'kept.voltsec'));

  const { deck, library } = writeDeck(folder);
  await drop(page, [library, deck]);
  await expect(readout(page, 'v(out)')).toContainText('7.0000 V');

  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), page.keyboard.press('ControlOrMeta+o')]);
  await chooser.setFiles(join(folder, 'kept.voltsec'));
  await expect(page).toHaveTitle('kept – Voltsec');
  await selectPart(page, 'R2');
  await expect(field(page, 'R')).toHaveValue('5k');
});

test('a dropped deck that was edited is among the recent projects, and a refused file changes nothing', async ({
  app,
  folder,
}) => {
  const page = await app.open();
  const recent = page.getByRole('region', { name: 'Recent projects' }).getByRole('button');
  const { deck, library } = writeDeck(folder);
  await expect(page.getByRole('button', { name: 'Empty canvas' })).toBeVisible();
  await drop(page, [deck, library]);
  await expect(readout(page, 'v(out)')).toContainText('7.0000 V');
  await page.getByText('V1 in 0 8').click();
  await page.keyboard.press('End');
  await page.keyboard.type('0');
  await expect(readout(page, 'v(out)')).toContainText('70.000 V');

  writeFileSync(join(folder, 'rubbish.voltsec'), 'no project');
  await drop(page, [join(folder, 'rubbish.voltsec')]);
  await expect(page.getByText('rubbish.voltsec is not a Voltsec project')).toBeVisible();
  await expect(page).toHaveTitle('mein Teiler – Voltsec');

  // An example that was only looked at is not worth listing.
  await command(page, 'Examples and recent');
  await page.locator('[data-example="buck"]').click();
  await expect(page).toHaveTitle(/^Buck/);
  await command(page, 'Close project');
  await expect(recent).toHaveText(['mein TeilerUntitled, kept by Voltsec']);
  await recent.click();
  await expect(readout(page, 'v(out)')).toContainText('70.000 V');
});
