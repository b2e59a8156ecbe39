import type { RunMode } from '../../solver/analyses/result.ts';
import { hasErrors } from '../../solver/circuit/diagnostic.ts';
import { toast } from '../ui/toast.ts';
import { documentStore, edit, editView } from './document.ts';
import { currentProject, designOf } from './drafts.ts';
import { cancelJob, runningJobs } from './jobs.ts';
import { frontAnalysis, isBlank, plainMode, readingOf, requestFor, shownMode, storedAnswer } from './requests.ts';
import { hasResult, run } from './results.ts';
import { sessionStore } from './state.ts';

// The runs that the user asks for. All of them are stored.

export function frontAnalysisId(): string | undefined {
  const { reading } = sessionStore.getState();
  return reading && frontAnalysis(documentStore.getState().design, reading)?.id;
}

export function showAnalysis(analysisId: string): void {
  editView((view) => {
    view.analysisId = analysisId;
  });
}

/** Whether the variant can be simulated. If not, a toast says why. */
function canRun(variantId: string, subject: string): boolean {
  const { diagnostics } = readingOf(variantId);
  if (isBlank(designOf(variantId))) toast(`${subject} has no parts yet.`);
  else if (!hasErrors(diagnostics)) return true;
  else toast(`${subject} cannot be run. ${diagnostics.find(({ severity }) => severity === 'error')?.message}`);
  return false;
}

/** The active variant's requests for those analyses, or for all. */
function activeRequests(analysisId?: string, mode?: RunMode) {
  const variantId = currentProject().activeVariantId;
  if (!canRun(variantId, 'The circuit')) return [];
  const design = designOf(variantId);
  return readingOf(variantId)
    .circuit.analyses.filter(({ id }) => analysisId === undefined || id === analysisId)
    .map((analysis) => requestFor(variantId, design, analysis, mode ?? shownMode(design, analysis.id)));
}

function setVerified(analysisId: string, verified: boolean): void {
  if ((documentStore.getState().design.view.verified?.includes(analysisId) ?? false) === verified) return;
  editView((view) => {
    const others = (view.verified ?? []).filter((id) => id !== analysisId);
    view.verified = verified ? [...others, analysisId] : others;
  });
}

export async function runAnalysis(analysisId = frontAnalysisId(), mode?: RunMode): Promise<void> {
  const runs = activeRequests(analysisId, mode).map((request) => run(request, 'asked'));
  if (analysisId && mode && runs.length > 0) setVerified(analysisId, mode === 'verify');
  await Promise.all(runs);
}

/** Every analysis of the active variant. */
export async function runAll(): Promise<void> {
  await Promise.all(activeRequests().map((request) => run(request, 'asked')));
}

/** Whatever is stale in those variants, or in all, side by side. */
export async function runAllVariants(variantIds?: readonly string[]): Promise<void> {
  const chosen = currentProject().variants.filter(({ id }) => variantIds?.includes(id) ?? true);
  const requests = chosen
    .filter(({ id, name }) => canRun(id, `“${name}”`))
    .flatMap(({ id }) => {
      const design = designOf(id);
      return readingOf(id).circuit.analyses.map((analysis) => requestFor(id, design, analysis, plainMode(design)));
    });
  await Promise.all(requests.filter((request) => !storedAnswer(request)).map((request) => run(request, 'asked')));
}

export function isVerified(analysisId = frontAnalysisId()): boolean {
  return analysisId !== undefined && shownMode(documentStore.getState().design, analysisId) === 'verify';
}

/** Lays the switched circuit's result over the averaged one, until `stopVerifying`. */
export async function verify(analysisId = frontAnalysisId()): Promise<void> {
  const [request] = activeRequests(analysisId, 'verify');
  if (!request) return;
  const done = hasResult(request) ? undefined : run(request, 'asked');
  setVerified(request.analysis.id, true);
  await done;
}

export function stopVerifying(analysisId = frontAnalysisId()): void {
  if (analysisId) setVerified(analysisId, false);
}

export function setSwitched(switched: boolean): void {
  edit(switched ? 'Switched model' : 'Averaged model', (design) => {
    design.switched = switched;
  });
  stopVerifying();
}

export function cancelRuns(): void {
  runningJobs().forEach(cancelJob);
}
