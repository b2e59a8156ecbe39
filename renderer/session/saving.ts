import type { Project, Variant } from '../../electron/service/api.ts';
import type { Design } from '../../solver/schematic/design.ts';
import { messageOf, toast } from '../ui/toast.ts';
import type { DocumentState } from './document.ts';
import { freshDraft, sameContent, withStep } from './document.ts';
import { currentProject, designOf, draftOf, hasUnsavedEdits, setDraft, showProject } from './drafts.ts';
import { ServiceError, service } from './service.ts';
import { sortedJson } from './sorted-json.ts';
import { sessionStore } from './state.ts';

// Autosave, and merging what other programs wrote. Calls that change the project are queued, so none overlaps another.

const SAVE_DELAY_MS = 200;

let queue: Promise<unknown> = Promise.resolve();
let timer: ReturnType<typeof setTimeout> | undefined;
/** The active variant as the file last named it, which another window may have changed. */
let activeInFile: string | undefined;

export function enqueue<Value>(work: () => Promise<Value>): Promise<Value> {
  const done = queue.then(work);
  queue = done.catch(() => undefined);
  return done;
}

export const unsavedVariants = (): Variant[] => sessionStore.getState().project?.variants.filter(hasUnsavedEdits) ?? [];

export function beginProject(project: Project | undefined): void {
  activeInFile = project?.activeVariantId;
  showProject(project);
  sessionStore.setState({ saveFailure: undefined });
}

/** The delay counts from the first unsaved edit, so that steady editing cannot put the save off. */
export function scheduleSave(): void {
  const saved = unsavedVariants().length === 0;
  if (saved !== sessionStore.getState().saved) sessionStore.setState({ saved });
  if (!saved) timer ??= setTimeout(flushSaves, SAVE_DELAY_MS);
}

/** True if the file then holds every edit. Otherwise the session's `saveFailure` says why not. */
export const flushSaves = (): Promise<boolean> => enqueue(saveAll);

async function saveAll(): Promise<boolean> {
  clearTimeout(timer);
  timer = undefined;
  try {
    for (const { id } of unsavedVariants()) await save(id);
    sessionStore.setState({ saveFailure: undefined });
    return true;
  } catch (cause) {
    sessionStore.setState({ saveFailure: messageOf(cause) });
    return false;
  }
}

async function save(variantId: string): Promise<void> {
  const variant = unsavedVariants().find(({ id }) => id === variantId);
  if (!variant) return;
  const { handle } = currentProject();
  const design = designOf(variantId);
  try {
    const { revision } = await service.saveDesign({ handle, variantId, design, revision: variant.revision });
    const project = currentProject();
    const variants = project.variants.map((other) => (other.id === variantId ? { ...other, design, revision } : other));
    showProject({ ...project, variants });
  } catch (cause) {
    if (!(cause instanceof ServiceError) || (cause.code !== 'conflict' && cause.code !== 'invalid')) throw cause;
    const stored = await service.reloadProject({ handle });
    if (stored.variants.find(({ id }) => id === variantId)?.revision === variant.revision) throw cause;
    await reconcile(stored, false);
    await save(variantId);
  }
}

const contentText = (design: Design): string => sortedJson({ ...design, view: undefined });

const changedElsewhere = (ours: Variant, theirs: Variant): boolean =>
  theirs.revision !== ours.revision && contentText(theirs.design) !== contentText(ours.design);

function freeName(project: Project, name: string): string {
  const isTaken = (wanted: string): boolean =>
    project.variants.some((variant) => variant.name.toLowerCase() === wanted.toLowerCase());
  let free = `${name} (this window)`;
  for (let count = 2; isTaken(free); count++) free = `${name} (this window ${count})`;
  return free;
}

/** Merges the file's project into the window's. If both changed a variant, the window's version is forked off. */
async function reconcile(stored: Project, followActive: boolean): Promise<void> {
  const forks = new Map<string, Variant>();
  let project = stored;
  const inConflict = (ours: Variant): boolean => {
    const theirs = project.variants.find(({ id }) => id === ours.id);
    const edited = !sameContent(designOf(ours.id), ours.design);
    return edited && !forks.has(ours.id) && (!theirs || changedElsewhere(ours, theirs));
  };
  for (let ours = currentProject().variants.find(inConflict); ours; ours = currentProject().variants.find(inConflict)) {
    const [name, design] = [freeName(project, ours.name), designOf(ours.id)];
    project = await service.addVariant({ handle: project.handle, name, design });
    forks.set(ours.id, { ...(project.variants.find((variant) => variant.name === name) as Variant), design });
    const message = `“${ours.name}” was changed by another window or the command line while you edited it.`;
    toast(`${message} Both are kept: your version is now the variant “${name}”.`, { kind: 'error' });
  }
  merge(project, forks, followActive);
}

function merge(stored: Project, forks: ReadonlyMap<string, Variant>, followActive: boolean): void {
  const before = currentProject();
  const drafts = new Map<string, DocumentState>();
  for (const [id, fork] of forks) drafts.set(fork.id, draftOf(id));
  const variants = stored.variants.map((theirs) => {
    const ours = before.variants.find(({ id }) => id === theirs.id);
    if (!ours) {
      const fork = [...forks.values()].find(({ id }) => id === theirs.id);
      // A variant that comes back after its removal starts from what the file holds.
      if (!fork) drafts.set(theirs.id, freshDraft(theirs.design));
      return fork ?? theirs;
    }
    if (!changedElsewhere(ours, theirs)) return { ...theirs, design: ours.design };
    // This window keeps its own traces, zoom and sliders.
    const design = { ...theirs.design, view: designOf(ours.id).view };
    drafts.set(ours.id, withStep(draftOf(ours.id), 'Change from elsewhere', design));
    if (!forks.has(ours.id))
      toast(`“${theirs.name}” was changed by another window or the command line, and is up to date here.`);
    return { ...theirs, design };
  });

  const wanted =
    followActive && stored.activeVariantId !== activeInFile ? stored.activeVariantId : before.activeVariantId;
  const activeVariantId =
    forks.get(wanted)?.id ?? variants.find(({ id }) => id === wanted)?.id ?? stored.activeVariantId;
  activeInFile = stored.activeVariantId;
  showProject({ ...stored, variants, activeVariantId }, drafts);
}

/** Reads the file again, after another writer has changed it. */
export function reloadProject(handle: string): Promise<void> {
  return enqueue(async () => {
    if (sessionStore.getState().project?.handle === handle)
      await reconcile(await service.reloadProject({ handle }), false);
  });
}

/** Saves, makes a call that changes the project, and shows the project that it returns. */
export function changeProject(change: (handle: string) => Promise<Project>): Promise<Project> {
  return enqueue(async () => {
    await saveAll();
    await reconcile(await change(currentProject().handle), true);
    return currentProject();
  });
}

/** Switches at once and records the choice in the file afterwards, so a read-only file does not block it. */
export function switchVariant(variantId: string): void {
  const project = currentProject();
  if (project.activeVariantId === variantId || !project.variants.some(({ id }) => id === variantId)) return;
  showProject({ ...project, activeVariantId: variantId });
  enqueue(async () => {
    await service.updateVariant({ handle: project.handle, variantId, active: true });
    activeInFile = variantId;
  }).catch(() => undefined);
}

/** Gives any variant a new design, as one step of that variant's undo history. */
export function editVariant(variantId: string, label: string, design: Design): void {
  setDraft(variantId, withStep(draftOf(variantId), label, design));
  void flushSaves();
}

/** Asks for a path. Edits that could not be written to the old file go into the new one. */
export function saveProjectAs(): Promise<boolean> {
  return enqueue(async () => {
    await saveAll();
    const before = currentProject();
    const designs = Object.fromEntries(unsavedVariants().map(({ id }) => [id, designOf(id)]));
    const stored = await service.saveProjectAs({ handle: before.handle, designs });
    if (!stored) return false;
    const variants = currentProject().variants.map((ours) => {
      const theirs = stored.variants.find(({ id }) => id === ours.id);
      return theirs && designs[ours.id] ? { ...theirs, design: designs[ours.id] } : ours;
    });
    sessionStore.setState({
      project: { ...currentProject(), handle: stored.handle, variants },
      saveFailure: undefined,
    });
    await reconcile(stored, false);
    return true;
  });
}
