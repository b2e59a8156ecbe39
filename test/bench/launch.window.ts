import { execFileSync } from 'node:child_process';
import { statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../../electron/launch/stamps.js';
import { CLI, expect, test } from '../e2e/fixture.ts';
import { DIVIDER, labelled, readout } from '../e2e/workbench.ts';
import { timed } from './harness.ts';

// Times are read in the window, from the moment at which the main process started.

const drawn = (page) =>
  page.waitForFunction(
    () => {
      const canvas = document.querySelector<HTMLCanvasElement>('[aria-label="Results"] canvas');
      return (
        canvas?.width > 0 &&
        canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height).data.some(Boolean) &&
        Date.now()
      );
    },
    undefined,
    { timeout: 240_000, polling: 20 },
  );

async function timeToPlots(desktop, source) {
  const page = await desktop.launch(source);
  const shownAt = await (await drawn(page)).jsonValue();
  return {
    page,
    milliseconds: Math.round(shownAt - (await desktop.electron.evaluate(() => process.getCreationTime()))),
  };
}

test('launch to an example with its plots', async ({ desktop }) => {
  const times = [];
  for (let round = 0; round < 5; round++) {
    times.push((await timeToPlots(desktop, join(root, 'assets', 'examples', 'biolek-boost.json'))).milliseconds);
    await desktop.quit();
  }
  console.log(`Launch to the plots of Biolek's boost, computed anew: ${times.join(', ')} ms`);
});

test('a project with ten million stored points', async ({ desktop, folder }) => {
  const saved = ['v(in)', 'v(out)', 'i(r1)', 'i(c1)'];
  const analyses = [{ id: 'long', kind: 'tran', stop: '20m', maxStep: '10n', fromInitialConditions: true, saved }];
  const view = { analysisId: 'long', plots: { long: { panes: [{ traces: ['v(out)'] }] } } };
  const first = await timeToPlots(desktop, labelled(DIVIDER, { analyses, view }));
  await expect(first.page.getByLabel('Progress of the run')).toHaveCount(0);
  const path = join(folder, 'long.voltsec');
  await desktop.answerDialog(path);
  await desktop.chooseMenuItem('file.save-as');
  await expect(first.page).toHaveTitle('long – Voltsec');
  await desktop.quit();

  const { page, milliseconds } = await timeToPlots(desktop, path);
  await expect(readout(page, 'v(out)')).toBeVisible();
  const longest = await page.evaluate(
    () =>
      new Promise((resolve) => {
        new PerformanceObserver((tasks) =>
          resolve(Math.max(...tasks.getEntries().map(({ duration }) => duration))),
        ).observe({ type: 'longtask', buffered: true });
        setTimeout(resolve, 1000, 0);
      }),
  );
  console.log(
    `Launch to the plot of a ${Math.round(statSync(path).size / 1e6)} MB project: ${milliseconds} ms; longest pause ${longest} ms`,
  );
});

test('voltsec run on a small deck, whole process', ({ folder }) => {
  const boost =
    'boost\nV1 in 0 60\nVD d 0 0.25 AC 1\nL1 in sw 6m\nX1 sw 0 out sw d PWMSW PARAMS: FS=10k RON=1\nC1 out 0 1m\nR1 out 0 60\n.OP\n';
  writeFileSync(join(folder, 'op.cir'), boost);
  writeFileSync(join(folder, 'all.cir'), `${boost}.AC DEC 20 1 100k\n.TRAN 50u 50m UIC\n`);
  // Nothing of the environment, where extra certificates alone can double Node's own start.
  const options = { cwd: folder, env: { XDG_CACHE_HOME: folder } };
  const fastest = (...words) => {
    const rounds = Array.from({ length: 15 }, () => timed(() => execFileSync(process.execPath, words, options)));
    return Math.round(1000 * Math.min(...rounds.map(({ seconds }) => seconds)));
  };
  const [bare, op, all] = [fastest('--eval', '0'), fastest(CLI, 'run', 'op.cir'), fastest(CLI, 'run', 'all.cir')];
  console.log(`Node ${process.version} alone: ${bare} ms; operating point: ${op} ms; with AC and transient: ${all} ms`);
});
