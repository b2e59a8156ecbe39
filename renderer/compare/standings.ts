import { useStore } from 'zustand';
import { createStore } from 'zustand/vanilla';
import { shallow } from 'zustand/vanilla/shallow';
import type { Variant } from '../../electron/service/api.ts';
import { hasErrors } from '../../solver/circuit/diagnostic.ts';
import { type Assessment, assess, measurementsOfAll } from '../../solver/compare/contender.ts';
import type { Design, DesignMeasurement } from '../../solver/schematic/design.ts';
import { designOf, readingOf, runAllVariants } from '../session/actions.ts';
import { currentProject } from '../session/drafts.ts';
import { isBlank, plainMode, type RunRequest, requestFor, storedAnswer } from '../session/requests.ts';
import { failureOf, hasResult, run } from '../session/results.ts';
import { sessionStore } from '../session/state.ts';
import { useDocument, useSession } from '../ui/index.ts';

// Where each variant stands: what it has to run, and whether it has.

/** Counts changes that the session's own stores do not tell of, such as a result that has been read from the file. */
const changes = createStore(() => 0);
export const announce = (): void => changes.setState((count) => count + 1);

/** The project's variants. The caller is drawn again whenever a design, a result or a job changes. */
export function useVariants(): readonly Variant[] {
  useStore(changes);
  useDocument(({ design, beforeGesture }) => beforeGesture ?? design);
  useSession((state) => state.analyses);
  useSession((state) => state.jobs.length);
  useSession((state) => state.saveFailure);
  return useSession((state) => state.project)?.variants ?? [];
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

export type Standing = 'current' | 'running' | 'stale' | 'failed';

export function standingOf(variantId: string): Standing {
  const design = designOf(variantId);
  if (isBlank(design)) return 'current';
  if (!isRunnable(variantId)) return 'failed';
  if (sessionStore.getState().jobs.some((job) => job.variantId === variantId)) return 'running';
  const requests = readingOf(variantId).circuit.analyses.map((one) =>
    requestFor(variantId, design, one, plainMode(design)),
  );
  if (requests.some((request) => failureOf(request) || storedAnswer(request)?.failed)) return 'failed';
  return requests.every(hasResult) ? 'current' : 'stale';
}

export async function runEach(requests: readonly RunRequest[]): Promise<void> {
  await Promise.all(requests.map((request) => run(request, 'asked').then(announce)));
}

/** Brings every variant up to date, side by side. */
export async function runAllStale(): Promise<void> {
  const forMeasurements = currentProject()
    .variants.filter(({ id }) => isRunnable(id))
    .flatMap(({ id }) => requestsOf(id))
    .filter((request) => request.mode !== plainMode(request.design) && !storedAnswer(request));
  await Promise.all([runAllVariants().then(announce), runEach(forMeasurements)]);
}
