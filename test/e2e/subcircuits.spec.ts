import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from './fixture.ts';

const LADDER = Array.from({ length: 300 }, (_, k) => `R${k} ${k ? `n${k}` : 'top'} ${k < 299 ? `n${k + 1}` : 0} 10`);
const DECK = `A boost stage and a large model
.SUBCKT STAGE in out d
L1 in sw 1m
X1 sw 0 out sw d PWMSW PARAMS: FS=100k RON=0.1 VD=0.5
C1 out 0 100u
.ENDS
.SUBCKT LADDER top
${LADDER.join('\n')}
.ENDS
VIN in 0 12
VD d 0 PULSE(0.5 0.6 1m 1u 1u 1 2)
XA in out d STAGE
XB in LADDER
RLOAD out 0 10
.OP
.TRAN 10u 10m
`;

test('signals and losses inside subcircuits are folded by instance, and can be plotted', async ({ app, folder }) => {
  writeFileSync(join(folder, 'stage.cir'), DECK);
  const page = await app.open(join(folder, 'stage.cir'));

  await page.getByRole('button', { name: 'Add trace' }).click();
  await page.getByRole('combobox', { name: 'Signal or expression' }).fill('xa:');
  await page.getByRole('option', { name: /^i\(xa\.l1\)/ }).click();
  await expect(page.getByRole('button', { name: 'Remove i(xa.l1)' })).toBeAttached();
  await expect(page.getByText('is not plotted')).toHaveCount(0);

  await page.getByRole('tab', { name: 'Operating point' }).click();
  const row = (name: string) => page.getByRole('row').filter({ has: page.getByText(name, { exact: true }) });
  await expect(row('v(out)')).toBeVisible();
  await expect(row('i(xa.l1)')).toHaveCount(0);
  await page.getByRole('button', { name: 'Inside XA' }).click();
  // (12 V − D′·VD)/(D·RON + D′²·RLOAD)
  await expect(row('i(xa.l1)')).toContainText('4.60');
  await expect(row('v(xb.n150)')).toHaveCount(0);

  await page.getByRole('radio', { name: 'Power' }).click();
  const losses = page.getByRole('table', { name: 'Losses by part' });
  await expect(losses.getByRole('row', { name: /XA\.X1 transistor/ })).toContainText('1.06');
  await expect(losses.getByRole('row', { name: /^XB/ })).toHaveText(/48(\.0+)? mW/);
  await losses.getByRole('button', { name: 'XB' }).click();
  await expect(losses.getByRole('row', { name: /^XB\.R/ })).toHaveCount(300);
});

test('a trace of a comparison is recorded by every variant', async ({ app, folder }) => {
  writeFileSync(join(folder, 'stage.cir'), DECK.replace('XB in LADDER\n', ''));
  const page = await app.open(join(folder, 'stage.cir'));
  const enter = async (label: string, text: string) => {
    await page.getByLabel(label, { exact: true }).fill(text);
    await page.keyboard.press('Enter');
  };
  await page.getByRole('button', { name: 'Branch', exact: true }).click();
  await enter('Name', 'other');
  await page.getByRole('button', { name: 'Compare', exact: true }).click();
  await enter('Add a trace', 'i(xa.l1)');
  await expect(page.getByRole('button', { name: 'Remove i(xa.l1)' })).toBeVisible();
  const legend = page.getByRole('region', { name: 'Traces of pane 2' });
  await expect(legend.getByRole('row')).toHaveText([/base.*\d A/, /other.*\d A/]);
  await expect(page.locator('.overlay-missing')).toHaveCount(0);
});
