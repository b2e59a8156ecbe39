import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { expect, it } from 'vitest';
import { root } from '../../electron/launch/stamps.js';
import { scratchFolder } from '../electron/helpers.ts';
import { bareMachine } from './bare-machine.ts';

it.each([10, 11])('the first npm start in a clone needs only Node, a shell and npm %i', async (npm) => {
  const cwd = scratchFolder();
  execFileSync('git', ['clone', '--quiet', root, cwd]);
  const options = { cwd, env: bareMachine(npm) };
  // With no display it serves the app, and opening a design makes a project of it, which takes SQLite.
  const start = spawn('npm', ['start', '--silent', 'assets/examples/buck.json'], {
    ...options,
    detached: true,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const closed = once(start, 'close');
  let page = '';
  for await (const line of createInterface(start.stdout)) {
    if (!line.startsWith('http://127.0.0.1')) continue;
    page = await (await fetch(line)).text();
    process.kill(-start.pid);
  }
  await closed;
  expect(page).toContain('<title>Voltsec</title>');
});
