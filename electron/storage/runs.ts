import { createHash } from 'node:crypto';
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Database } from 'better-sqlite3';
import type { Result } from '../../solver/analyses/result.ts';
import type { Design } from '../../solver/schematic/design.ts';
import type { RunRecord } from '../service/api.ts';
import { ServiceError } from '../service/failure.ts';
import { Assembly, CHUNK_SAMPLES, separate } from '../service/samples.ts';
import { designFromJson, designToJson } from './design-json.ts';
import { damaged } from './storage-errors.ts';
import { existingVariant } from './variants.ts';

/** Per variant: the newest run of each analysis, and earlier ones within these bounds. */
export const HISTORY = { newestRuns: 200, earlierRuns: 20, earlierSamples: 8_000_000 };
/** A run still incomplete after this long, in ms, was cut off by a kill. */
const ABANDONED_AFTER = 3_600_000;

/** Runs `work` in a transaction. */
export type Transact = <Value>(work: (database: Database) => Value) => Value;

/** The mode of a run that is a study's result. Such a run has no history, and is not listed with the others. */
export const STUDY = 'study';

type RunHeading = Omit<RunRecord, 'id' | 'mode'> & { mode: RunRecord['mode'] | typeof STUDY };
type RunRow = Omit<RunHeading, 'failed'> & { id: number; failed: number; sampleCount: number };

/** A run is complete once it has its content. */
const completeRuns = (database: Database): RunRow[] =>
  database
    .prepare<[], RunRow>(
      `SELECT run.id, variant_id AS variantId, analysis_id AS analysisId, mode, fingerprint,
              finished_at AS finishedAt, milliseconds, failed, sample_count AS sampleCount
       FROM run JOIN run_content ON run_id = run.id JOIN variant ON variant.id = variant_id
       WHERE removed_at IS NULL ORDER BY run.id DESC`,
    )
    .all();

export const listRuns = (database: Database): RunRecord[] =>
  completeRuns(database).flatMap(({ sampleCount: _, mode, ...row }) =>
    mode === STUDY ? [] : { ...row, mode, failed: row.failed !== 0 },
  );

export function removeRun(database: Database, runId: number): void {
  database.prepare('DELETE FROM run WHERE id = ?').run(runId);
}

function prune(database: Database, variantId: string): void {
  const analyses = new Set<string>();
  const fingerprints = new Set<string>();
  const earlier = { runs: 0, samples: 0 };

  const isKept = ({ analysisId, mode, fingerprint, sampleCount }: RunRow): boolean => {
    const analysis = `${mode} ${analysisId}`;
    if (fingerprints.has(`${analysis} ${fingerprint}`)) return false;
    fingerprints.add(`${analysis} ${fingerprint}`);
    if (!analyses.has(analysis)) return analyses.add(analysis).size <= HISTORY.newestRuns;
    if (mode === STUDY) return false;
    if (earlier.runs >= HISTORY.earlierRuns || earlier.samples + sampleCount > HISTORY.earlierSamples) return false;
    earlier.runs++;
    earlier.samples += sampleCount;
    return true;
  };

  for (const run of completeRuns(database))
    if (run.variantId === variantId && !isKept(run)) removeRun(database, run.id);
  database
    .prepare('DELETE FROM run WHERE finished_at < ? AND id NOT IN (SELECT run_id FROM run_content)')
    .run(Date.now() - ABANDONED_AFTER);
}

/** Gives the run's id. A small run takes a single transaction. */
export async function storeRun(write: Transact, record: RunHeading, design: Design, result: object): Promise<number> {
  const { skeleton, count, chunks } = separate(result);
  const json = JSON.stringify(skeleton);
  const hash = createHash('sha256').update(json);
  let id = 0;

  const begin = (database: Database): number => {
    existingVariant(database, record.variantId);
    const insert = database.prepare(
      `INSERT INTO run (variant_id, analysis_id, mode, fingerprint, finished_at, milliseconds, failed, sample_count)
       VALUES (:variantId, :analysisId, :mode, :fingerprint, :finishedAt, :milliseconds, :failed, :count)`,
    );
    return Number(insert.run({ ...record, failed: Number(record.failed), count }).lastInsertRowid);
  };

  try {
    for (const { first, chunk } of chunks()) {
      if (first > 0) await nextTurn();
      const data = Buffer.from(chunk.buffer);
      hash.update(data);
      id = write((database) => {
        const runId = id || begin(database);
        database.prepare('INSERT INTO samples VALUES (?, ?, ?)').run(runId, first, data);
        if (first + CHUNK_SAMPLES < count) return runId;
        database
          .prepare('INSERT INTO run_content VALUES (?, ?, ?, ?)')
          .run(runId, hash.digest('hex'), designToJson(design), json);
        prune(database, record.variantId);
        return runId;
      });
    }
    return id;
  } catch (thrown) {
    // On a full disk, the space is better spent on edits.
    if (id) write((database) => removeRun(database, id));
    throw thrown;
  }
}

const gone = (): ServiceError => new ServiceError('invalid', 'That run is no longer in the history.');

function contentOf<Row>(database: Database, columns: string, runId: number): Row {
  const row = database.prepare<[number], Row>(`SELECT ${columns} FROM run_content WHERE run_id = ?`).get(runId);
  if (!row) throw gone();
  return row;
}

export const loadRunDesign = (database: Database, runId: number): Design =>
  designFromJson("The run's design", contentOf<{ design: string }>(database, 'design', runId).design);

/** What was stored as the run's result, or undefined if its checksum fails. */
export async function loadContent(read: Transact, runId: number): Promise<unknown> {
  const { checksum, result, sizes } = read((database) => ({
    ...contentOf<{ checksum: string; result: string }>(database, 'checksum, result', runId),
    sizes: database
      .prepare<[number], { first: number; bytes: number }>(
        'SELECT first, length(data) AS bytes FROM samples WHERE run_id = ? ORDER BY first',
      )
      .all(runId),
  }));
  const hash = createHash('sha256').update(result);

  try {
    const count = sizes.reduce((sum, { bytes }) => sum + bytes, 0) / Float64Array.BYTES_PER_ELEMENT;
    const assembly = new Assembly(JSON.parse(result), count);
    for (const { first } of sizes) {
      if (first > 0) await nextTurn();
      const query = 'SELECT data FROM samples WHERE run_id = ? AND first = ?';
      const data = read((database) => database.prepare<[number, number], Buffer>(query).pluck().get(runId, first));
      if (!data) throw gone();
      hash.update(data);
      assembly.add(new Float64Array(new Uint8Array(data).buffer));
    }
    if (hash.digest('hex') === checksum) return assembly.value;
  } catch (thrown) {
    if (!(thrown instanceof SyntaxError || thrown instanceof RangeError)) throw thrown;
  }
  return undefined;
}

export async function loadResult(read: Transact, path: string, runId: number): Promise<Result> {
  const result = await loadContent(read, runId);
  if (result) return result as Result;
  throw damaged(path, 'a stored result is not as it was written. Run the analysis again');
}
