import './bridge.ts';
import { join } from 'node:path';
import { onTestFinished, vi } from 'vitest';
import { documentStore, edit } from '../../../renderer/session/document.ts';
import { currentProject } from '../../../renderer/session/drafts.ts';
import { runningJobs } from '../../../renderer/session/jobs.ts';
import { replaceProject, startSession } from '../../../renderer/session/lifecycle.ts';
import { toastStore } from '../../../renderer/ui/toast.ts';
import { DIVIDER, deckOf, scratchFolder } from '../../electron/helpers.ts';
import { backend, connection, link } from './bridge.ts';

startSession();

export const until = (holds) => vi.waitUntil(holds, { timeout: 60_000, interval: 5 });
export const design = () => documentStore.getState().design;
export const toasts = () => toastStore.getState().toasts.map(({ message }) => message);
export const callsOf = (method) => link.calls.filter((call) => call.method === method).map(({ request }) => request);
export const variantNamed = (name) => currentProject().variants.find((variant) => variant.name === name);
export const DISK_FULL = { code: 'unwritable', message: 'The disk is full.' };

export const setTitle = (title) => edit('Set title', (draft) => void Object.assign(draft, { title }));
export const setLowSide = (ohms) => edit('Set RLOW', ({ settings }) => void Object.assign(settings, { RLOW: ohms }));

/** Holds up the window's calls of a method until the function that it returns is called. */
export function hold(method) {
  const { promise, resolve } = Promise.withResolvers();
  link.before[method] = () => promise;
  return () => resolve(undefined);
}

/** Opens a new project file in the window. `other` is a second program that has the same file open. */
export async function openProject(start = deckOf(DIVIDER)) {
  const folder = scratchFolder();
  const path = join(folder, 'a.voltsec');
  const second = backend.connect({ emit() {}, desktop: { askToSave: async () => path } });
  const { api } = second;
  const { handle } = await api.saveProjectAs({ handle: (await api.newProject({ design: start })).handle });
  onTestFinished(async () => {
    link.before = {};
    await replaceProject(undefined);
    await until(() => runningJobs().length === 0);
    backend.disconnect(second);
  });
  Object.assign(link, { calls: [], before: {}, pickedPath: undefined });
  toastStore.setState({ toasts: [] });
  await replaceProject(connection.open(path));

  const read = () => api.reloadProject({ handle });
  const other = {
    read,
    /** The title of each variant's design, by the variant's name. */
    titles: async () => Object.fromEntries((await read()).variants.map(({ name, design }) => [name, design.title])),
    async save(fields) {
      const [{ id, revision, design }] = (await read()).variants;
      await api.saveDesign({ handle, variantId: id, revision, design: { ...design, ...fields } });
    },
    remove: (variantId) => api.removeVariant({ handle, variantId }),
  };
  const reopen = async (at = path) => {
    await replaceProject(undefined);
    await replaceProject(connection.open(at));
  };
  return { folder, path, other, reopen };
}
