import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { build } from '../../../electron/launch/build.ts';
import { solverHash } from '../../../electron/launch/solver-hash.ts';
import { root } from '../../../electron/launch/stamps.js';

test('the solver’s version follows any of its sources, and not their line endings', () => {
  const folder = mkdtempSync(join(tmpdir(), 'voltsec-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  mkdirSync(join(folder, 'numeric'));
  const hashWith = (source) => {
    writeFileSync(join(folder, 'numeric', 'newton.ts'), source);
    return solverHash(folder);
  };
  expect(hashWith('const TOLERANCE = 1e-7;\r\n')).toBe(hashWith('const TOLERANCE = 1e-7;\n'));
  expect(hashWith('const TOLERANCE = 1e-8;\n')).not.toBe(hashWith('const TOLERANCE = 1e-7;\n'));
});

// If they differed, the window would take each result of the solver process for stale.
test.each(['node', 'renderer'])('the build for %s carries that version', async (target) => {
  await build(target);
  const folder = join(root, 'dist', target);
  const scripts = readdirSync(folder, { recursive: true }).filter((name) => /\.c?js$/.test(name));
  const version = solverHash();
  expect(scripts.some((name) => readFileSync(join(folder, name), 'utf8').includes(version))).toBe(true);
});
