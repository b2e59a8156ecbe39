import { copyFileSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { describe, expect, it, onTestFinished } from 'vitest';
import { ProjectFile } from '../../../electron/storage/project-file.ts';
import { HISTORY } from '../../../electron/storage/runs.ts';
import { recordOf, resultOf, scratchFolder, titled } from '../helpers.ts';

function open(path: string) {
  const file = ProjectFile.open(path);
  onTestFinished(() => file.close());
  return file;
}

function fresh(names = ['base']) {
  const folder = scratchFolder();
  const path = join(folder, 'a project.voltsec');
  ProjectFile.create(
    path,
    names.map((name) => ({ id: name, name, design: titled(name) })),
  ).close();
  return { folder, path, file: open(path) };
}

const namesIn = (file: ProjectFile) => file.contents().variants.map(({ name }) => name);
const titlesIn = (file: ProjectFile) => file.contents().variants.map(({ design }) => design.title);
const ramp = (length: number, offset = 0) => new Float64Array(length).map((_, k) => k / 3 + offset);

describe('designs', () => {
  it('are in one file that can be copied, even while it is open', () => {
    const { folder, path, file } = fresh();
    file.saveDesign('base', titled('edited'), 0);
    expect(readdirSync(folder)).toEqual(['a project.voltsec']);
    copyFileSync(path, join(folder, 'copy'));
    expect(titlesIn(open(join(folder, 'copy')))).toEqual(['edited']);
  });

  it('keep the parts and fields that this version does not know', () => {
    const { path, file } = fresh();
    const part = {
      id: 'p',
      type: 'flux-pump',
      name: 'U1',
      x: 0,
      y: 0,
      turns: 0,
      mirrored: false,
      values: {},
      gauss: 3,
    };
    const design = { ...titled(''), parts: [part], layers: ['top'] };
    file.saveDesign('base', design, 0);
    expect(open(path).contents().variants[0].design).toEqual(design);
  });

  it('are not overwritten by a window that has not seen the last change', () => {
    const { path, file } = fresh();
    const other = open(path);
    file.saveDesign('base', titled('first'), 0);
    expect([file.hasChangedElsewhere(), other.hasChangedElsewhere(), other.hasChangedElsewhere()]).toEqual([
      false,
      true,
      false,
    ]);
    expect(() => other.saveDesign('base', titled('second'), 0)).toThrow(expect.objectContaining({ code: 'conflict' }));
    expect(titlesIn(other)).toEqual(['first']);
  });

  it('are not changed by opening and closing', () => {
    const { path } = fresh();
    const before = readFileSync(path);
    ProjectFile.open(path).close();
    expect(readFileSync(path).equals(before)).toBe(true);
  });
});

describe('variants', () => {
  it('have names that differ, whatever the case', () => {
    const { file } = fresh(['base', 'low ESR']);
    expect(() => file.addVariant({ name: ' LOW esr', design: titled('') })).toThrow('already a variant named');
    expect(() => file.updateVariant('base', { name: 'Low ESR' })).toThrow('already a variant named');
    expect(() => file.updateVariant('base', { name: ' ' })).toThrow('needs a name');
    file.updateVariant('base', { name: 'Base' });
    expect(namesIn(file)).toEqual(['Base', 'low ESR']);
  });

  it('come back from removal in their place, with their runs', async () => {
    const { file } = fresh(['a', 'b', 'c']);
    await file.storeRun(recordOf('a'), titled('a'), resultOf(ramp(3)));
    file.removeVariant('a');
    expect(file.contents()).toMatchObject({ activeVariantId: 'b', baselineVariantId: 'b', runs: [] });
    file.addVariant({ name: 'a', design: titled('') });
    file.restoreVariant('a');
    expect(namesIn(file)).toEqual(['a 2', 'b', 'c', 'a']);
    expect(new Set(file.contents().variants.map(({ colour }) => colour)).size).toBe(4);
    expect(file.contents().runs).toHaveLength(1);
  });

  it('give their space back once removed and closed', async () => {
    const { path, file } = fresh(['a', 'b']);
    const size = statSync(path).size;
    await file.storeRun(recordOf('b'), titled(''), resultOf(ramp(100_000)));
    file.removeVariant('b');
    expect(() => file.removeVariant('a')).toThrow('last variant');
    file.close();
    expect(statSync(path).size).toBe(size);
  });
});

describe('runs', () => {
  it('come back bit for bit, with their design, whatever their length', async () => {
    const { file } = fresh();
    for (const lengths of [[], [0, 1], [2 ** 19], [700_001, 0, 5, 400_000]]) {
      const columns = lengths.map((length, k) => ramp(length, k));
      const id = await file.storeRun(recordOf('base'), titled('then'), resultOf(...columns));
      const { signals } = (await file.loadResult(id)).runs[0];
      expect(signals.map(({ values }) => values.length)).toEqual(lengths);
      expect(signals.every(({ values }, k) => Buffer.from(values.buffer).equals(Buffer.from(columns[k].buffer)))).toBe(
        true,
      );
      expect(file.loadRunDesign(id).title).toBe('then');
    }
  });

  it('let an edit through while a long one is written, and stay unseen until whole', async () => {
    const { file } = fresh();
    const storing = file.storeRun(recordOf('base'), titled(''), resultOf(ramp(1_200_000)));
    expect(file.saveDesign('base', titled('meanwhile'), 0)).toBe(1);
    expect(file.contents().runs).toEqual([]);
    expect(await storing).toBe(file.contents().runs[0].id);
  });

  it('have a bounded history that keeps the newest of every analysis', async () => {
    const file = ProjectFile.inMemory([{ id: 'base', name: 'base', design: titled('') }]);
    const store = (fields: object) => file.storeRun(recordOf('base', fields), titled(''), resultOf(ramp(2)));
    await store({ analysisId: 'ac' });
    for (let k = 0; k < 50; k++) await store({ fingerprint: `f${k}` });
    await store({ fingerprint: 'f48' });
    const { runs } = file.contents();
    expect(runs).toHaveLength(HISTORY.earlierRuns + 2);
    expect(runs.slice(0, 3).map(({ fingerprint }) => fingerprint)).toEqual(['f48', 'f49', 'f47']);
    expect(runs.at(-1)?.analysisId).toBe('ac');
  });

  it("of one variant never push out another's", async () => {
    const { file } = fresh(['a', 'b']);
    for (const id of ['a', 'b']) await file.storeRun(recordOf(id), titled(id), resultOf(ramp(2)));
    expect(file.contents().runs.map(({ variantId }) => variantId)).toEqual(['b', 'a']);
  });

  it('are refused if a single bit of a waveform has changed on the disk', async () => {
    const { path, file } = fresh();
    const id = await file.storeRun(recordOf('base'), titled(''), resultOf(Float64Array.of(70.642)));
    const bytes = readFileSync(path);
    bytes[bytes.indexOf(Buffer.from(Float64Array.of(70.642).buffer)) + 6] ^= 1;
    writeFileSync(path, bytes);
    await expect(open(path).loadResult(id)).rejects.toThrow('is damaged');
  });
});

describe('a copy', () => {
  it('holds the runs and the edits that the original refused, and replaces what was there', async () => {
    const { folder, file } = fresh(['a', 'b']);
    await file.storeRun(recordOf('a'), titled(''), resultOf(ramp(3)));
    file.removeVariant('b');
    const path = join(folder, 'copy.voltsec');
    writeFileSync(path, 'an older file');
    await file.copyTo(path, { a: titled('mine'), b: titled('removed elsewhere'), c: titled('purged elsewhere') });
    expect(titlesIn(open(path))).toEqual(['mine', 'removed elsewhere', 'purged elsewhere']);
    expect(open(path).contents().runs).toHaveLength(1);
    expect(titlesIn(file)).toEqual(['a']);
    expect(readdirSync(folder).sort()).toEqual(['a project.voltsec', 'copy.voltsec']);
  });

  it('is not rolled back by the journal that a crash left beside an earlier file of its name', async () => {
    const earlier = fresh(['earlier']);
    const path = join(earlier.folder, 'copy.voltsec');
    // With a tiny cache, SQLite syncs the journal before the commit, which makes it one to play back.
    const writer = new Sqlite(earlier.path).exec('PRAGMA cache_size = 1; BEGIN');
    writer.exec('UPDATE variant SET colour = 9; UPDATE variant SET note = hex(zeroblob(1000000))');
    copyFileSync(`${earlier.path}-journal`, `${path}-journal`);
    writer.close();
    await fresh(['later']).file.copyTo(path);
    expect(namesIn(open(path))).toEqual(['later']);
  });

  it('says why it cannot be written', async () => {
    const { folder, file } = fresh();
    await expect(file.copyTo(join(folder, 'absent', 'x.voltsec'))).rejects.toThrow(
      'x.voltsec cannot be saved: there is no such',
    );
  });

  it.skipIf(process.platform === 'win32')('rescues a project whose file was deleted', async () => {
    const { folder, path, file } = fresh();
    rmSync(path);
    expect(() => file.saveDesign('base', titled('late'), 0)).toThrow('moved, replaced or deleted');
    await file.copyTo(join(folder, 'rescued'), { base: titled('late') });
    expect(titlesIn(open(join(folder, 'rescued')))).toEqual(['late']);
  });

  it('rescues the designs of a project whose file was overwritten with rubbish', async () => {
    const { folder, path, file } = fresh(['a', 'b']);
    file.saveDesign('a', titled('saved'), 0);
    writeFileSync(path, Buffer.alloc(50_000, 7));
    await file.copyTo(join(folder, 'rescued'), { b: titled('unsaved') });
    expect(titlesIn(open(join(folder, 'rescued')))).toEqual(['saved', 'unsaved']);
  });
});

it('a stored run keeps its smooth axis, and the model that its warning offers', async () => {
  const { file } = fresh();
  const axis = { name: 'time', unit: 's', values: ramp(3), smooth: true };
  const result = {
    runs: [{ analysis: 'tran', analysisId: 'a', axis, signals: [] }],
    diagnostics: [{ severity: 'warning', message: 'This is only its DC point.', offer: 'switched' }],
  };
  expect(await file.loadResult(await file.storeRun(recordOf('base'), titled(''), result))).toEqual(result);
});
