import type { Project, Variant } from '../../electron/service/api.ts';
import type { Design } from '../../solver/schematic/design.ts';
import { type DocumentState, documentStore, freshDraft, sameContent, withoutGesture } from './document.ts';
import { sessionStore } from './state.ts';

// A draft is a variant's edited design with its undo history. The active one is in `documentStore`.

const inactiveDrafts = new Map<string, DocumentState>();
const listeners = new Set<() => void>();
let switching = false;

const isActive = (variantId: string): boolean => sessionStore.getState().project?.activeVariantId === variantId;

export function currentProject(): Project {
  const { project } = sessionStore.getState();
  if (!project) throw new Error('No project is open.');
  return project;
}

export function draftOf(variantId: string): DocumentState {
  if (isActive(variantId)) return documentStore.getState();
  const variant = currentProject().variants.find(({ id }) => id === variantId);
  const draft = inactiveDrafts.get(variantId) ?? (variant && freshDraft(variant.design));
  if (!draft) throw new Error('That variant is no longer in the project.');
  return draft;
}

export function setDraft(variantId: string, draft: DocumentState): void {
  if (isActive(variantId)) documentStore.setState(draft);
  else inactiveDrafts.set(variantId, draft);
}

/** A variant's design with every finished edit, saved or not. */
export const designOf = (variantId: string): Design => withoutGesture(draftOf(variantId)).design;

export function hasUnsavedEdits(variant: Variant): boolean {
  const design = designOf(variant.id);
  return !sameContent(design, variant.design) || design.view !== variant.design.view;
}

/** Makes `project` the open one, and its active variant the document. `drafts` replace those of their variants. */
export function showProject(
  project: Project | undefined,
  drafts: ReadonlyMap<string, DocumentState> = new Map(),
): void {
  const before = sessionStore.getState().project;
  if (before && before.handle === project?.handle) inactiveDrafts.set(before.activeVariantId, documentStore.getState());
  else inactiveDrafts.clear();
  for (const [id, draft] of drafts) inactiveDrafts.set(id, draft);
  // Switching away from a variant cancels its unfinished gesture.
  for (const [id, draft] of inactiveDrafts) {
    if (id !== project?.activeVariantId) inactiveDrafts.set(id, withoutGesture(draft));
  }
  const active = project?.variants.find(({ id }) => id === project.activeVariantId);
  const draft = active ? (inactiveDrafts.get(active.id) ?? freshDraft(active.design)) : documentStore.getInitialState();
  switching = true;
  try {
    documentStore.setState(draft, true);
    sessionStore.setState({ project });
  } finally {
    switching = false;
  }
  for (const listener of listeners) listener();
}

/** Calls `listener` when the document or the project changes, but not halfway through a switch of variant. */
export function onDraftsChange(listener: () => void): void {
  listeners.add(listener);
  documentStore.subscribe((now, before) => {
    if (!switching && (now.design !== before.design || now.beforeGesture !== before.beforeGesture)) listener();
  });
  sessionStore.subscribe((now, before) => {
    if (!switching && (now.project !== before.project || now.tuning !== before.tuning)) listener();
  });
}
