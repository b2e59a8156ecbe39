import type { Page } from 'playwright/test';
import { test } from '../e2e/fixture.ts';

// Zooms a million-point trace with the wheel, and times each frame.
// The peer is the same trace drawn whole on a canvas, in the same browser and run.

const POINTS = 1e6;
const POINTS_PER_CYCLE = 100;
const FRAMES = 120;
const BAR_MS = 33;

// A sine fills the pane from top to bottom in every column, which is the most that there can be to paint.
const DECK = `plot zoom
V1 out 0 SIN(0 1 ${POINTS / POINTS_PER_CYCLE})
R1 out 0 1
.TRAN ${1 / POINTS} 1 0 ${1 / POINTS}
.SAVE V(out)
.END
`;

/** One turn of the wheel per frame: in until single cycles show, and out again. */
function timeZooming(page: Page): Promise<number[]> {
  return page.evaluate(async (frames) => {
    const pane = document.querySelector('.plot-box .overlay') as Element;
    const { left, top, width, height } = pane.getBoundingClientRect();
    const at = {
      clientX: left + 0.4 * width,
      clientY: top + height / 2,
      bubbles: true,
      cancelable: true,
      view: window,
    };
    const ticks = () => document.querySelector('.plot-frame')?.innerHTML;
    const nextFrame = () => new Promise(requestAnimationFrame);
    const times = [];
    await nextFrame();
    for (let frame = 0; frame < frames; frame++) {
      const [start, before] = [performance.now(), ticks()];
      pane.dispatchEvent(new WheelEvent('wheel', { ...at, deltaY: frame < frames / 2 ? -90 : 89 }));
      // A frame counts only once the plot has really moved.
      do await nextFrame();
      while (ticks() === before);
      times.push(performance.now() - start);
    }
    return times;
  }, FRAMES);
}

function timeDrawingWhole(page: Page): Promise<number[]> {
  return page.evaluate(
    async ([points, perCycle]) => {
      const { width, height } = document.querySelector('.plot canvas') as HTMLCanvasElement;
      const context = new OffscreenCanvas(width, height).getContext('2d') as OffscreenCanvasRenderingContext2D;
      const y = Float64Array.from(
        { length: points },
        (_, k) => (height / 2) * (1 + Math.sin((2 * Math.PI * k) / perCycle)),
      );
      return [1, 2, 3].map(() => {
        const start = performance.now();
        context.clearRect(0, 0, width, height);
        context.beginPath();
        for (let k = 0; k < points; k++) context.lineTo((k * width) / points, y[k]);
        context.stroke();
        context.getImageData(0, 0, 1, 1);
        return performance.now() - start;
      });
    },
    [POINTS, POINTS_PER_CYCLE],
  );
}

const quantile = (times: number[], share: number) =>
  times.toSorted((a, b) => a - b)[Math.floor(share * (times.length - 1))];

test('zooming a long trace', async ({ app }) => {
  const page = await app.open({ format: 'voltsec-design', version: 1, deck: { name: 'zoom.cir', text: DECK } });
  await page.locator('.plot canvas').waitFor({ timeout: 120_000 });
  const devtools = await page.context().newCDPSession(page);
  await devtools.send('Performance.enable', { timeDomain: 'threadTicks' });
  const busy = async () =>
    (await devtools.send('Performance.getMetrics')).metrics.find(({ name }) => name === 'TaskDuration').value;
  const busyBefore = await busy();
  const frames = await timeZooming(page);
  const processor = (1000 * ((await busy()) - busyBefore)) / FRAMES;
  const [median, slow, whole] = [
    quantile(frames, 0.5),
    quantile(frames, 0.95),
    quantile(await timeDrawingWhole(page), 0.5),
  ];
  console.log(`A frame of zooming a million points (the display gives one every 16.7 ms; the bar is ${BAR_MS} ms)`);
  console.log(
    `  median ${median.toFixed(1)} ms, 95th percentile ${slow.toFixed(1)} ms, main thread ${processor.toFixed(1)} ms`,
  );
  console.log(
    `  every point on a canvas: ${whole.toFixed(0)} ms, which is ${(whole / median).toFixed(1)} times the median`,
  );
});
