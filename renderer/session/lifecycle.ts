import type { Project } from '../../electron/service/api.ts';
import { onDraftsChange } from './drafts.ts';
import { followDesign, storeResults } from './live.ts';
import { forgetResults, onResultsChange } from './results.ts';
import { cancelRuns } from './runs.ts';
import { beginProject, enqueue, flushSaves, scheduleSave } from './saving.ts';
import { service } from './service.ts';
import { sessionStore } from './state.ts';

/** Results can be had again, so leaving a project waits no longer than this for them to be stored. */
const STORING_TIMEOUT_MS = 1500;

/** From here on every edit is saved, and followed by the results. */
export function startSession(): void {
  onDraftsChange(followDesign);
  onDraftsChange(scheduleSave);
  onResultsChange(followDesign);
  sessionStore.subscribe((now, before) => {
    if (now.jobs !== before.jobs || now.view !== before.view) queueMicrotask(followDesign);
  });
}

/** Saves the edits and the live results. False if edits remain unsaved. */
export async function saveEverything(): Promise<boolean> {
  const saved = await flushSaves();
  await Promise.race([storeResults(), new Promise((resolve) => setTimeout(resolve, STORING_TIMEOUT_MS))]);
  return saved;
}

/** Shows another project, or none. Whatever is unsaved in the old one is given up. */
export function replaceProject(project: Project | undefined): Promise<void> {
  return enqueue(async () => {
    const old = sessionStore.getState().project;
    cancelRuns();
    forgetResults();
    sessionStore.setState({ view: 'design', panel: 'inspector', tuning: false });
    beginProject(project);
    if (old && old.handle !== project?.handle) await service.closeProject({ handle: old.handle });
  });
}
