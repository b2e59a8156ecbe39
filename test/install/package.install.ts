import { execFileSync, execSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, it } from 'vitest';
import { root } from '../../electron/launch/stamps.js';
import { DIVIDER, scratchFolder } from '../electron/helpers.ts';
import { bareMachine } from './bare-machine.ts';

const committed = `git+${pathToFileURL(root)}`;
/** Git's own scripts call the others. */
const GIT = ['git', 'basename', 'sed', 'uname'];

function tarball(folder: string) {
  const printed = execSync(`npm pack --silent --pack-destination "${folder}"`, { cwd: root, encoding: 'utf8' });
  return join(folder, printed.trim());
}

it.each([
  ['tarball', 10, tarball, []],
  ['tarball', 11, tarball, []],
  ['git URL', 10, () => committed, GIT],
  ['git URL', 11, () => committed, GIT],
])('installs from a %s on npm %i, with a working command and a typed library', async (_, npm, source, tools) => {
  const cwd = scratchFolder();
  const options = { cwd, env: bareMachine(npm, tools), encoding: 'utf8' } as const;
  const shell = (command: string) => execSync(command, options);
  const voltsec = (words: string) => shell(`"${join('node_modules', '.bin', 'voltsec')}" ${words}`);
  console.log(`On Node ${shell('node --version')}`);
  writeFileSync(join(cwd, 'package.json'), '{ "type": "module" }');
  shell(`npm install --prefer-offline --no-audit "${source(cwd)}"`);

  const output = (runs) => runs[0].signals['v(out)'][0];
  writeFileSync(join(cwd, 'my deck.cir'), DIVIDER);
  expect(output(JSON.parse(voltsec('run "my deck.cir" --json')).runs)).toBeCloseTo(7.5, 9);
  voltsec('import "my deck.cir" -o p.voltsec');
  voltsec('variant add p.voltsec low --set RLOW=1k');
  const { variants } = JSON.parse(voltsec('compare p.voltsec --json'));
  expect(variants.map(({ runs }) => output(runs))).toEqual([expect.closeTo(7.5, 9), expect.closeTo(5, 9)]);

  const server = spawn(
    'node',
    [join('node_modules', 'voltsec', 'dist', 'node', 'voltsec.cjs'), 'serve', 'p.voltsec'],
    options,
  );
  const [url] = await once(server.stdout, 'data');
  const page = await (await fetch(String(url).trim())).text();
  server.kill('SIGKILL');
  // The streams close only once the server itself has ended, on whichever Node it ran.
  await once(server, 'close');
  expect(page).toContain('<title>Voltsec</title>');

  // The example of the manual is JavaScript and TypeScript alike. Its boost is lossless: 12 V / (1 − d).
  const [, example] = /```js\n(.*?)```/s.exec(readFileSync(join(root, 'docs', 'install.md'), 'utf8'));
  for (const name of ['example.js', 'example.ts']) writeFileSync(join(cwd, name), example);
  const printed = shell('node example.js').trim().split(/\s+/).map(Number);
  expect(printed).toEqual([0.25, 16, 0.5, 24, 0.75, 48].map((value) => expect.closeTo(value, 4)));
  const tsc = join(root, 'node_modules', 'typescript', 'bin', 'tsc');
  execFileSync(process.execPath, [tsc, '--strict', '--noEmit', '--module', 'nodenext', 'example.ts'], options);
});
