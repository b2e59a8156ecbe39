import { expect, test } from './fixture.ts';
import {
  BIOLEK_BOOST,
  command,
  DIVIDER,
  field,
  labelled,
  problems,
  readout,
  selectPart,
  showTab,
  sidePanel,
  type,
} from './workbench.ts';

test('the inspector shows what it understood, and the operating point follows', async ({ app }) => {
  const page = await app.open(labelled(DIVIDER));
  await expect(readout(page, 'v(out)')).toContainText('9.0000 V');
  await selectPart(page, 'R2');
  await expect(readout(page, 'i(r2)')).toContainText('3.0000 mA');

  await type(page, 'R', '1M');
  await expect(field(page, 'R')).toHaveAccessibleDescription(/ambiguous/);
  await expect(problems(page)).toContainText(/R2.*ambiguous/);
  await expect(sidePanel(page)).toContainText('Operating point, outdated');

  await type(page, 'R', '5,0k');
  await expect(field(page, 'R')).toHaveAccessibleDescription('5 kΩ');
  await expect(readout(page, 'i(r2)')).toContainText('2.0000 mA');

  // Letters that would place parts are only text here, and Esc takes them back.
  await field(page, 'R').pressSequentially('rlc');
  await page.keyboard.press('Escape');
  await expect(field(page, 'R')).toHaveValue('5,0k');
  await expect(page.locator('[data-part^="L"]')).toHaveCount(0);

  await showTab(page, 'Parameters');
  await page.getByRole('button', { name: 'Add parameter' }).click();
  await type(page, 'Name of P1', 'RLOAD');
  await type(page, 'Value of RLOAD', '22k');
  // A click on a part brings the inspector back.
  await selectPart(page, 'R1');
  await selectPart(page, 'R2');
  await type(page, 'R', '{RLOAD/2}');
  await expect(field(page, 'R')).toHaveAccessibleDescription('11 kΩ');
  await expect(readout(page, 'i(r2)')).toContainText('1.0000 mA');

  await selectPart(page, 'V1');
  await field(page, 'WAVE').selectOption('Piecewise linear');
  await expect(field(page, 'DC')).toHaveCount(0);
  await type(page, 'POINTS', '0 6, 1m 12');
  await type(page, 'Value of point 1', '24');
  await expect(field(page, 'POINTS')).toHaveValue('0 24, 1m 12');
  await expect(page.getByRole('img', { name: 'Waveform of V1' })).toBeVisible();
  await expect(readout(page, 'i(v1)')).toContainText('-2.0000 mA');
});

test('a block shows what was found, its readouts, presets and equations', async ({ app }) => {
  const page = await app.open(labelled(BIOLEK_BOOST));
  await selectPart(page, 'X1');
  // RE is the capacitor's 1 Ω in parallel with the load's 60 Ω.
  await expect(field(page, 'RE')).toHaveAttribute('placeholder', '0.98361 (found)');
  await expect(field(page, 'L')).toHaveAttribute('placeholder', '6m (found)');
  await expect(readout(page, 'mode(x1)')).toContainText('continuous');
  await type(page, 'L', '10u');
  await expect(readout(page, 'mode(x1)')).toContainText('discontinuous');

  await page.getByRole('button', { name: 'Presets' }).click();
  await page.getByRole('menuitem', { name: 'Lossless' }).click();
  await expect(field(page, 'RON')).toHaveValue('0');
  await page.getByRole('button', { name: 'Equations' }).click();
  await expect(page.getByRole('dialog')).toContainText('von = RON·I');
});

test('a drag of a slider is followed live, is one undo step, and can be called off', async ({ app }) => {
  const page = await app.open(
    labelled(DIVIDER, {
      analyses: [
        { id: 'ac', kind: 'ac', input: 'V1', frequencies: { scale: 'decade', from: '1', to: '1k', points: '10' } },
      ],
    }),
  );
  await selectPart(page, 'V1');
  await page.getByRole('button', { name: 'Pin V1 as a slider' }).click();
  const { x, y, width, height } = await page.getByRole('slider', { name: 'V1' }).boundingBox();
  const drag = async () => {
    await page.mouse.move(x + width / 2, y + height / 2);
    await page.mouse.down();
    await page.mouse.move(x + width + 5, y + height / 2, { steps: 8 });
    await expect(readout(page, 'i(v1)')).toContainText('-4.5000 mA');
  };
  await drag();
  await page.keyboard.press('Escape');
  await page.mouse.up();
  await expect(field(page, 'DC')).toHaveValue('12');
  await drag();
  await page.mouse.up();
  await expect(field(page, 'DC')).toHaveValue('18');
  await page.keyboard.press('ControlOrMeta+z');
  await expect(field(page, 'DC')).toHaveValue('12');
  await expect(readout(page, 'i(v1)')).toContainText('-3.0000 mA');
});

test('every kind of analysis runs as it is added, and can be stepped', async ({ app }) => {
  const page = await app.open(labelled(DIVIDER));
  const results = page.getByRole('region', { name: 'Results' });
  for (const name of ['Transient', 'AC sweep', 'DC sweep', 'Poles and zeros']) {
    await command(page, `Add analysis: ${name}`);
    await expect(results.getByRole('figure', { name })).toBeVisible();
  }
  await command(page, 'Add analysis: Transfer function');
  await expect(results).toContainText('750.00 Ω');
  await page.getByRole('button', { name: 'Step a value' }).click();
  await field(page, 'Step').selectOption('R2');
  await type(page, 'Values', '1k 4k');
  await expect(results).toContainText('500.00 Ω');
  await expect(results).toContainText('800.00 Ω');

  await command(page, 'Add analysis: Loop gain');
  await expect(problems(page)).toContainText('needs a loop probe');
  await page.getByRole('button', { name: 'Remove Loop gain' }).click();
  await expect(problems(page)).toHaveCount(0);
});

test('each kind of mistake is told in words, and a click goes to its part', async ({ app }) => {
  const [source, top] = DIVIDER;
  const mistakes = [
    {
      lines: [
        ['V1', 'voltage-source', { 1: 'a', 2: 'b' }, { DC: '1' }],
        ['R1', 'resistor', { 1: 'a', 2: 'b' }, { R: '1' }],
      ],
      says: /no ground/,
    },
    {
      lines: [...DIVIDER, ['R9', 'resistor', { 1: 'far', 2: 'off' }, { R: '1' }]],
      says: /(far|off).*floating/,
      part: 'R9',
    },
    { lines: [source, top, ['R2', 'resistor', { 1: 'out' }, { R: '1' }]], says: /R2.* open/, part: 'R2' },
    { lines: [...DIVIDER, ['V2', 'voltage-source', { 1: 'in', 2: '0' }, { DC: '5' }]], says: /V\d and V\d.*loop/ },
    { lines: [source, ['R1', 'resistor', { 1: 'in', 2: '0' }, { R: '4.7.1k' }]], says: /R1/, part: 'R1' },
    // v = -(v² + 1) has no real root.
    {
      lines: [
        ['B1', 'behavioural-current', { 1: 'n', 2: '0' }, { VALUE: 'V(n)*V(n) + 1' }],
        ['R1', 'resistor', { 1: 'n', 2: '0' }, { R: '1' }],
      ],
      says: /No operating point was found/,
    },
  ];
  const page = await app.open();
  for (const { lines, says, part } of mistakes) {
    const files = await page.evaluateHandle(
      (text) => {
        const transfer = new DataTransfer();
        transfer.items.add(new File([text], 'mistake.json'));
        return transfer;
      },
      JSON.stringify(labelled(lines)),
    );
    await page.locator('.app').dispatchEvent('drop', { dataTransfer: files });
    await problems(page).getByRole('button', { name: says }).click();
    if (part) await expect(field(page, 'Name')).toHaveValue(part);
    await expect(page.locator('body')).not.toContainText(/NaN|undefined|could not be shown/);
  }
});

test('a netlist has sliders too, and its problems lead to their lines', async ({ app }) => {
  const deck = { name: 'divider.cir', text: 'divider\n.param top=1k\nV1 in 0 12\nR1 in out {top}\nR2 out 0 3k\n.op\n' };
  const page = await app.open({ format: 'voltsec-design', version: 1, deck });
  await showTab(page, 'Parameters');
  await page.getByRole('button', { name: /Pin top as/i }).click();
  await page.getByRole('slider', { name: 'top' }).press('End');
  await showTab(page, 'Inspector');
  await expect(readout(page, 'v(out)')).toContainText('2.7692 V');

  await page.locator('.cm-line', { hasText: 'R2 out' }).click();
  await page.keyboard.press('End');
  await page.keyboard.type('\nQ1 a b c npn');
  await page.keyboard.press('ControlOrMeta+Home');
  await problems(page)
    .getByRole('button', { name: /Q1.*Line 6/ })
    .click();
  await expect
    .poll(() => page.evaluate(() => getSelection().focusNode.parentElement.closest('.cm-line')?.textContent))
    .toContain('Q1');
});
