import { execSync } from 'node:child_process';
import { existsSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { scratchFolder } from '../electron/helpers.ts';

const onSystem = (name: string) =>
  process.env.PATH.split(delimiter)
    .filter((folder) => !folder.includes('node_modules'))
    .map((folder) => join(folder, name))
    .find(existsSync);

/** The environment of a POSIX machine with the system's Node, that major version of npm, a shell, and `tools`. */
export function bareMachine(npm: number, tools: string[] = []) {
  const folder = scratchFolder();
  const bin = join(folder, 'bin');
  mkdirSync(bin);
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(npm_(?!config_(registry|cache))|PYTHON|NODE_GYP|ELECTRON_|(WAYLAND_)?DISPLAY$)/.test(name),
  );
  const env = { ...Object.fromEntries(inherited), VOLTSEC_USER_DATA: join(folder, 'user data') };
  writeFileSync(join(folder, 'package.json'), '{}');
  execSync(`npm install --prefer-offline --no-audit npm@${npm}`, { cwd: folder, env });
  symlinkSync(join(folder, 'node_modules', 'npm', 'bin', 'npm-cli.js'), join(bin, 'npm'));
  for (const name of ['node', 'sh', ...tools]) symlinkSync(onSystem(name), join(bin, name));
  return { ...env, PATH: bin };
}
