import { test } from '../e2e/fixture.ts';
import { BIOLEK_BOOST, labelled } from '../e2e/workbench.ts';

// How long the desktop app keeps its user waiting. It prints figures, and asserts none.

const MOVES = 60;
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

/** A tank that rings at 50 MHz on the switch node takes the averaging check all the work that it may spend. */
const RINGING = [
  ['L2', 'inductor', { 1: 'sw', 2: 'ring' }, { L: '100n', RSER: '1m' }],
  ['C2', 'capacitor', { 1: 'ring', 2: '0' }, { C: '100p' }],
];

test('slider to redrawn Bode plot, with and without a long averaging check to cut short', async ({ desktop }) => {
  const view = { sliders: [{ target: 'V2', min: 0.05, max: 0.8 }] };
  const analyses = [{ id: 'shown', ...ANALYSES['Bode plot'] }];
  const page = await desktop.launch(labelled([...BIOLEK_BOOST, ...RINGING], { analyses, view }));
  await page.locator(PLOT).waitFor();
  const drag = (): Promise<number[]> => page.getByRole('slider', { name: 'V2' }).evaluate(dragSlider, MOVES / 3);
  const [alone, afterPause] = [[], []];
  await drag();
  // In turns, so that both have the same machine. Only a pause lets the check begin.
  for (let round = 0; round < 5; round++) {
    alone.push(...(await drag()));
    await page.waitForTimeout(1200);
    await page.getByText('Not checked yet').waitFor();
    afterPause.push(...(await drag()));
  }
  report('Duty slider to redrawn Bode plot, with no check running', alone, 50);
  report('The same, with a check running as the drag begins', afterPause, 50);
});

test('slider to the redrawn example, which opens verified', async ({ desktop }) => {
  const page = await desktop.launch();
  await page.locator('[data-example="biolek-boost"]').click();
  await page.locator(PLOT).waitFor();
  const times = await page.getByRole('slider', { name: 'VCTL' }).evaluate(dragSlider, MOVES);
  report('Duty slider to redrawn start-up of the example', times, 50);
});
