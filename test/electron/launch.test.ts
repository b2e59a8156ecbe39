import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import { root } from '../../electron/launch/stamps.js';
import { findElectron } from '../../electron/launch/system.ts';
import { scratchFolder } from './helpers.ts';

const readJson = (name: string) => JSON.parse(readFileSync(join(root, name), 'utf8'));

it('no package makes npm call node-gyp, which needs Python', () => {
  const native = Object.entries(readJson('package-lock.json').packages).filter(([folder]) =>
    existsSync(join(root, folder, 'binding.gyp')),
  );
  expect(native.length).toBeGreaterThan(0);
  for (const [folder, { gypfile }] of native) {
    expect(gypfile, `npm has dropped "gypfile": false from ${folder} in package-lock.json: put it back`).toBe(false);
    expect(readJson('package.json').allowScripts[folder.split('node_modules/').at(-1)]).toBe(false);
  }
});

it.each(['electron', 'electron.exe', 'Electron.app/Contents/MacOS/Electron'])(
  'finds %s in the folder that stands in for the download',
  (name) => {
    const folder = scratchFolder();
    expect(findElectron(folder)).toBeUndefined();
    const binary = join(folder, name);
    mkdirSync(dirname(binary), { recursive: true });
    writeFileSync(binary, '');
    expect(findElectron(folder)).toBe(binary);
  },
);
