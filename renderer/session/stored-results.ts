import type { RunRecord } from '../../electron/service/api.ts';
import type { Result } from '../../solver/analyses/result.ts';
import { currentProject, showProject } from './drafts.ts';
import { reloadProject } from './saving.ts';
import { service } from './service.ts';

const CACHE_BYTES = 256e6;
const REREAD_MS = 1000;

/** Least recently used first. */
const cache = new Map<string, { readonly result: Result; readonly bytes: number }>();
const loading = new Map<string, Promise<Result>>();
let rereadTimer: ReturnType<typeof setTimeout> | undefined;

const keyOf = (runId: number): string => `${currentProject().handle} ${runId}`;

function bytesOf({ runs }: Result): number {
  const signals = runs.flatMap((run) => (run.axis ? [run.axis, ...run.signals] : run.signals));
  return signals.reduce((sum, { values, imaginary }) => sum + 200 + values.byteLength * (imaginary ? 2 : 1), 0);
}

function remember(key: string, result: Result): void {
  cache.set(key, { result, bytes: bytesOf(result) });
  let total = [...cache.values()].reduce((sum, { bytes }) => sum + bytes, 0);
  for (const [oldest, { bytes }] of cache) {
    if (total <= CACHE_BYTES || oldest === key) break;
    cache.delete(oldest);
    total -= bytes;
  }
}

export function cachedResult(runId: number): Result | undefined {
  const key = keyOf(runId);
  const entry = cache.get(key);
  if (entry && cache.delete(key)) cache.set(key, entry);
  return entry?.result;
}

export async function loadResult(runId: number): Promise<Result> {
  const key = keyOf(runId);
  const known = cachedResult(runId) ?? loading.get(key);
  if (known) return known;
  const load = service.loadResult({ handle: currentProject().handle, runId });
  loading.set(key, load);
  try {
    remember(key, await load);
    return load;
  } finally {
    loading.delete(key);
  }
}

/** Takes a run that the service has just stored into the project's history. */
export function addStoredRun(record: RunRecord, result: Result): void {
  remember(keyOf(record.id), result);
  const project = currentProject();
  showProject({ ...project, runs: [record, ...project.runs.filter(({ id }) => id !== record.id)] });
  // Storing a run may have pushed older ones out of the history. If the file is gone, the next save says so.
  clearTimeout(rereadTimer);
  rereadTimer = setTimeout(() => reloadProject(project.handle).catch(() => undefined), REREAD_MS);
}
