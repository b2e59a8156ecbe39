import AxeBuilder from '@axe-core/playwright';
import { expect, test } from './fixture.ts';
import { command, DIVIDER, field, labelled, readout, selectPart, showTab, sidePanel, type } from './workbench.ts';

test('menus, keys and the context menu share their commands; theme and panels are remembered', async ({ app }) => {
  const page = await app.open(labelled(DIVIDER));
  const root = page.locator('html');
  await page.emulateMedia({ colorScheme: 'dark' });
  await expect(root).toHaveAttribute('data-theme', 'dark');
  await page.getByRole('menuitem', { name: 'View' }).click();
  await page.getByRole('menuitemcheckbox', { name: 'Light theme' }).click();
  await expect(root).toHaveAttribute('data-theme', 'light');

  const capacitor = page.locator('[data-part="C1"]');
  await selectPart(page, 'C1');
  await capacitor.getByText('C1', { exact: true }).click({ button: 'right', force: true });
  await page.getByRole('menuitem', { name: 'Delete' }).click();
  await expect(capacitor).toHaveCount(0);
  await page.getByRole('button', { name: 'Undo' }).hover();
  await expect(page.getByRole('tooltip')).toContainText(/Undo.*Z/);
  await page.getByRole('button', { name: 'Undo' }).click();
  await selectPart(page, 'C1');
  await page.keyboard.press('ControlOrMeta+4');
  await expect(sidePanel(page).getByRole('tabpanel')).toBeFocused();
  await page.keyboard.press('Tab');
  await expect(field(page, 'Name')).toBeFocused();
  await page.keyboard.press('Delete');
  await page.keyboard.press('Escape');
  await expect(capacitor).toHaveCount(1);

  const widthOfSide = async () => Math.round((await sidePanel(page).boundingBox()).width);
  const { x, y } = await page.getByRole('separator', { name: 'Width of the side panel' }).boundingBox();
  await page.mouse.move(x, y + 200);
  await page.mouse.down();
  await page.mouse.move(x - 96, y + 200, { steps: 4 });
  await page.mouse.up();
  await expect.poll(widthOfSide).toBe(400);
  await command(page, 'Show palette');
  await expect(page.getByRole('region', { name: 'Palette' })).toHaveCount(0);

  await app.restart();
  await expect(root).toHaveAttribute('data-theme', 'light');
  await expect(page.getByRole('region', { name: 'Palette' })).toHaveCount(0);
  await expect.poll(widthOfSide).toBe(400);
});

test('an example is one click from its plots, and axe finds nothing serious on the way', async ({ app }) => {
  test.slow();
  const page = await app.open();
  await page.setViewportSize({ width: 1280, height: 720 });
  const audit = async (place: string, within = 'html') => {
    for (const colorScheme of ['dark', 'light'] as const) {
      await page.emulateMedia({ colorScheme });
      await expect(page.locator('html')).toHaveAttribute('data-theme', colorScheme);
      // Only the colours differ between the themes.
      const axe = new AxeBuilder({ page })
        .setLegacyMode()
        .include(within)
        .options({ resultTypes: ['violations'] });
      const { violations } = await (colorScheme === 'dark' ? axe.withRules('color-contrast') : axe).analyze();
      const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
      const findings = serious.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html.slice(0, 160)}`));
      expect.soft(findings, `${place}, ${colorScheme}`).toEqual([]);
    }
  };
  const auditDialog = async (place: string) => {
    await expect(page.getByRole('dialog')).toBeVisible();
    await audit(place, '.dialog');
    await page.keyboard.press('Escape');
    await expect(page.getByRole('dialog')).toHaveCount(0);
  };

  await expect(page.locator('[data-example]').first()).toBeVisible();
  await audit('welcome');
  await page.locator('[data-example]').first().click();
  await expect(page.getByRole('region', { name: 'Results' }).getByRole('figure')).toBeVisible();
  await selectPart(page, 'X1');
  await page.getByRole('button', { name: 'Pin X1.RON as a slider' }).click();
  await audit('inspector');
  await page.getByRole('button', { name: 'Equations' }).click();
  await auditDialog('equations');
  for (const tab of ['Analyses', 'Parameters']) {
    await showTab(page, tab);
    await audit(tab, '.side-panel');
  }
  for (const label of ['Command palette', 'Keyboard shortcuts', 'About Voltsec', 'Examples and recent']) {
    await command(page, label);
    await auditDialog(label);
  }
  for (const view of ['Compare', 'Studies']) {
    await page.getByRole('navigation', { name: 'Views' }).getByRole('button', { name: view }).click();
    await audit(view);
  }
});

test('a fault in one view is told, leaves the others at work, and can be tried again', async ({ app, complaints }) => {
  const page = await app.open(
    labelled(DIVIDER, {
      analyses: [
        { id: 'op', kind: 'op' },
        { id: 'tran', kind: 'tran', stop: '5m' },
      ],
      view: { analysisId: 'op' },
    }),
  );
  const results = page.getByRole('region', { name: 'Results' });
  await expect(readout(page, 'v(out)')).toContainText('9.0000 V');
  // The browser refuses a plot its canvas, until it is told otherwise.
  const mend = await page.evaluateHandle(() => {
    const { prototype } = HTMLCanvasElement;
    const { getContext } = prototype;
    prototype.getContext = () => {
      throw new Error('No canvas is left.');
    };
    return () => Object.assign(prototype, { getContext }) && undefined;
  });
  await results.getByRole('tab', { name: 'Transient' }).click();
  await expect(results.getByRole('alert')).toContainText(/The results could not be shown.*No canvas is left/);
  await selectPart(page, 'R2');
  await type(page, 'R', '5k');
  await expect(page.locator('[data-reading="v(out)"]').first()).toContainText('10');

  await mend.evaluate((undo) => undo());
  await results.getByRole('button', { name: 'Try again' }).click();
  await expect(results.getByRole('figure')).toContainText('10.000 V');
  expect(complaints.splice(0)).toEqual([expect.stringContaining('No canvas is left')]);
});
