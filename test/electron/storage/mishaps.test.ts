import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import Sqlite from 'better-sqlite3';
import { build } from 'vite';
import { expect, it } from 'vitest';
import { ProjectFile } from '../../../electron/storage/project-file.ts';
import { seeded } from '../../support/random.ts';
import { scratchFolder, titled } from '../helpers.ts';

const WRITER = join(import.meta.dirname, 'writer.ts');
const NOBODY = 65534;

function freshProject() {
  const folder = scratchFolder();
  const path = join(folder, 'work.voltsec');
  ProjectFile.create(path, [{ name: 'base', design: titled('0 ') }]).close();
  return { folder, path };
}

const lastRevision = (output: string) => Number(output.trim().split('\n').at(-1));

/** The writer may have finished one more edit than it had time to acknowledge. */
async function expectSound(path: string, acknowledged: number) {
  const file = ProjectFile.open(path);
  const { variants, runs } = file.contents();
  const [{ revision, design }] = variants;
  expect([acknowledged, acknowledged + 1]).toContain(revision);
  expect(new Set(design.title.trim().split(' '))).toEqual(new Set([`${revision}`]));
  for (const { id, milliseconds } of runs) {
    expect((await file.loadResult(id)).runs[0].signals[0].values.at(-1)).toBe(milliseconds);
  }
  file.close();
  const database = new Sqlite(path);
  expect(database.pragma('integrity_check', { simple: true })).toBe('ok');
  expect(database.pragma('foreign_key_check')).toEqual([]);
  database.close();
}

/** As one file, the writer starts in a third of the time. */
async function bundledWriter() {
  const outDir = join(import.meta.dirname, '..', '..', '..', 'dist', 'test');
  const rolldownOptions = { external: ['better-sqlite3'] };
  await build({
    configFile: false,
    logLevel: 'error',
    ssr: { noExternal: true },
    build: { ssr: WRITER, outDir, rolldownOptions },
  });
  return join(outDir, 'writer.js');
}

/** Gives how many of the kills came in the middle of a write. */
async function killRepeatedly(writer: string, seed: number, kills: number) {
  const { path } = freshProject();
  const random = seeded(seed).next;
  let killsInMidWrite = 0;
  for (let kill = 0; kill < kills; kill++) {
    const child = spawn(process.execPath, [writer, path], { env: {}, stdio: ['ignore', 'pipe', 'inherit'] });
    let output = '';
    child.stdout.on('data', (text) => (output += text));
    await once(child.stdout, 'data');
    await sleep(25 * random());
    child.kill('SIGKILL');
    await once(child, 'close');
    if (existsSync(`${path}-journal`)) killsInMidWrite++;
    await expectSound(path, lastRevision(output));
  }
  return killsInMidWrite;
}

it('holds every acknowledged edit after a kill at each of 100 seeded moments', { timeout: 300_000 }, async () => {
  const writer = await bundledWriter();
  const [first, second] = await Promise.all([2024, 777].map((seed) => killRepeatedly(writer, seed, 50)));
  expect(first + second).toBeGreaterThan(10);
});

it.skipIf(process.platform === 'win32')('says when the disk is full, and keeps what was saved', async () => {
  const { path } = freshProject();
  const limited = ['-c', 'ulimit -f 2000 && exec "$@"', 'sh', process.execPath, WRITER, path];
  const { stdout, stderr } = spawnSync('sh', limited, { encoding: 'utf8' });
  expect(stderr).toContain('unwritable: work.voltsec cannot be saved: the disk is full');
  await expectSound(path, lastRevision(stdout));
});

it.skipIf(process.platform === 'win32').each([
  ['file', 0o444, 0o777],
  ['folder', 0o666, 0o555],
])('opens a project whose %s is read-only, and says why it cannot be saved', async (_, fileMode, folderMode) => {
  const { folder, path } = freshProject();
  chmodSync(path, fileMode);
  chmodSync(folder, folderMode);
  // Root may write anywhere.
  const user = process.getuid?.() === 0 ? [`${NOBODY}`] : [];
  const { stderr } = spawnSync(process.execPath, [WRITER, path, ...user], { encoding: 'utf8' });
  chmodSync(folder, 0o700);
  expect(stderr).toContain('unwritable: work.voltsec cannot be saved: the file or its folder is read-only.');
  await expectSound(path, 0);
});
