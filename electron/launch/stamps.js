import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('../..', import.meta.url));

/** The folders that each folder of dist is built from. */
const SOURCES = {
  node: ['electron', 'solver', 'renderer'],
  renderer: ['electron', 'solver', 'renderer'],
  library: ['electron/launch', 'solver'],
};

/** @typedef {keyof typeof SOURCES} Target */

/**
 * @param {string} path
 * @returns {string[]}
 */
function describe(path) {
  const stats = statSync(join(root, path));
  if (!stats.isDirectory()) return [`${path} ${stats.size} ${stats.mtimeMs}`];
  return readdirSync(join(root, path)).flatMap((name) => describe(`${path}/${name}`));
}

/**
 * A text that changes whenever a source of the target does.
 * @param {Target} target
 */
export const stampOf = (target) =>
  [...SOURCES[target], 'package.json', 'package-lock.json'].flatMap(describe).join('\n');

/** @param {Target} target */
export const stampFile = (target) => join(root, 'dist', `${target}.stamp`);

/** @param {Target} target */
export const isBuilt = (target) =>
  existsSync(join(root, 'dist', target)) &&
  existsSync(stampFile(target)) &&
  readFileSync(stampFile(target), 'utf8') === stampOf(target);
