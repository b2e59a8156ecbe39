// What every npm script runs: `launch.js COMMAND [ARGUMENT...]`. It has to work in a fresh clone on Node 20, so this
// file and those it imports are plain JavaScript that needs no package.
import { spawnSync } from 'node:child_process';
import { existsSync, lstatSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { exitWithParent, relaunchOnNewerNode } from './newer-node.js';
import { isBuilt, root } from './stamps.js';

const [command, ...args] = process.argv.slice(2);
const modules = join(root, 'node_modules');
const require = createRequire(import.meta.url);

/** @param {string} file */
const textOf = (file) => (existsSync(file) ? readFileSync(file, 'utf8') : undefined);

function installIfNeeded() {
  // A linked folder belongs to another checkout.
  if (lstatSync(modules, { throwIfNoEntry: false })?.isSymbolicLink()) return;
  const lock = readFileSync(join(root, 'package-lock.json'), 'utf8');
  const installedLock = join(modules, '.voltsec-lock.json');
  if (textOf(installedLock) === lock) return;

  // npm runs `prepare` after it has installed, but also to pack a fresh clone.
  if (command !== 'prepare' || !existsSync(join(modules, 'vite'))) {
    console.error('Installing the packages that Voltsec needs…');
    const npm =
      'npm ci --include=dev --include=optional --no-global --no-dry-run --no-audit --no-fund --loglevel=error';
    const { status } = spawnSync(npm, { cwd: root, shell: true, stdio: ['ignore', 2, 2] });
    if (status !== 0) process.exit(1);
  }
  writeFileSync(installedLock, lock);
}

exitWithParent();
installIfNeeded();

const isReadyToRun = command === 'voltsec' && isBuilt('node') && (args[0] !== 'serve' || isBuilt('renderer'));
if (!isReadyToRun) {
  if (!process.features.typescript) await relaunchOnNewerNode('Building Voltsec takes Node 22.18 or newer');
  const { runScript } = await import('./scripts.ts');
  process.exitCode = await runScript(command, args);
}

if (command === 'voltsec' && !process.exitCode) {
  const cli = join(root, 'dist', 'node', 'voltsec.cjs');
  // npm moves to the package's folder, but the user's paths start where the user is.
  if (process.env.npm_lifecycle_event === 'voltsec') process.chdir(process.env.INIT_CWD ?? '.');
  process.argv = [process.execPath, cli, ...args];
  require(cli);
}
