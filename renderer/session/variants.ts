import type { Variant } from '../../electron/service/api.ts';
import type { Design } from '../../solver/schematic/design.ts';
import { toast, toastFailure } from '../ui/toast.ts';
import { currentProject, designOf } from './drafts.ts';
import { changeProject, switchVariant } from './saving.ts';
import { service } from './service.ts';

export const isNameTaken = (name: string, except?: Variant): boolean =>
  currentProject().variants.some(
    (other) => other.id !== except?.id && other.name.toLowerCase() === name.trim().toLowerCase(),
  );

/** `name`, or else `name 2`, `name 3`, … */
export function freeName(name: string): string {
  const stem = name.slice(0, 80);
  let free = stem;
  for (let count = 2; isNameTaken(free); count++) free = `${stem} ${count}`;
  return free;
}

export async function updateVariant(variantId: string, change: { name?: string; note?: string; baseline?: true }) {
  await changeProject((handle) => service.updateVariant({ handle, variantId, ...change }));
}

export interface NewVariant {
  readonly name: string;
  readonly note?: string;
  readonly parentId: string;
  /** The parent's, if absent. */
  readonly design?: Design;
}

/** Gives the new variant's id. */
export async function addVariant({ name, note, parentId, design = designOf(parentId) }: NewVariant): Promise<string> {
  const { variants } = await changeProject((handle) => service.addVariant({ handle, name, design, parentId }));
  const { id } = variants.find((variant) => variant.name === name.trim().normalize()) ?? variants[variants.length - 1];
  if (note) await updateVariant(id, { note });
  return id;
}

export async function duplicateVariant({ id, name, note }: Variant): Promise<void> {
  await addVariant({ name: freeName(`${name} copy`), note, parentId: id });
}

interface Deletion {
  readonly handle: string;
  readonly variantId: string;
  readonly wasActive: boolean;
  readonly wasBaseline: boolean;
}

const deletions = new Set<Deletion>();

export const lastDeletion = (): Deletion | undefined =>
  [...deletions].findLast(({ handle }) => handle === currentProject().handle);

export async function restoreVariant(deletion = lastDeletion()): Promise<void> {
  if (!deletion || !deletions.has(deletion)) return;
  const { handle, variantId, wasActive, wasBaseline } = deletion;
  await changeProject(() => service.restoreVariant({ handle, variantId }));
  deletions.delete(deletion);
  if (wasBaseline) await updateVariant(variantId, { baseline: true });
  if (wasActive) switchVariant(variantId);
}

export async function deleteVariant({ id: variantId, name }: Variant): Promise<void> {
  const { handle, activeVariantId, baselineVariantId } = currentProject();
  const deletion = {
    handle,
    variantId,
    wasActive: variantId === activeVariantId,
    wasBaseline: variantId === baselineVariantId,
  };
  await changeProject(() => service.removeVariant({ handle, variantId }));
  deletions.add(deletion);
  toast(`“${name}” was deleted.`, {
    action: { label: 'Undo', run: () => restoreVariant(deletion).catch(toastFailure) },
  });
}

/** Goes round: the next after the last is the first. */
export function switchBy(offset: number): void {
  const { variants, activeVariantId } = currentProject();
  const at = variants.findIndex(({ id }) => id === activeVariantId);
  switchVariant(variants[(at + offset + variants.length) % variants.length].id);
}

export function activeVariant(): Variant {
  const { variants, activeVariantId } = currentProject();
  return variants.find(({ id }) => id === activeVariantId) ?? variants[0];
}
