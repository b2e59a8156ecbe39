import { expect, test } from '../e2e/fixture.ts';
import { example, sheetOn } from '../e2e/sheet.ts';

// Drags on a sheet of over 500 parts, all in view with their operating point, and times each frame.
// The peer is the same drag on one converter, in the same run.

const FRAMES = 90;

/** Copies of Biolek's boost in rows of seven, each with nets and names of its own. */
function boosts(count: number) {
  const boost = example('biolek-boost');
  const copies = Array.from({ length: count }, (_, k) => {
    const shifted = (point) => ({ ...point, x: point.x + 600 * (k % 7), y: point.y + 240 * Math.floor(k / 7) });
    const own = (item) => ({ ...shifted(item), id: `${item.id}_${k}` });
    const end = ({ part, pin, junction }) => (part ? { part: `${part}_${k}`, pin } : { junction: `${junction}_${k}` });
    return {
      parts: boost.parts.map((part) => ({ ...own(part), name: `${part.name}_${k}` })),
      junctions: boost.junctions.map(own),
      wires: boost.wires.map(({ id, from, to, corners }) => ({
        id: `${id}_${k}`,
        from: end(from),
        to: end(to),
        corners: corners.map(shifted),
      })),
    };
  });
  const all = (key: string) => copies.flatMap((copy) => copy[key]);
  return { format: boost.format, version: 1, parts: all('parts'), wires: all('wires'), junctions: all('junctions') };
}

/** Every frame takes the pointer to another grid point, so that every frame has work to do. */
async function timeDrag(page, sheet, from: [number, number]): Promise<string> {
  await sheet.hover(from);
  await page.mouse.down();
  const devtools = await page.context().newCDPSession(page);
  await devtools.send('Performance.enable', { timeDomain: 'threadTicks' });
  const busy = async () =>
    (await devtools.send('Performance.getMetrics')).metrics.find(({ name }) => name === 'TaskDuration').value;
  const [[x, y], { zoom }, busyBefore] = [await sheet.pixel(from), await sheet.view(), await busy()];
  const times = await page.evaluate(
    async ([x, y, step, frames]) => {
      const times = [];
      for (let frame = 0; frame < frames; frame++) {
        const start = performance.now();
        const at = { clientX: x + step * (3 + Math.abs((frame % 12) - 6)), clientY: y + step * (frame % 2) };
        window.dispatchEvent(new PointerEvent('pointermove', at));
        await new Promise(requestAnimationFrame);
        times.push(performance.now() - start);
      }
      return times.sort((a, b) => a - b);
    },
    [x, y, 10 * zoom, FRAMES],
  );
  const processor = (1000 * ((await busy()) - busyBefore)) / FRAMES;
  await expect(sheet.sheet).toHaveClass(/drafting/);
  await page.keyboard.press('Escape');
  await page.mouse.up();
  const [median, slow] = [0.5, 0.95].map((share) => times[Math.floor(share * FRAMES)].toFixed(1));
  return `median ${median} ms, 95th percentile ${slow} ms, main thread ${processor.toFixed(1)} ms`;
}

test('dragging on a large sheet', async ({ app }) => {
  console.log('A frame of a drag (the display gives one every 16.7 ms; the bar is 33 ms)');
  for (const design of [boosts(1), boosts(39)]) {
    const page = await app.open(design);
    const sheet = await sheetOn(page);
    await expect(sheet.reading('v(out_0)')).toBeVisible({ timeout: 60_000 });
    const size = `${design.parts.length} parts`;
    console.log(`  ${size}, one part, just after opening: ${await timeDrag(page, sheet, [380, 40])}`);
    console.log(`  ${size}, one part: ${await timeDrag(page, sheet, [380, 40])}`);
    console.log(`  ${size}, a new wire: ${await timeDrag(page, sheet, [380, 10])}`);
    await sheet.drag([-19, -45], [560, 170]);
    console.log(`  ${size}, one converter: ${await timeDrag(page, sheet, [380, 40])}`);
  }
});
