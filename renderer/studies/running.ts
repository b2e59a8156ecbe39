import { createStore } from 'zustand/vanilla';
import { fingerprint } from '../../solver/circuit/fingerprint.ts';
import type { Assessment } from '../../solver/compare/contender.ts';
import type { Study } from '../../solver/schematic/design.ts';
import { type MeasureEach, runStudy, type StudyResult } from '../../solver/studies/study.ts';
import { currentProject } from '../session/drafts.ts';
import { onServiceEvent, ServiceError, service } from '../session/service.ts';
import { sessionStore } from '../session/state.ts';
import { messageOf } from '../ui/toast.ts';

export interface StudyState {
  readonly result?: StudyResult;
  /** `inputsOf` what gave the result. */
  readonly inputs?: string;
  readonly seconds?: number;
  /** From 0 to 1, while it runs. */
  readonly progress?: number;
  /** Why the last run gave no result. */
  readonly refusal?: string;
}

/** By `keyOf`. Results last while the project is open: a study is seeded, so running it again gives them back. */
export const studyStore = createStore<Readonly<Record<string, StudyState>>>(() => ({}));

export const keyOf = (study: Study): string => `${currentProject().activeVariantId} ${study.id}`;

function update(key: string, change: StudyState): void {
  studyStore.setState((all) => ({ [key]: { ...all[key], ...change } }));
}

/** All that a study's result depends on. */
export function inputsOf({ design, circuit, model }: Assessment, study: Study): string {
  const analyses = circuit.analyses.map(({ id }) => fingerprint(circuit, id, model));
  return JSON.stringify([
    analyses,
    circuit.measurements,
    study.kind !== 'sweep' && design.tolerances,
    { ...study, name: '' },
  ]);
}

/** The id of each study's job, while it is wanted. */
const jobs = new Map<string, string>();

export async function startStudy(assessment: Assessment, study: Study): Promise<void> {
  const [key, jobId, started] = [keyOf(study), crypto.randomUUID(), performance.now()];
  cancelStudy(key);
  jobs.set(key, jobId);
  update(key, { progress: 0, refusal: undefined });
  const isWanted = (): boolean => jobs.get(key) === jobId;
  const measureEach: MeasureEach = async (inputs) => {
    if (!isWanted()) throw new ServiceError('cancelled', 'The study was cancelled.');
    // The nominal run alone would sweep the bar from end to end.
    const stop = onServiceEvent((event) => {
      const counts = event.type === 'progress' && event.jobId === jobId && inputs.length > 1;
      if (counts && isWanted()) update(key, { progress: event.fraction });
    });
    return service.computeEach({ jobId, task: 'studyPoints', inputs }).finally(stop);
  };
  const outcome = await runStudy(assessment.design, study, measureEach).then(
    (result) => ({ result, inputs: inputsOf(assessment, study), seconds: (performance.now() - started) / 1000 }),
    (cause) => ({ refusal: messageOf(cause) }),
  );
  if (!isWanted()) return;
  jobs.delete(key);
  update(key, { ...outcome, progress: undefined });
}

export function cancelStudy(key: string): void {
  const jobId = jobs.get(key);
  if (!jobId) return;
  jobs.delete(key);
  update(key, { progress: undefined });
  service.cancel({ jobId }).catch(() => undefined);
}

sessionStore.subscribe((now, before) => {
  if (now.project?.handle === before.project?.handle) return;
  for (const key of jobs.keys()) cancelStudy(key);
  studyStore.setState({}, true);
});
