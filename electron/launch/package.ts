import { execFileSync } from 'node:child_process';
import { build } from './build.ts';
import { runTool } from './processes.ts';
import { findElectron } from './system.ts';

/** With ELECTRON_OVERRIDE_DIST_PATH, that Electron is packaged instead of one that has to be downloaded. */
function runtimeOptions(): string[] {
  const folder = process.env.ELECTRON_OVERRIDE_DIST_PATH;
  const binary = folder && findElectron();
  if (!binary) return [];
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: '1' };
  const version = execFileSync(binary, ['--print', 'process.versions.electron'], { env, encoding: 'utf8' }).trim();
  return [`-c.electronDist=${folder}`, `-c.electronVersion=${version}`];
}

/** `npm run package`: the arguments are electron-builder's, such as `--dir` or `--win`. */
export async function packageApp(args: readonly string[]): Promise<number> {
  await build('node', 'renderer');
  return runTool('electron-builder', ['--publish=never', ...runtimeOptions(), ...args]);
}
