import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { describe, expect, it, onTestFinished } from 'vitest';
import { ProjectFile } from '../../../electron/storage/project-file.ts';
import { MOST_KEPT_BYTES } from '../../../solver/studies/kept.ts';
import { measurePoints } from '../../../solver/studies/points.ts';
import { runStudy } from '../../../solver/studies/study.ts';
import { measurement } from '../../solver/compare/designs.ts';
import { DIVIDER, deckOf, recordOf, resultOf, scratchFolder } from '../helpers.ts';

const listOf = (target: string, values: string) => ({ target, range: { scale: 'list', values } });
const STUDIES = [
  // A negative capacitance fails, which gives remarks and values that are NaN.
  { kind: 'sweep', sweeps: [listOf('C1', '1u -1u'), listOf('R2', '1k 2k')] },
  { kind: 'monte-carlo', runs: 20, seed: 1 },
  { kind: 'corners' },
  { kind: 'sensitivity' },
].map((study) => ({ ...study, id: study.kind, name: study.kind }));
const [SWEEP, MONTE_CARLO] = STUDIES;
const DESIGN = {
  ...deckOf(`${DIVIDER}.TRAN 10u 1m UIC\n`),
  studies: STUDIES,
  tolerances: ['R1', 'R2'].map((target) => ({ target, percent: 5, distribution: 'uniform' })),
  measurements: [
    measurement('Tap', 'v(out)', { min: '7.4' }),
    measurement('End', 'v(out)', { analysisId: 'tran', statistic: 'final' }),
  ],
};

const ran = async (study, inputs = 'inputs') => ({
  result: await runStudy(DESIGN, study, async (requests) => requests.map((request) => measurePoints(request))),
  inputs,
  seconds: 0.25,
});

function open(path: string) {
  const file = ProjectFile.open(path);
  onTestFinished(() => file.close());
  return file;
}

function fresh() {
  const path = join(scratchFolder(), 'studied.voltsec');
  const seeds = ['a', 'b'].map((name) => ({ id: name, name, design: DESIGN }));
  ProjectFile.create(path, seeds).close();
  return { path, file: open(path) };
}

function storedRuns(path: string) {
  const database = new Sqlite(path, { readonly: true });
  const runs = database.prepare("SELECT variant_id || ' ' || analysis_id FROM run ORDER BY id").pluck().all();
  database.close();
  return runs;
}

describe("a study's result", () => {
  it.each(STUDIES)('comes back whole, for its variant alone and from a copy too: $kind', async (study) => {
    const { path, file } = fresh();
    const kept = await ran(study);
    await file.storeStudy('a', kept);
    await file.copyTo(`${path} copy`);
    for (const reopened of [open(path), open(`${path} copy`)]) {
      expect(await reopened.loadStudy('a', study.id)).toEqual(kept);
      expect(await reopened.loadStudy('b', study.id)).toBeUndefined();
      expect(reopened.contents().runs).toEqual([]);
    }
  });

  it('replaces the earlier one, and outlasts any number of runs', async () => {
    const { path, file } = fresh();
    for (const inputs of ['first', 'second']) await file.storeStudy('a', await ran(SWEEP, inputs));
    expect(storedRuns(path)).toEqual(['a sweep']);
    for (let k = 0; k < 25; k++)
      await file.storeRun(recordOf('a', { analysisId: 'sweep', fingerprint: `f${k}` }), DESIGN, resultOf());
    expect((await file.loadStudy('a', 'sweep')).inputs).toBe('second');
  });

  it('goes with its study or its variant, once the removal can no longer be undone', async () => {
    const { path, file } = fresh();
    for (const id of ['a', 'b']) for (const study of [SWEEP, MONTE_CARLO]) await file.storeStudy(id, await ran(study));
    file.saveDesign('a', { ...DESIGN, studies: [SWEEP] }, 0);
    file.removeVariant('b');
    expect(storedRuns(path)).toHaveLength(4);
    file.close();
    expect(storedRuns(path)).toEqual(['a sweep']);
  });

  it('is refused if it is too large, and the earlier one stays', async () => {
    const { path, file } = fresh();
    const kept = await ran(MONTE_CARLO);
    await file.storeStudy('a', kept);
    const size = statSync(path).size;
    const result = { ...kept.result, points: new Float64Array(MOST_KEPT_BYTES / 8) };
    await expect(file.storeStudy('a', { ...kept, result })).rejects.toThrow('It has 65 MB, and a project keeps 64 MB');
    expect([statSync(path).size, await file.loadStudy('a', MONTE_CARLO.id)]).toEqual([size, kept]);
  });

  it.each([
    ['a number', ({ columns }) => Buffer.from(columns[0].values.slice(3, 4).buffer)],
    ['a limit', () => '"min":7.4'],
  ])('is not given if a bit of %s has changed on the disk', async (_, bytesOf) => {
    const { path, file } = fresh();
    const kept = await ran(MONTE_CARLO);
    await file.storeStudy('a', kept);
    const [bytes, sought] = [readFileSync(path), bytesOf(kept.result)];
    bytes[bytes.indexOf(sought) + sought.length - 1] ^= 1;
    writeFileSync(path, bytes);
    await expect(open(path).loadStudy('a', MONTE_CARLO.id)).rejects.toThrow(/is damaged.*Run the study again/);
  });

  it.each([{ count: 21 }, { columns: [] }, { remarks: [{ point: 20, failed: true, message: '' }] }, { axes: 3 }])(
    'is not given if its checksum holds but its parts do not fit: %j',
    async (change) => {
      const { file } = fresh();
      const kept = await ran(MONTE_CARLO);
      const record = recordOf('a', { mode: 'study', analysisId: MONTE_CARLO.id });
      await file.storeRun(record, DESIGN, { ...kept, result: { ...kept.result, ...change } });
      await expect(file.loadStudy('a', MONTE_CARLO.id)).rejects.toThrow('is damaged');
    },
  );
});
