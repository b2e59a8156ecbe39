import { fork } from 'node:child_process';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

/** The Node that npm installs with Voltsec, as an optional dependency. */
function findNewerNode() {
  try {
    const folder = dirname(createRequire(import.meta.url).resolve('node/package.json'));
    return ['node', 'node.exe'].map((name) => join(folder, 'bin', name)).find(existsSync);
  } catch {
    return undefined;
  }
}

/**
 * Starts this command again on a newer Node, and ends when that does.
 * @param {string} need What takes which Node, for the message if there is none.
 * @returns {Promise<never>}
 */
export function relaunchOnNewerNode(need) {
  const execPath = findNewerNode();
  if (!execPath || execPath === process.execPath) {
    console.error(`${need}, and this is ${process.version}. Update Node, or let npm run the install script of "node".`);
    process.exit(1);
  }
  const child = fork(process.argv[1], process.argv.slice(2), {
    execPath,
    env: { ...process.env, VOLTSEC_RELAUNCHED: '1' },
  });
  for (const signal of /** @type {const} */ (['SIGINT', 'SIGTERM', 'SIGHUP']))
    process.on(signal, () => child.kill(signal));
  return new Promise(() => child.on('exit', (status) => process.exit(status ?? 1)));
}

/** In a command that was started again: should the first be killed outright, this one must not linger. */
export function exitWithParent() {
  if (!process.env.VOLTSEC_RELAUNCHED) return;
  delete process.env.VOLTSEC_RELAUNCHED;
  process.on('disconnect', () => process.kill(process.pid, 'SIGTERM'));
  process.channel?.unref();
}
