import { execFileSync } from 'node:child_process';
import { rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../../electron/launch/stamps.js';
import { CLI, desktopEnvironment, expect, SANDBOX_FLAGS, test } from '../e2e/fixture.ts';
import { DIVIDER, labelled, readout } from '../e2e/workbench.ts';

// Times run from the start of the main process to a frame in the window.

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

const EMPTY_APP = `const { app, BrowserWindow } = require('electron');
app.on('ready', () => new BrowserWindow({ width: 1440, height: 900 }).loadURL('data:text/html,<title>empty</title>'));`;

test('launch to an example with its plots', ({ runtime, folder }) => {
  const empty = join(folder, 'empty.cjs');
  writeFileSync(empty, EMPTY_APP);
  const launch = (app, stay = 0) => {
    const words = [...SANDBOX_FLAGS, '-r', join(import.meta.dirname, 'launch-probe.cjs'), app];
    const env = { ...desktopEnvironment(runtime, folder), NODE_EXTRA_CA_CERTS: undefined, STAY_MS: String(stay) };
    const started = Date.now();
    return Number(execFileSync(runtime.binary, words, { env, stdio: ['ignore', 'pipe', 'ignore'] })) - started;
  };
  const rounds = Array.from({ length: 5 }, () => {
    rmSync(join(folder, 'user data'), { recursive: true, force: true });
    // The first stays until its results are stored.
    return [launch(empty), launch(root, 2500), launch(root)];
  });
  const [bare, first, again] = [0, 1, 2].map((k) => rounds.map((times) => times[k]).sort((a, b) => a - b)[2]);
  const beside = (time) => `median ${time} ms, ${(time / bare).toFixed(1)} times an empty window’s ${bare} ms`;
  console.log(`First launch, a click on the first example, and its plot: ${beside(first)} (bar: 2000 ms)`);
  console.log(`Launch to the last project and its stored plot: ${beside(again)} (bar: 2000 ms)`);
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
    const rounds = Array.from({ length: 15 }, () => {
      const start = performance.now();
      execFileSync(process.execPath, words, options);
      return performance.now() - start;
    });
    return Math.round(Math.min(...rounds));
  };
  const [bare, op, all] = [fastest('--eval', '0'), fastest(CLI, 'run', 'op.cir'), fastest(CLI, 'run', 'all.cir')];
  console.log(`Node ${process.version} alone: ${bare} ms; operating point: ${op} ms; with AC and transient: ${all} ms`);
});
