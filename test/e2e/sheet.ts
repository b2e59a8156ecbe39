import { readFileSync } from 'node:fs';
import { expect, type Locator, type Page } from 'playwright/test';

// Drawing with a real mouse and keyboard. A place is [x, y] in drawing units, or a pin's name such as "R1.2".

type Place = readonly [number, number] | string;

export const EMPTY = { format: 'voltsec-design', version: 1 };

export const example = (id: string) =>
  JSON.parse(readFileSync(new URL(`../../assets/examples/${id}.json`, import.meta.url), 'utf8'));

export async function centreOf(locator: Locator): Promise<[number, number]> {
  const { x, y, width, height } = await locator.boundingBox();
  return [x + width / 2, y + height / 2];
}

export async function sheetOn(page: Page) {
  const sheet = page.getByRole('application', { name: 'Schematic' });
  const viewport = sheet.locator('.react-flow__viewport');
  const view = () =>
    viewport.evaluate((element) => {
      const { left, top } = element.getBoundingClientRect();
      return { left, top, zoom: new DOMMatrix(getComputedStyle(element).transform).a };
    });
  await expect(viewport).not.toHaveCSS('transform', 'matrix(1, 0, 0, 1, 0, 0)');

  async function pixel(place: Place): Promise<[number, number]> {
    if (typeof place === 'string') return centreOf(page.locator(`[data-pin="${place}"]`));
    const { left, top, zoom } = await view();
    return [left + place[0] * zoom, top + place[1] * zoom];
  }
  const hover = async (place: Place) => page.mouse.move(...(await pixel(place)), { steps: 2 });
  const click = async (place: Place) => page.mouse.click(...(await pixel(place)));
  async function drag(from: Place, to: Place) {
    await hover(from);
    await page.mouse.down();
    await hover(to);
    await page.mouse.up();
  }
  const count = async (name: string) => Number(await sheet.locator(`[data-${name}]`).getAttribute(`data-${name}`));

  return {
    sheet,
    view,
    pixel,
    hover,
    click,
    drag,
    part: (name: string) => page.locator(`[data-part="${name}"]`),
    reading: (signal: string) => page.locator(`[data-reading="${signal}"]`),
    dots: () => count('dots'),
    openEnds: () => count('open-ends'),
    /** Each wire's path, whichever way it was drawn: "0 0, 50 0". */
    async wires() {
      const paths = await sheet.locator('.wire').evaluateAll((all) => all.map((wire) => wire.getAttribute('d')));
      const ways = paths.map((path) => path.slice(1).split('L'));
      return ways.map((points) => [points.join(', '), points.toReversed().join(', ')].sort()[0]).sort();
    },
    async at(pin: string) {
      const [[x, y], { left, top, zoom }] = [await pixel(pin), await view()];
      return [Math.round((x - left) / zoom) + 0, Math.round((y - top) / zoom) + 0];
    },
    /** By its key, then any keys that turn or arrange the ghost. */
    async place(keys: string, place: Place) {
      await hover(place);
      for (const key of keys.split(' ')) await page.keyboard.press(key);
      await click(place);
    },
    async dragIn(type: string, place: Place) {
      await page.locator(`[data-palette="${type}"]`).hover();
      await page.mouse.down();
      await hover(place);
      await page.mouse.up();
    },
    async type(text: string) {
      await page.keyboard.type(text);
      await page.keyboard.press('Enter');
    },
  };
}
