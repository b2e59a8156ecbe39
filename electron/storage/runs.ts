import { createHash } from 'node:crypto';
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Database } from 'better-sqlite3';
import type { Result } from '../../solver/analyses/result.ts';
import type { Design } from '../../solver/schematic/design.ts';
import type { RunRecord } from '../service/api.ts';
import { ServiceError } from '../service/failure.ts';
import { designFromJson, designToJson } from './design-json.ts';
import { damaged } from './storage-errors.ts';
import { livingVariant } from './variants.ts';

// A run's waveforms lie end to end as 64-bit floats, cut into pieces. Each piece is read or written in a turn of the
// event loop of its own, so that a huge run holds up neither the window nor the saving of edits.

const PIECE_SAMPLES = 2 ** 19;
const SAMPLE_BYTES = Float64Array.BYTES_PER_ELEMENT;

/** Per variant: the newest run of each analysis, and earlier ones within these bounds. */
export const HISTORY = { newestRuns: 200, earlierRuns: 20, earlierSamples: 8_000_000 };
/** A run still incomplete after this long, in ms, was cut off by a kill. */
const ABANDONED_AFTER = 3_600_000;

/** Runs `work` in a transaction. */
export type Transact = <Value>(work: (database: Database) => Value) => Value;

type RunRow = Omit<RunRecord, 'failed'> & { failed: number; sampleCount: number };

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
  completeRuns(database).map(({ sampleCount: _, ...row }) => ({ ...row, failed: row.failed !== 0 }));

function prune(database: Database, variantId: string): void {
  const remove = database.prepare('DELETE FROM run WHERE id = ?');
  const analyses = new Set<string>();
  const fingerprints = new Set<string>();
  const earlier = { runs: 0, samples: 0 };

  const isKept = ({ analysisId, mode, fingerprint, sampleCount }: RunRow): boolean => {
    const analysis = `${mode} ${analysisId}`;
    if (fingerprints.has(`${analysis} ${fingerprint}`)) return false;
    fingerprints.add(`${analysis} ${fingerprint}`);
    if (!analyses.has(analysis)) return analyses.add(analysis).size <= HISTORY.newestRuns;
    if (earlier.runs >= HISTORY.earlierRuns || earlier.samples + sampleCount > HISTORY.earlierSamples) return false;
    earlier.runs++;
    earlier.samples += sampleCount;
    return true;
  };

  for (const run of completeRuns(database)) if (run.variantId === variantId && !isKept(run)) remove.run(run.id);
  database
    .prepare('DELETE FROM run WHERE finished_at < ? AND id NOT IN (SELECT run_id FROM run_content)')
    .run(Date.now() - ABANDONED_AFTER);
}

/** The result as JSON in which `{"$samples": [first, count]}` stands for each waveform, and the waveforms. */
function separate(result: Result): { json: string; columns: Float64Array[]; count: number } {
  const columns: Float64Array[] = [];
  let count = 0;
  const json = JSON.stringify(result, (_key, value) => {
    if (!(value instanceof Float64Array)) return value;
    columns.push(value);
    count += value.length;
    return { $samples: [count - value.length, value.length] };
  });
  return { json, columns, count };
}

/** Always at least one, which may be empty. */
function* piecesOf(columns: readonly Float64Array[], count: number): Generator<{ first: number; data: Buffer }> {
  let [column, taken, first] = [0, 0, 0];
  do {
    const piece = new Float64Array(Math.min(PIECE_SAMPLES, count - first));
    for (let filled = 0; filled < piece.length; ) {
      const part = columns[column].subarray(taken, taken + piece.length - filled);
      piece.set(part, filled);
      filled += part.length;
      taken += part.length;
      if (taken === columns[column].length) [column, taken] = [column + 1, 0];
    }
    yield { first, data: Buffer.from(piece.buffer) };
    first += piece.length;
  } while (first < count);
}

/** Gives the run's id. A small run takes a single transaction. */
export async function storeRun(write: Transact, record: RunRecord, design: Design, result: Result): Promise<number> {
  const { json, columns, count } = separate(result);
  const hash = createHash('sha256').update(json);
  let id = 0;

  const begin = (database: Database): number => {
    livingVariant(database, record.variantId);
    const insert = database.prepare(
      `INSERT INTO run (variant_id, analysis_id, mode, fingerprint, finished_at, milliseconds, failed, sample_count)
       VALUES (:variantId, :analysisId, :mode, :fingerprint, :finishedAt, :milliseconds, :failed, :count)`,
    );
    return Number(insert.run({ ...record, failed: Number(record.failed), count }).lastInsertRowid);
  };

  try {
    for (const { first, data } of piecesOf(columns, count)) {
      if (first > 0) await nextTurn();
      hash.update(data);
      id = write((database) => {
        const runId = id || begin(database);
        database.prepare('INSERT INTO samples VALUES (?, ?, ?)').run(runId, first, data);
        if (first + PIECE_SAMPLES < count) return runId;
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
    if (id) write((database) => database.prepare('DELETE FROM run WHERE id = ?').run(id));
    throw thrown;
  }
}

function contentOf<Row>(database: Database, columns: string, runId: number): Row {
  const row = database.prepare<[number], Row>(`SELECT ${columns} FROM run_content WHERE run_id = ?`).get(runId);
  if (!row) throw new ServiceError('invalid', 'That run is no longer in the history.');
  return row;
}

export const loadRunDesign = (database: Database, runId: number): Design =>
  designFromJson("The run's design", contentOf<{ design: string }>(database, 'design', runId).design);

export async function loadResult(read: Transact, path: string, runId: number): Promise<Result> {
  const { checksum, result, firsts } = read((database) => ({
    ...contentOf<{ checksum: string; result: string }>(database, 'checksum, result', runId),
    firsts: database
      .prepare<[number], number>('SELECT first FROM samples WHERE run_id = ? ORDER BY first')
      .pluck()
      .all(runId),
  }));

  const hash = createHash('sha256').update(result);
  const pieces: Buffer[] = [];
  for (const first of firsts) {
    if (first > 0) await nextTurn();
    const query = 'SELECT data FROM samples WHERE run_id = ? AND first = ?';
    const piece = read((database) => database.prepare<[number, number], Buffer>(query).pluck().get(runId, first));
    if (!piece) throw new ServiceError('invalid', 'That run is no longer in the history.');
    hash.update(piece);
    pieces.push(piece);
  }
  const fault = damaged(path, 'a stored result is not as it was written. Run the analysis again');
  if (hash.digest('hex') !== checksum) throw fault;

  let unread = pieces.reduce((sum, piece) => sum + piece.length, 0);
  return JSON.parse(result, (_key, value) => {
    if (!value?.$samples) return value;
    const size = value.$samples[1] * SAMPLE_BYTES;
    if (!(size >= 0 && size <= unread)) throw fault;
    unread -= size;
    const bytes = new Uint8Array(size);
    for (let filled = 0; filled < size; ) {
      const copied = pieces[0].copy(bytes, filled);
      filled += copied;
      if (copied === pieces[0].length) pieces.shift();
      else pieces[0] = pieces[0].subarray(copied);
    }
    return new Float64Array(bytes.buffer);
  });
}
