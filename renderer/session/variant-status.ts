import { useStore } from 'zustand';
import { createStore } from 'zustand/vanilla';
import { shallow } from 'zustand/vanilla/shallow';
import type { Variant } from '../../electron/service/api.ts';
import { hasErrors } from '../../solver/circuit/diagnostic.ts';
import { type Assessment, assess, measurementsOfAll } from '../../solver/compare/assessment.ts';
import type { Design, DesignMeasurement } from '../../solver/schematic/design.ts';
import { currentProject, designOf } from './drafts.ts';
import { useDocument, useSession } from './hooks.ts';
import { isBlank, plainMode, plainRequests, type RunRequest, readingOf, requestFor, storedAnswer } from './requests.ts';
import { failureOf, hasResult } from './results.ts';
import { runAllVariants, runEach } from './runs.ts';
import { sessionStore } from './state.ts';

// The runs that a comparison needs of each variant, and whether they are up to date.

/** Twenty variants finish a hundred runs in a moment, and the views must not be drawn again for each. */
const RESULTS_EVERY_MS = 120;

const changes = createStore(() => 0);
let timer: ReturnType<typeof setTimeout> | undefined;

/** Re-renders the callers of `useVariants`. Needed after editing an inactive variant, which no store holds. */
export function notifyVariantViews(): void {
  clearTimeout(timer);
  timer = undefined;
  changes.setState((count) => count + 1);
}

export function notifyVariantViewsSoon(): void {
  timer ??= setTimeout(notifyVariantViews, RESULTS_EVERY_MS);
}

sessionStore.subscribe((now, before) => {
  const jobsChanged = now.jobs.length !== before.jobs.length;
  if (jobsChanged || now.project !== before.project || now.analyses !== before.analyses) notifyVariantViewsSoon();
});

/** The project's variants. The caller is drawn again whenever a design, a result or a job changes. */
export function useVariants(): readonly Variant[] {
  useStore(changes);
  useDocument(({ design, beforeGesture }) => beforeGesture ?? design);
  useSession(({ project }) => `${project?.activeVariantId} ${project?.baselineVariantId}`);
  return useSession(({ project }) => project?.variants) ?? [];
}

export function baselineFirst(): Variant[] {
  const { variants, baselineVariantId } = currentProject();
  return variants.toSorted((a, b) => Number(b.id === baselineVariantId) - Number(a.id === baselineVariantId));
}

export const sharedMeasurements = (): DesignMeasurement[] =>
  measurementsOfAll(baselineFirst().map(({ id }) => designOf(id)));

const assessed = new WeakMap<Design, { shared: readonly DesignMeasurement[]; assessment: Assessment }>();

export function assessmentOf(variantId: string, shared = sharedMeasurements()): Assessment {
  const design = designOf(variantId);
  const known = assessed.get(design);
  if (known && shallow(known.shared, shared)) return known.assessment;
  const assessment = assess(design, shared);
  assessed.set(design, { shared, assessment });
  return assessment;
}

export const isRunnable = (variantId: string): boolean =>
  !isBlank(designOf(variantId)) && !hasErrors(readingOf(variantId).diagnostics);

/** All that a comparison needs of the variant, with the switched steady state if its ripple is measured. */
export function requestsOf(variantId: string, { requests } = assessmentOf(variantId)): RunRequest[] {
  const { analyses } = readingOf(variantId).circuit;
  return requests.flatMap(({ analysisId, mode }) =>
    analyses
      .filter(({ id }) => id === analysisId)
      .map((analysis) => requestFor(variantId, designOf(variantId), analysis, mode)),
  );
}

export type VariantStatus = 'current' | 'running' | 'stale' | 'failed';

export function statusOf(variantId: string): VariantStatus {
  if (isBlank(designOf(variantId))) return 'current';
  if (!isRunnable(variantId)) return 'failed';
  if (sessionStore.getState().jobs.some((job) => job.variantId === variantId)) return 'running';
  const requests = plainRequests(variantId);
  if (requests.some((request) => failureOf(request) || storedAnswer(request)?.failed)) return 'failed';
  return requests.every(hasResult) ? 'current' : 'stale';
}

/** Brings every variant up to date, side by side. */
export async function runAllStale(): Promise<void> {
  const forMeasurements = currentProject()
    .variants.filter(({ id }) => isRunnable(id))
    .flatMap(({ id }) => requestsOf(id))
    .filter((request) => request.mode !== plainMode(request.design) && !storedAnswer(request));
  await Promise.all([runAllVariants(), runEach(forMeasurements)]);
}
