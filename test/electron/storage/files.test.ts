import { fstatSync, lstatSync, readFileSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { writeAtomically } from '../../../electron/storage/files.ts';
import { ProjectFile } from '../../../electron/storage/project-file.ts';
import { scratchFolder, titled } from '../helpers.ts';

const steps = vi.hoisted(() => []);
vi.mock('node:fs', async (original) => {
  const fs = await original();
  return {
    ...fs,
    fsyncSync(descriptor) {
      steps.push(fstatSync(descriptor).isDirectory() ? 'sync folder' : 'sync file');
      fs.fsyncSync(descriptor);
    },
    renameSync(from, to) {
      steps.push('rename');
      fs.renameSync(from, to);
    },
  };
});

describe.skipIf(process.platform === 'win32')('a file that is put in place', () => {
  it('is synced before the rename, and its folder after', async () => {
    const folder = scratchFolder();
    steps.length = 0;
    const file = ProjectFile.create(join(folder, 'a.voltsec'), [{ name: 'base', design: titled('') }]);
    expect(steps.splice(0)).toEqual(['sync file', 'rename', 'sync folder']);
    // SQLite syncs the copy itself.
    await file.copyTo(join(folder, 'b.voltsec'));
    expect(steps).toEqual(['rename', 'sync folder']);
    file.close();
  });

  it('keeps the permissions of the one that it replaces, and a link to it', () => {
    const [path, link] = ['private.csv', 'link.csv'].map((name) => join(scratchFolder(), name));
    writeFileSync(path, 'old', { mode: 0o600 });
    symlinkSync(path, link);
    writeAtomically(link, 'new');
    expect([readFileSync(path, 'utf8'), statSync(path).mode & 0o777]).toEqual(['new', 0o600]);
    expect(lstatSync(link).isSymbolicLink()).toBe(true);
  });
});
