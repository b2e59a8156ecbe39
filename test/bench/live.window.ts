import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { test } from '../e2e/fixture.ts';
import { BIOLEK_BOOST, labelled } from '../e2e/workbench.ts';

// How long the desktop app keeps its user waiting. It prints figures, and asserts none.

const MOVES = 60;
const LAUNCHES = 3;
const PLOT = '.results .plot canvas';

function report(what: string, milliseconds: number[], bar: number): void {
  const sorted = milliseconds.toSorted((a, b) => a - b);
  const at = (share: number) => sorted[Math.ceil(share * sorted.length) - 1].toFixed(0);
  console.log(`${what}: median ${at(0.5)} ms, 95th percentile ${at(0.95)} ms (bar: ${bar} ms)`);
}

/** In the page: from each move of the slider to the end of the first frame in which the traces have another shape. */
async function dragSlider(slider: HTMLInputElement, moves: number): Promise<number[]> {
  const canvas = CanvasRenderingContext2D.prototype;
  const { clearRect, lineTo } = canvas;
  let [shape, lastShape] = [0, 0];
  let onNewShape = () => {};
  canvas.lineTo = function (x, y) {
    shape += x * y;
    lineTo.call(this, x, y);
  };
  canvas.clearRect = function (...area) {
    shape = 0;
    queueMicrotask(() => {
      if (shape !== lastShape) onNewShape();
      lastShape = shape;
    });
    clearRect.apply(this, area);
  };
  const frameEnd = () => new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
  const setValue = Object.getOwnPropertyDescriptor(HTMLInputElement.prototype, 'value').set;

  const times = [];
  slider.dispatchEvent(new PointerEvent('pointerdown', { bubbles: true }));
  for (let move = 0; move <= moves; move++) {
    const redrawn = new Promise<void>((done, fail) => {
      onNewShape = done;
      setTimeout(() => fail(new Error('The plot has stopped following the slider.')), 20_000);
    });
    const start = performance.now();
    setValue.call(slider, 40 + move);
    slider.dispatchEvent(new Event('input', { bubbles: true }));
    await redrawn;
    await frameEnd();
    times.push(performance.now() - start);
  }
  slider.dispatchEvent(new PointerEvent('pointerup', { bubbles: true }));
  // The first move only finds the shape to compare with.
  return times.slice(1);
}

const ANALYSES = {
  'start-up': { kind: 'tran', stop: '100m', fromInitialConditions: true },
  'Bode plot': { kind: 'ac', input: 'V2', frequencies: { scale: 'decade', from: '1', to: '5k', points: '50' } },
};

for (const [name, analysis] of Object.entries(ANALYSES)) {
  test(`slider to redrawn ${name}`, async ({ desktop }) => {
    const view = { sliders: [{ target: 'V2', min: 0.05, max: 0.8 }] };
    const page = await desktop.launch(labelled(BIOLEK_BOOST, { analyses: [{ id: 'shown', ...analysis }], view }));
    await page.locator(PLOT).waitFor();
    report(
      `Duty slider to redrawn ${name}`,
      await page.getByRole('slider', { name: 'V2' }).evaluate(dragSlider, MOVES),
      50,
    );
  });
}

test('slider to the redrawn example, which opens verified', async ({ desktop }) => {
  const page = await desktop.launch();
  await page.locator('[data-example="biolek-boost"]').click();
  await page.locator(PLOT).waitFor();
  const times = await page.getByRole('slider', { name: 'VCTL' }).evaluate(dragSlider, MOVES);
  report('Duty slider to redrawn start-up of the example', times, 50);
});

test('launch to an example with its plots', async ({ desktop, folder }) => {
  const [first, again] = [[], []];
  for (let launch = 0; launch < LAUNCHES; launch++) {
    rmSync(join(folder, 'user data'), { recursive: true, force: true });
    for (const times of [first, again]) {
      const page = await desktop.launch();
      const plotted = await page.evaluate(async (plot) => {
        const find = async (selector: string) => {
          while (!document.querySelector(selector)) await new Promise(requestAnimationFrame);
          return document.querySelector<HTMLElement>(selector);
        };
        if (document.querySelector('.welcome')) (await find('[data-example]')).click();
        await find(plot);
        return Date.now();
      }, PLOT);
      times.push(plotted - (await desktop.electron.evaluate(() => Date.now() - 1000 * process.uptime())));
      await desktop.quit();
    }
  }
  report('First launch, a click on the first example, and its plot', first, 2000);
  report('Launch to the last project and its stored plot', again, 2000);
});
