import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { build } from '../../electron/launch/build.ts';
import { Service } from '../../electron/service/service.ts';
import { workplace } from '../electron/cli/workplace.ts';

// The files in saved/ were written by version 0.1.0, and are never made again. Each holds one buck, as a drawing or as a
// deck with nested includes: ideal switches at a duty of 0.5, and 0.5 Ω in series with the load.

const outputOf = (vin: number, rload: number) => expect.closeTo((0.5 * vin * rload) / (rload + 0.5), 4);

beforeAll(() => build('node'), 120_000);

function opened(name: string) {
  const place = workplace({});
  const path = join(place.cwd, name);
  copyFileSync(join(import.meta.dirname, 'saved', name), path);
  const service = new Service();
  onTestFinished(() => service.close());
  const session = service.connect({ emit() {} });
  return { ...place, api: session.api, project: session.open(path) };
}

/** What format 1 holds, read as docs/file-format.md says and with none of Voltsec's code. */
function storedIn(name: string) {
  const database = new Sqlite(readFileSync(join(import.meta.dirname, 'saved', name)));
  const rows = (query: string) => database.prepare(query).all();
  const variants = rows('SELECT id, name, note, colour, revision, design FROM variant ORDER BY position');
  const runs = rows('SELECT * FROM run JOIN run_content ON run_id = id JOIN samples USING (run_id) ORDER BY id DESC');
  database.close();
  const withSamples = (data) => (_, value) => {
    const [first, count] = value?.$samples ?? [];
    return count === undefined ? value : new Float64Array(new Uint8Array(data).buffer).slice(first, first + count);
  };
  return {
    variants: variants.map((row) => ({ ...row, design: JSON.parse(row.design) })),
    runs: runs.map((row) => ({
      ...row,
      design: JSON.parse(row.design),
      result: JSON.parse(row.result, withSamples(row.data)),
    })),
  };
}

const voltsIn = ({ signals }) => signals.find(({ name }) => name === 'v(out)').values;

describe.each(['drawing', 'deck'])('a %s saved by version 0.1.0', (kind) => {
  const file = `${kind}.voltsec`;

  it('opens with every variant, and every run of its history', async () => {
    const { api, project } = opened(file);
    const { handle, variants } = project;
    const stored = storedIn(file);
    expect(variants.map(({ name, note }) => [name, note])).toEqual([
      ['base', ''],
      ['schwer µ', 'twice the load'],
    ]);
    expect(variants).toMatchObject(stored.variants);
    expect([project.baselineVariantId, project.activeVariantId]).toEqual(variants.map(({ id }) => id));

    const runs = stored.runs.filter(({ mode }) => mode !== 'study');
    expect(project.runs).toMatchObject(
      runs.map((run) => ({ id: run.id, variantId: run.variant_id, analysisId: run.analysis_id, mode: run.mode })),
    );
    for (const { id: runId, design, result } of runs) {
      expect(await api.loadRunDesign({ handle, runId })).toMatchObject(design);
      expect(await api.loadResult({ handle, runId })).toMatchObject(result);
    }
    const oldest = await api.loadResult({ handle, runId: runs.at(-1).id });
    expect([...voltsIn(oldest.runs[0])]).toEqual([outputOf(14, 3)]);
  });

  it('opens with the results of its studies', async () => {
    const { api, project } = opened(file);
    const load = (studyId) => api.loadStudy({ handle: project.handle, variantId: project.baselineVariantId, studyId });
    const studies = storedIn(file).runs.filter(({ mode }) => mode === 'study');
    expect(studies).toHaveLength(2);
    for (const { analysis_id, result } of studies) expect(await load(analysis_id)).toMatchObject(result);
    expect([...(await load('s1')).result.columns[0].values]).toEqual([1.5, 3, 6.5].map((ohms) => outputOf(28, ohms)));
  });

  it('keeps its measurements, its limits, and the draws of its Monte Carlo study', async () => {
    const { voltsec, api, project } = opened(file);
    const { variants } = JSON.parse(voltsec('compare', file, '--json').stdout);
    expect(variants.map(({ measurements }) => measurements.find(({ name }) => name === 'output'))).toMatchObject([
      { value: outputOf(28, 3), min: 11.5, max: 12.5, pass: true },
      { value: outputOf(28, 1.5), pass: false },
    ]);
    const kept = await api.loadStudy({ handle: project.handle, variantId: project.baselineVariantId, studyId: 's2' });
    const { points, measurements } = JSON.parse(voltsec('study', file, 'Spread', '--variant', 'base', '--json').stdout);
    expect(points.vin.flatMap((vin, k) => [vin, points.rload[k]])).toEqual([...kept.result.points]);
    expect(measurements[0].values).toEqual(points.vin.map((vin, k) => outputOf(vin, points.rload[k])));
  });

  it('opens as a design file with every field, and runs without the files that it included', () => {
    const { cwd, project, runs } = opened(`${kind}.json`);
    expect(project.variants[0].design).toMatchObject(JSON.parse(readFileSync(join(cwd, `${kind}.json`), 'utf8')));
    const printed = runs(`${kind}.json`);
    expect(printed.map(({ analysis }) => analysis).sort()).toEqual(['ac', 'op', 'tran']);
    expect(printed.find(({ analysis }) => analysis === 'op').signals['v(out)']).toEqual([outputOf(28, 3)]);
  });
});
