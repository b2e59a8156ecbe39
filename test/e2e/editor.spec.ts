import { readFileSync } from 'node:fs';
import { AxeBuilder } from '@axe-core/playwright';
import { expect, test } from './fixture.ts';
import { centreOf, EMPTY, example, sheetOn } from './sheet.ts';

const resistor = (name, x, y, more = {}) => ({ id: name, type: 'resistor', name, x, y, values: { R: '1k' }, ...more });
const wire = (from, to, corners = []) => {
  const end = (pin) => ({ part: pin.split('.')[0], pin: pin.split('.')[1] });
  return { id: `${from} ${to}`, from: end(from), to: end(to), corners: corners.map(([x, y]) => ({ x, y })) };
};

test('parts are placed by drag, click, key and search, and number themselves', async ({ app }) => {
  const page = await app.open(EMPTY);
  const s = await sheetOn(page);
  await s.dragIn('resistor', [-200, -100]);
  expect(await s.at('R1.1')).toEqual([-230, -100]);

  await page.locator('[data-palette="resistor"]').click();
  await s.hover([-100, -100]);
  await expect(page.locator('.ghost [data-part="R2"]')).toBeVisible();
  await page.keyboard.press('Control+r');
  await s.click([-100, -100]);
  expect(await s.at('R2.1')).toEqual([-100, -130]);

  for (const [k, [key, name]] of Object.entries({ l: 'L1', c: 'C1', v: 'V1', i: 'I1', g: 'GND1' }).entries()) {
    await s.place(key, [-200 + 90 * k, 20]);
    await expect(s.part(name)).toBeVisible();
  }
  expect(await s.openEnds()).toBe(13);

  await test.step('Esc leaves no trace', async () => {
    await page.keyboard.press('r');
    await expect(s.part('R3')).toBeVisible();
    await page.keyboard.press('Escape');
    await expect(s.part('R3')).toHaveCount(0);
    await page.keyboard.press('Control+z');
    await expect(s.part('GND1')).toHaveCount(0);
  });

  await test.step('by the keyboard alone', async () => {
    await s.hover([100, -100]);
    await page.getByRole('searchbox', { name: 'Search parts' }).fill('op-a');
    await expect(page.locator('[data-palette]').first()).toHaveAttribute('data-palette', 'opamp');
    for (const key of ['Enter', 'ArrowRight', 'ArrowDown', 'Enter']) await page.keyboard.press(key);
    expect(await s.at('U1.out')).toEqual([140, -90]);
  });

  await test.step('a note', async () => {
    await s.place('t', [0, 100]);
    await page.keyboard.type('Rings at\n5 kHz');
    await s.click([-200, 120]);
    await expect(page.getByRole('note')).toHaveText('Rings at5 kHz');
  });
});

test('wires are drawn, branched, spliced, dragged and re-plugged', async ({ app }) => {
  const parts = [resistor('R1', 0, 0), resistor('R2', 300, 0), resistor('R3', 0, 100), resistor('R4', 300, 100)];
  const page = await app.open({ ...EMPTY, parts });
  const s = await sheetOn(page);
  const undo = () => page.keyboard.press('Control+z');

  await s.drag('R1.2', 'R2.1');
  expect(await s.wires()).toEqual(['270 0, 30 0']);

  await test.step('by clicking corners', async () => {
    for (const place of ['R3.2', [60, 100], [60, 50], [240, 50], [240, 100], 'R4.1']) await s.click(place);
    expect(await s.wires()).toContain('270 100, 240 100, 240 50, 60 50, 60 100, 30 100');
    expect(await s.dots()).toBe(0);
  });

  await test.step('from wire to wire, which makes junctions; a crossing makes none', async () => {
    await page.keyboard.press('w');
    await s.drag([150, 0], [150, 50]);
    expect(await s.dots()).toBe(2);
    await undo();
    await page.keyboard.press('w');
    await s.click([150, 0]);
    await page.mouse.dblclick(...(await s.pixel([150, 90])));
    await page.keyboard.press('Escape');
    expect([await s.dots(), await s.openEnds()]).toEqual([1, 5]);
    await undo();
  });

  await test.step('a part, or a loop probe, dropped along a wire is spliced in', async () => {
    await s.place('c', [120, 0]);
    await s.dragIn('loopprobe', [210, 0]);
    expect(await s.wires()).toEqual(expect.arrayContaining(['30 0, 90 0', '150 0, 200 0', '220 0, 270 0']));
    await undo();
    await undo();
  });

  await test.step('a pin dropped on a pin or on a wire connects', async () => {
    await s.place('g', 'R4.2');
    await s.place('g', [200, 0]);
    expect([await s.dots(), await s.openEnds()]).toEqual([1, 3]);
    await undo();
    await undo();
  });

  await test.step('a segment is dragged, and an end re-plugged', async () => {
    await s.drag([150, 50], [150, 70]);
    expect(await s.wires()).toContain('270 100, 240 100, 240 70, 60 70, 60 100, 30 100');
    await s.click([150, 0]);
    await s.drag('R2.1', 'R2.2');
    const [, replugged] = await s.wires();
    // It goes round R2, not through it.
    expect(replugged).toMatch(/^30 0, .*330 -?[1-9]0, 330 0$|^30 0, .*340 0, 330 0$/);
  });

  await test.step('Esc drops a wire half drawn', async () => {
    const before = await s.wires();
    for (const place of ['R1.1', [-30, 40]]) await s.click(place);
    await page.keyboard.press('Escape');
    expect(await s.wires()).toEqual(before);
  });
});

test('parts are moved, turned, detached, copied and deleted', async ({ app }) => {
  const parts = [resistor('R1', 0, 0), resistor('R2', 300, 100)];
  const wires = [
    wire('R1.2', 'R2.1', [
      [100, 0],
      [100, 50],
      [200, 50],
      [200, 100],
    ]),
  ];
  const page = await app.open({ ...EMPTY, parts, wires });
  const s = await sheetOn(page);
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  const original = await s.wires();

  await s.drag([0, 0], [10, 20]);
  expect(await s.wires()).toEqual(['270 100, 200 100, 200 50, 100 50, 100 20, 40 20']);
  await press('Control+z');
  expect(await s.wires()).toEqual(original);
  await press('Control+Shift+z');
  expect(await s.at('R1.2')).toEqual([40, 20]);
  await press('ArrowUp', 'ArrowUp', 'ArrowLeft');
  expect(await s.wires()).toEqual(original);

  await test.step('Esc puts a dragged part back', async () => {
    await s.hover([0, 0]);
    await page.mouse.down();
    await s.hover([20, 60]);
    await press('Escape');
    await page.mouse.up();
    expect(await s.wires()).toEqual(original);
  });

  await test.step('four turns, or two mirrors, change nothing', async () => {
    await press('Control+r');
    expect(await s.at('R1.2')).toEqual([0, 30]);
    await press('Control+r', 'Control+r', 'Control+r', 'Control+e');
    expect(await s.at('R1.2')).toEqual([-30, 0]);
    await press('Control+e');
    expect(await s.wires()).toEqual(original);
  });

  await test.step('Alt detaches', async () => {
    await page.keyboard.down('Alt');
    await s.drag([0, 0], [0, 80]);
    await page.keyboard.up('Alt');
    expect([await s.wires(), await s.openEnds()]).toEqual([original, 4]);
    await press('Control+z');
  });

  await test.step('a name is dragged by itself', async () => {
    const name = s.part('R1').getByText('R1');
    const [x, y] = await centreOf(name);
    await name.hover();
    await page.mouse.down();
    await page.mouse.move(x, y + 90, { steps: 2 });
    await page.mouse.up();
    expect((await centreOf(name))[1]).toBeCloseTo(y + 90, -1);
    expect(await s.at('R1.2')).toEqual([30, 0]);
  });

  await test.step('box select, duplicate, delete, cut, and paste into another project', async () => {
    await s.drag([-50, -40], [350, 120]);
    await press('Control+d');
    await s.click([150, 80]);
    await expect(page.locator('[data-part]')).toHaveCount(4);
    await press('Delete');
    expect(await s.wires()).toEqual(original);
    await press('Control+a', 'Control+x');
    await expect(page.locator('[data-part]')).toHaveCount(0);

    const other = await sheetOn(await app.open(EMPTY));
    await other.hover([150, 50]);
    await press('Control+v');
    await expect(other.part('R2')).toBeVisible();
    await other.click([150, 50]);
    expect(await other.wires()).toEqual(original);
  });
});

test('a value is edited in place, and the field shows what it understood', async ({ app }) => {
  const parts = [resistor('R1', 0, 0), { id: 'C1', type: 'capacitor', name: 'C1', x: 150, y: 0, values: { C: '1u' } }];
  const page = await app.open({ ...EMPTY, parts, parameters: [{ id: 'p', name: 'RLOAD', value: '60' }] });
  const s = await sheetOn(page);
  const field = page.locator('.typing input');
  const understood = { '4k7': '4.7 kΩ', '4,7k': '4.7 kΩ', '6.8 k': '6.8 kΩ', '1Meg': '1 MΩ', '{RLOAD/2}': '30 Ω' };

  await s.part('R1').dblclick();
  for (const [typed, reading] of Object.entries(understood)) {
    await field.fill(typed);
    await expect(field).toHaveAccessibleDescription(reading);
  }
  await field.fill('1M');
  await expect(field).toHaveAccessibleDescription(/ambiguous.*1Meg.*1m/);
  await page.keyboard.press('Escape');
  await expect(s.part('R1')).toContainText('1 kΩ');

  for (const [typed, reading] of Object.entries({ '10µF': '10 µF', '2.2e-6': '2.2 µF', '47μF': '47 µF' })) {
    await s.part('C1').dblclick();
    await s.type(typed);
    await expect(s.part('C1')).toContainText(reading);
  }
  await s.part('C1').getByText('C1').dblclick();
  await s.type('COUT');
  await expect(s.part('COUT')).toBeVisible();
});

test('the sheet is live: operating point, probing, finding, problems and exports', async ({ app }) => {
  const design = example('biolek-boost');
  const page = await app.open({ ...design, view: { ...design.view, verified: [] } });
  const s = await sheetOn(page);
  const results = page.getByRole('region', { name: 'Results' });
  await expect(s.reading('v(out)')).toHaveText('70.642 V');
  await expect(s.reading('i(l1)')).toHaveText('1.570 A');

  await test.step('a net lights under the pointer, and a click plots it', async () => {
    await s.hover([20, 0]);
    await expect(page.locator('[data-glow="net"]')).toBeVisible();
    await expect(results).toContainText(/v\(out\)/i);
    await s.click([220, 0]);
    await expect(results).toContainText(/v\(sw\)/i);
    await s.click([490, 70]);
    await s.click([380, 100]);
    await s.click([380, 100]);
    await expect(results).toContainText(/i\(rc\)/i);
    await expect(results).not.toContainText(/i\(rload\)/i);
    await page.keyboard.press('p');
    await s.drag([20, 0], [440, 0]);
    await expect(results).toContainText(/v\(in,out\)/i);
    await page.keyboard.press('Escape');
  });

  await test.step('zoom, fit and find', async () => {
    const fitted = await s.view();
    await page.mouse.wheel(0, -700);
    await expect.poll(async () => (await s.view()).zoom).toBeGreaterThan(2 * fitted.zoom);
    await expect(s.part('VIN')).not.toBeInViewport();
    await page.keyboard.press('Control+f');
    await s.type('vin');
    await expect(page.locator('.chosen [data-part="VIN"]')).toBeInViewport();
    await page.keyboard.press('f');
    await expect.poll(s.view).toEqual(fitted);
  });

  await test.step('SVG, PNG and PDF', async () => {
    for (const [format, start] of Object.entries({ SVG: /^<svg.*70\.642 V/s, PNG: /^.PNG/, PDF: /^%PDF-/ })) {
      const download = page.waitForEvent('download');
      await page.keyboard.press('Control+k');
      await s.type(`Export schematic as ${format}`);
      expect(readFileSync(await (await download).path(), 'latin1')).toMatch(start);
    }
  });

  const { violations } = await new AxeBuilder({ page }).include('.sheet-frame, .sheet-bar, .palette').analyze();
  expect(violations.filter(({ impact }) => impact === 'serious' || impact === 'critical')).toEqual([]);

  await test.step('the readings follow an edit, and a fault is highlighted', async () => {
    await s.part('VIN').dblclick();
    await s.type('30');
    await expect(s.reading('v(in)')).toHaveText('30.000 V');
    await page.keyboard.press('o');
    await expect(s.reading('v(in)')).toHaveCount(0);
    await s.click([180, 50]);
    await page.keyboard.press('Delete');
    await expect(page.locator('[data-glow="error"]')).toBeVisible();
  });
});

test('a SEPIC drawn from nothing gives Vin·d/(1 − d)', async ({ app }) => {
  const page = await app.open(EMPTY);
  const s = await sheetOn(page);
  await page.getByRole('searchbox', { name: 'Search parts' }).fill('sepic');
  await s.dragIn('pwmsw', [-80, 0]);
  await s.place('v', [-270, 10]);
  await s.place('r Control+r', [260, 10]);
  await s.place('k', [-160, 0]);
  await s.place('g', [-80, 80]);
  for (const [from, to] of [
    ['V1.1', 'X1.anode'],
    ['X1.cathode', 'R1.1'],
    ['V1.2', 'GND1.1'],
    ['R1.2', 'GND1.1'],
    ['X1.source', 'GND1.1'],
    ['U1.out', 'X1.duty'],
    ['X1.drain', [-80, -50]],
  ]) {
    await s.drag(from, to);
  }
  await s.place('l', [-180, -50]);
  await s.place('c', [-30, -50]);
  await s.place('l Control+r', [20, 30]);
  await s.place('c', [160, 10]);
  for (const [from, to] of [
    ['L2.1', [20, -50]],
    ['L2.2', [20, 80]],
    ['C2.1', [160, -50]],
    ['C2.2', [160, 80]],
  ]) {
    await s.drag(from, to);
  }
  await s.place('n', [260, -50]);
  await s.type('out');
  for (const [name, value] of Object.entries({ R1: '10', U1: '0.6' })) {
    await s.part(name).dblclick();
    await s.type(value);
  }
  expect(await s.openEnds()).toBe(0);
  await expect(s.reading('v(out)')).toHaveText('18.000 V');
});
