import { createStore } from 'zustand/vanilla';
import { fingerprint } from '../../solver/circuit/fingerprint.ts';
import type { Assessment } from '../../solver/compare/assessment.ts';
import type { Study } from '../../solver/schematic/design.ts';
import { type KeptStudy, sizeProblem } from '../../solver/studies/kept.ts';
import type { StudyResult } from '../../solver/studies/study.ts';
import { messageOf } from '../ui/toast.ts';
import { currentProject } from './drafts.ts';
import { enqueue } from './saving.ts';
import { ServiceError, service } from './service.ts';
import { sortedJson } from './sorted-json.ts';
import { sessionStore } from './state.ts';

// Each study's newest result, in the window and in the file.

export interface StudyState {
  readonly kept?: KeptStudy;
  /** Why the file does not hold it. */
  readonly unsaved?: string;
  /** The file has been asked for its result, and has answered. */
  readonly isRead?: boolean;
  /** From 0 to 1, while it runs. */
  readonly progress?: number;
  /** Why the last run, or the file, gave no result. */
  readonly refusal?: string;
}

/** By `keyOf`, for the open project. */
export const studyStore = createStore<Readonly<Record<string, StudyState>>>(() => ({}));

export const keyOf = (variantId: string, study: Study): string => `${variantId} ${study.id}`;

const stateOf = (key: string): StudyState => studyStore.getState()[key] ?? {};

export function updateStudy(key: string, change: StudyState): void {
  studyStore.setState({ [key]: { ...stateOf(key), ...change } });
}

/** A key made of all that a study's result depends on. The result is stale once the key changes. */
export function inputsOf({ design, circuit, model }: Assessment, study: Study): string {
  const analyses = circuit.analyses.map(({ id }) => fingerprint(circuit, id, model));
  return sortedJson([
    analyses,
    circuit.measurements,
    study.kind !== 'sweep' && design.tolerances,
    { ...study, name: '' },
  ]);
}

const isOpen = (handle: string): boolean => handle === sessionStore.getState().project?.handle;

/** For each result that could not be stored, the function that tries again. */
const retries = new Map<string, () => Promise<void>>();

/** Shows a new result, and stores it through the queue of saves, so that closing and Save As wait for it. */
export function keepStudy(variantId: string, kept: KeptStudy): Promise<void> {
  const key = keyOf(variantId, kept.result.study);
  const { handle } = currentProject();
  const tooLarge = sizeProblem(kept.result);
  updateStudy(key, { kept, unsaved: tooLarge, refusal: undefined });
  const store = (): Promise<void> =>
    enqueue(async () => {
      retries.delete(key);
      if (tooLarge || !isOpen(handle)) return;
      const unsaved = await service.storeStudy({ handle, variantId, kept }).then(() => undefined, messageOf);
      if (stateOf(key).kept !== kept) return;
      if (unsaved) retries.set(key, store);
      updateStudy(key, { unsaved });
    });
  return store();
}

/** Tries again to store the results whose saving failed, as after Save As. */
export async function storeUnsavedStudies(): Promise<void> {
  await Promise.all([...retries.values()].map((retry) => retry()));
}

const readings = new Map<string, Promise<void>>();

async function read(handle: string, variantId: string, study: Study): Promise<void> {
  const load = () => service.loadStudy({ handle, variantId, studyId: study.id });
  // A large result must not hold up the saves, so it joins their queue only if Save As has replaced the file meanwhile.
  const found = await load()
    .catch((cause) =>
      cause instanceof ServiceError && cause.code === 'invalid' ? enqueue(load) : Promise.reject(cause),
    )
    .then(
      (kept) => ({ kept }),
      (cause) => ({ refusal: messageOf(cause) }),
    );
  const key = keyOf(variantId, study);
  if (isOpen(handle) && !stateOf(key).kept) updateStudy(key, { ...found, isRead: true });
}

/** Reads the study's stored result once, unless the window has one. */
export async function readStudy(variantId: string, study: Study): Promise<void> {
  const key = keyOf(variantId, study);
  if (stateOf(key).kept) return;
  if (!readings.has(key)) readings.set(key, read(currentProject().handle, variantId, study));
  await readings.get(key);
}

/** The results of the variant's studies that are up to date, under the studies' present names. */
export async function currentResults(variantId: string, assessment: Assessment): Promise<StudyResult[]> {
  const { studies } = assessment.design;
  for (const study of studies) await readStudy(variantId, study);
  return studies.flatMap((study) => {
    const { kept } = stateOf(keyOf(variantId, study));
    return kept?.inputs === inputsOf(assessment, study) ? { ...kept.result, study } : [];
  });
}

sessionStore.subscribe((now, before) => {
  if (now.project?.handle === before.project?.handle) return;
  retries.clear();
  readings.clear();
  studyStore.setState({}, true);
});
