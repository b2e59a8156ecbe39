import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './stamps.js';

/** The version of the solver in a result's fingerprint. It is the same on every system, whatever its line endings. */
export function solverHash(folder = join(root, 'solver')): string {
  const paths = readdirSync(folder, { recursive: true, encoding: 'utf8' }).map((path) => path.replaceAll('\\', '/'));
  const hash = createHash('sha256');
  for (const path of paths.filter((each) => each.endsWith('.ts')).sort()) {
    hash.update(readFileSync(join(folder, path), 'utf8').replaceAll('\r\n', '\n'));
  }
  return hash.digest('hex');
}
