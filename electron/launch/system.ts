import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { findProgram } from './processes.ts';
import { root } from './stamps.js';

// What the app and its tests need from the machine.

export const isRoot = process.getuid?.() === 0;

export const hasDisplay = (): boolean =>
  process.platform !== 'linux' || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY);

const BROWSER_PLACES = [
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  '/Applications/Chromium.app/Contents/MacOS/Chromium',
  'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe',
  'C:\\Program Files (x86)\\Microsoft\\Edge\\Application\\msedge.exe',
];

export const findChromium = (): string | undefined =>
  findProgram('chromium', 'chromium-browser', 'google-chrome') ?? BROWSER_PLACES.find(existsSync);

/** Where the binary lies in an unpacked Electron, on Linux, Windows and macOS. */
const ELECTRON_BINARIES = ['electron', 'electron.exe', 'Electron.app/Contents/MacOS/Electron'];

/** The `electron` package downloads its binary when first asked for it, which can fail or hang. */
export function findElectron(folder = process.env.ELECTRON_OVERRIDE_DIST_PATH): string | undefined {
  if (folder) return ELECTRON_BINARIES.map((binary) => resolve(folder, binary)).find(existsSync);
  const { status } = spawnSync(process.execPath, ['--eval', 'require("electron")'], {
    cwd: root,
    stdio: ['ignore', 2, 'ignore'],
    timeout: 300_000,
  });
  const binary: string | undefined = status === 0 ? createRequire(import.meta.url)('electron') : undefined;
  return binary && existsSync(binary) ? binary : undefined;
}
