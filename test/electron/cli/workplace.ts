import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../../../electron/launch/stamps.js';
import { DIVIDER, scratchFolder } from '../helpers.ts';

export const CLI = join(root, 'dist', 'node', 'voltsec.cjs');

/** A folder with the files in it, and `voltsec` as run there. */
export function workplace(files: Record<string, string | Uint8Array> = { 'my deck.cir': DIVIDER }) {
  const cwd = scratchFolder();
  for (const [name, contents] of Object.entries(files)) writeFileSync(join(cwd, name), contents);
  const env = { ...process.env, VOLTSEC_USER_DATA: join(cwd, 'user data') };
  const voltsec = (...words: string[]) =>
    spawnSync(process.execPath, [CLI, ...words], { cwd, env, encoding: 'utf8', maxBuffer: 2 ** 28 });
  const runs = (...words: string[]) => JSON.parse(voltsec('run', ...words, '--json').stdout).runs;
  return { cwd, env, voltsec, runs, output: (...words: string[]) => runs(...words)[0].signals['v(out)'][0] };
}
