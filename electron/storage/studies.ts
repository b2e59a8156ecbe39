import { createHash } from 'node:crypto';
import type { Database } from 'better-sqlite3';
import { type KeptStudy, keptStudySchema, sizeProblem } from '../../solver/studies/kept.ts';
import { ServiceError } from '../service/failure.ts';
import { loadContent, STUDY, storeRun, type Transact } from './runs.ts';
import { damaged } from './storage-errors.ts';

// A study's result is stored as a run whose mode is `study`, and whose analysis is the study's id.

export async function storeStudy(write: Transact, variantId: string, kept: KeptStudy): Promise<void> {
  const { result, inputs, seconds } = kept;
  const problem = sizeProblem(result);
  if (problem) throw new ServiceError('invalid', problem);
  const heading = {
    variantId,
    analysisId: result.study.id,
    mode: STUDY,
    fingerprint: createHash('sha256').update(inputs).digest('hex'),
    finishedAt: Date.now(),
    milliseconds: 1000 * seconds,
    failed: false,
  } as const;
  await storeRun(write, heading, result.design, kept);
}

/** Undefined if the study has no stored result. */
export async function loadStudy(
  read: Transact,
  path: string,
  variantId: string,
  studyId: string,
): Promise<KeptStudy | undefined> {
  const runId = read((database) =>
    database
      .prepare<[string, string, string], number | null>(
        'SELECT max(id) FROM run JOIN run_content ON run_id = id WHERE mode = ? AND variant_id = ? AND analysis_id = ?',
      )
      .pluck()
      .get(STUDY, variantId, studyId),
  );
  if (!runId) return undefined;
  const kept = keptStudySchema.safeParse(await loadContent(read, runId)).data;
  if (kept?.result.study.id === studyId) return kept;
  throw damaged(path, "this study's stored result is not as it was written. Run the study again");
}

/** The runs of studies that their variant's design no longer has. */
export const abandonedStudies = (database: Database): number[] =>
  database
    .prepare<[string], number>(
      `SELECT run.id FROM run JOIN variant ON variant.id = variant_id
       WHERE mode = ? AND analysis_id NOT IN (SELECT value ->> 'id' FROM json_each(design, '$.studies'))`,
    )
    .pluck()
    .all(STUDY);
