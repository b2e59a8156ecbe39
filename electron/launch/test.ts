import { existsSync } from 'node:fs';
import { build } from './build.ts';
import { findProgram, run, runTool } from './processes.ts';
import { findChromium, findElectron, hasDisplay, isRoot } from './system.ts';

/** By Debian's package names. */
const NEEDS = [
  { name: 'chromium', suite: 'UI tests', isMet: () => Boolean(findChromium()) },
  { name: 'xvfb', suite: 'desktop tests', isMet: () => hasDisplay() || Boolean(findProgram('Xvfb')) },
  { name: 'ngspice', suite: 'comparisons with ngspice', isMet: () => Boolean(findProgram('ngspice')) },
];

const unmet = (): typeof NEEDS => NEEDS.filter((need) => !need.isMet());

async function installSystemPackages(): Promise<void> {
  const names = unmet().map((need) => need.name);
  if (names.length === 0 || !isRoot || !existsSync('/etc/debian_version')) return;
  console.error(`Installing ${names.join(', ')}…`);
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
  await run('apt-get', ['update', '-qq'], { env });
  await run('apt-get', ['install', '-qq', '--yes', '--no-install-recommends', ...names], { env });
}

function skippedSuites(): string[] {
  const installer = process.platform === 'darwin' ? 'brew install' : 'sudo apt-get install';
  const skipped = unmet().map(({ suite, name }) => `${suite}, for want of ${name}: ${installer} ${name}`);
  if (!findElectron()) {
    skipped.push("desktop tests, for want of Electron's binary: set ELECTRON_OVERRIDE_DIST_PATH to a folder with one");
  }
  return skipped;
}

/** `npm test`: every suite that this machine can run. With CI=true, one that it cannot is a failure. */
export async function test(): Promise<number> {
  await installSystemPackages();
  await build('node', 'renderer', 'library');
  const skipped = skippedSuites();
  const unit = await runTool('vitest', ['run']);
  const ui = findChromium() ? await runTool('playwright', ['test']) : 0;
  for (const line of skipped) console.error(`Skipped: ${line}`);
  return unit || ui || (skipped.length > 0 && process.env.CI === 'true' ? 1 : 0);
}
