import type { Result } from '../../solver/analyses/result.ts';
import type { CircuitReading } from '../../solver/circuit/circuit.ts';
import { hasSwitchBlock } from '../../solver/circuit/switches.ts';
import { currentProject, designOf } from './drafts.ts';
import { runningJobs } from './jobs.ts';
import { plainRequests, type RunRequest, readingOf, requestFor } from './requests.ts';
import { currentResult, run } from './results.ts';
import { cancelJob } from './service.ts';
import { sessionStore } from './state.ts';

// The averaging check: once the edits pause, each averaged result is made again with its verdict, one at a time.

/** Longer than the wait before live results are stored, so that a slow check does not hold that up. */
const PAUSE_MS = 500;

/** The results whose check has been started, and was not cut short by an edit. */
const attempted = new WeakSet<Result>();
let underWay: Result | undefined;
let lastReading: CircuitReading | undefined;
let pause: ReturnType<typeof setTimeout> | undefined;
let shown: readonly RunRequest[] = [];

/** Whether its result is current, and has a check still to come. */
export function awaitsCheck(request: RunRequest): boolean {
  const result = request.mode === 'averaged' ? currentResult(request) : undefined;
  if (!result || result.runs.length === 0 || result.runs.some(({ check }) => check)) return false;
  return (result === underWay || !attempted.has(result)) && hasSwitchBlock(readingOf(request.variantId).circuit);
}

function isOutdated({ variantId, analysis, mode, fingerprint }: RunRequest): boolean {
  if (!currentProject().variants.some(({ id }) => id === variantId)) return true;
  const now = readingOf(variantId).circuit.analyses.find(({ id }) => id === analysis.id);
  return !now || requestFor(variantId, designOf(variantId), now, mode).fingerprint !== fingerprint;
}

function startNext(): void {
  const { project, tuning, view } = sessionStore.getState();
  if (!project || tuning || pause || runningJobs().some(({ purpose }) => purpose !== 'asked' && purpose !== 'first'))
    return;
  const compared = view === 'compare' ? project.variants.flatMap(({ id }) => plainRequests(id)) : [];
  const next = [...shown, ...compared].find(awaitsCheck);
  underWay = next && currentResult(next);
  if (!next || !underWay) return;
  attempted.add(underWay);
  void run(next, 'checking');
}

/** Called after each edit and each run, with the active variant's requests, the most urgent first. */
export function followChecks(reading: CircuitReading, requests: readonly RunRequest[]): void {
  const { tuning } = sessionStore.getState();
  const job = runningJobs().find(({ purpose }) => purpose === 'checking');
  shown = requests;
  if (!job) underWay = undefined;
  else if (underWay && (tuning || isOutdated(job.request))) {
    attempted.delete(underWay);
    underWay = undefined;
    cancelJob(job.id);
  }
  if (reading !== lastReading) {
    lastReading = reading;
    clearTimeout(pause);
    pause = setTimeout(() => {
      pause = undefined;
      startNext();
    }, PAUSE_MS);
  }
  startNext();
}
