import type { Project, Variant } from '../../electron/service/api.ts';
import type { Design } from '../../solver/schematic/design.ts';
import { type DocumentState, documentStore } from './document.ts';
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

export const freshDraft = (design: Design): DocumentState => ({ ...documentStore.getInitialState(), design });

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

const finished = ({ design, beforeGesture }: DocumentState): Design =>
  beforeGesture ? { ...beforeGesture, view: design.view } : design;

/** A variant's design with every finished edit, saved or not. */
export const designOf = (variantId: string): Design => finished(draftOf(variantId));

/** The draft after one more undo step, which leads to `design`. */
export function withStep(draft: DocumentState, label: string, design: Design): DocumentState {
  const past = [...draft.past, { label, design: draft.beforeGesture ?? draft.design }];
  return { ...draft, design, past, future: [], beforeGesture: undefined };
}

/** Edits share what they leave alone, so identity tells what has changed. */
export const sameContent = (a: Design, b: Design): boolean =>
  Object.keys({ ...a, ...b }).every((key) => key === 'view' || a[key] === b[key]);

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
    if (id === project?.activeVariantId || !draft.beforeGesture) continue;
    inactiveDrafts.set(id, { ...draft, design: finished(draft), beforeGesture: undefined });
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
