import { type SpawnOptions, spawn } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { root } from './stamps.js';

/** Gives the exit status. */
export function run(program: string, args: readonly string[], options: SpawnOptions = {}): Promise<number> {
  return new Promise((resolve) => {
    const child = spawn(program, args, { cwd: root, stdio: 'inherit', ...options });
    const stop = (): boolean => child.kill();
    process.once('SIGTERM', stop);
    child.on('error', (thrown) => console.error(thrown.message));
    child.on('close', (status) => {
      process.off('SIGTERM', stop);
      resolve(status ?? 1);
    });
  });
}

/** Runs an installed package's command on this Node, with no shell between. */
export function runTool(name: string, args: readonly string[]): Promise<number> {
  const folder = join(root, 'node_modules', name);
  const { bin }: { bin: Record<string, string> } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const env = { ...process.env, PATH: [dirname(process.execPath), process.env.PATH].join(delimiter) };
  return run(process.execPath, [join(folder, bin[name] ?? Object.values(bin)[0]), ...args], { env });
}

/** The first of the programs that is on PATH. */
export function findProgram(...names: string[]): string | undefined {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const ending = process.platform === 'win32' ? '.exe' : '';
  return names.flatMap((name) => folders.map((folder) => join(folder, name + ending))).find(existsSync);
}
