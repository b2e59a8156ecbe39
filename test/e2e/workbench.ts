import { expect, type Locator, type Page } from 'playwright/test';

// Circuits for the tests of the panels, joined by net labels, and the ways to read those panels.

type Line = [name: string, type: string, nets: Record<string, string>, values?: Record<string, string>];

export function labelled(lines: Line[], more = {}) {
  const design = { format: 'voltsec-design', version: 1, parts: [], wires: [], ...more };
  for (const [column, [name, type, nets, values = {}]] of lines.entries()) {
    const x = 180 * column;
    design.parts.push({ id: name, name, type, x, y: 0, values });
    for (const [row, [pin, net]] of Object.entries(nets).entries()) {
      const id = `${name}.${pin}`;
      const at = { x: x + 40 * Math.floor(row / 2), y: row % 2 === 0 ? -70 - 10 * row : 60 + 10 * row };
      design.parts.push({ id, type: net === '0' ? 'ground' : 'label', name: net === '0' ? '' : net, ...at });
      design.wires.push({ id: `wire ${id}`, from: { part: name, pin }, to: { part: id, pin: '1' } });
    }
  }
  return design;
}

/** 12 V over 1 kΩ and 3 kΩ give 9 V, with a time constant of 750 Ω · 1 µF. */
export const DIVIDER: Line[] = [
  ['V1', 'voltage-source', { 1: 'in', 2: '0' }, { DC: '12' }],
  ['R1', 'resistor', { 1: 'in', 2: 'out' }, { R: '1k' }],
  ['R2', 'resistor', { 1: 'out', 2: '0' }, { R: '3k' }],
  ['C1', 'capacitor', { 1: 'out', 2: '0' }, { C: '1u' }],
];

export const BIOLEK_BOOST: Line[] = [
  ['V1', 'voltage-source', { 1: 'in', 2: '0' }, { DC: '60' }],
  ['L1', 'inductor', { 1: 'in', 2: 'sw' }, { L: '6m', RSER: '3' }],
  [
    'X1',
    'pwmsw',
    { drain: 'sw', source: '0', cathode: 'out', anode: 'sw', duty: 'd' },
    { FS: '10k', RON: '1', RD: '1', VD: '0.6' },
  ],
  ['C1', 'capacitor', { 1: 'out', 2: '0' }, { C: '1000u', RSER: '1' }],
  ['R1', 'resistor', { 1: 'out', 2: '0' }, { R: '60' }],
  ['V2', 'voltage-source', { 1: 'd', 2: '0' }, { DC: '0.25' }],
];

export const sidePanel = (page: Page): Locator => page.getByRole('region', { name: 'Side panel' });
export const problems = (page: Page): Locator => page.getByRole('region', { name: 'Problems' });
export const field = (page: Page, name: string): Locator => sidePanel(page).getByLabel(name, { exact: true });
export const showTab = (page: Page, name: string) => sidePanel(page).getByRole('tab', { name }).click();

export const readout = (page: Page, signal: string): Locator =>
  page.locator('.readouts li', { has: page.getByRole('button', { name: `Plot ${signal}`, exact: true }) });

export async function type(page: Page, name: string, text: string): Promise<void> {
  await field(page, name).fill(text);
  await field(page, name).press('Enter');
}

/** Chooses a command in the command palette. */
export async function command(page: Page, label: string): Promise<void> {
  await page.keyboard.press('ControlOrMeta+k');
  await page.getByRole('combobox', { name: 'Search commands' }).fill(label);
  await expect(page.getByRole('option', { selected: true }).last()).toContainText(label);
  await page.keyboard.press('Enter');
}

export async function selectPart(page: Page, name: string): Promise<void> {
  await page.locator(`[data-part="${name}"]`).getByText(name, { exact: true }).click({ force: true });
  await expect(field(page, 'Name')).toHaveValue(name);
}
