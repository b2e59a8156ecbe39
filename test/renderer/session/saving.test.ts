import './bridge.ts';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { commitGesture, documentStore, editView, preview, redo, undo } from '../../../renderer/session/document.ts';
import { currentProject, designOf } from '../../../renderer/session/drafts.ts';
import {
  editVariant,
  flushSaves,
  reloadProject,
  saveProjectAs,
  switchVariant,
} from '../../../renderer/session/saving.ts';
import { sessionStore } from '../../../renderer/session/state.ts';
import { addVariant, deleteVariant, restoreVariant, updateVariant } from '../../../renderer/session/variants.ts';
import { link } from './bridge.ts';
import { callsOf, DISK_FULL, design, hold, openProject, setTitle, toasts, until, variantNamed } from './window.ts';

const session = () => sessionStore.getState();
const reload = () => reloadProject(currentProject().handle);
const branch = (name) => addVariant({ name, parentId: currentProject().activeVariantId });
const previewTitle = (title) => preview((draft) => void Object.assign(draft, { title }));
const showAnalysis = (analysisId) => editView((view) => void Object.assign(view, { analysisId }));

describe('an edit', () => {
  it('reaches the file by itself, and counts as unsaved until then', async () => {
    const { other } = await openProject();
    setTitle('one');
    setTitle('two');
    expect(session().saved).toBe(false);
    await until(() => session().saved);
    expect(await other.titles()).toEqual({ base: 'two' });
    expect(callsOf('saveDesign')).toHaveLength(1);
  });

  it('made while a save is under way is saved after it', async () => {
    const { other } = await openProject();
    const release = hold('saveDesign');
    setTitle('first');
    const saving = flushSaves();
    await until(() => callsOf('saveDesign').length === 1);
    setTitle('second');
    release();
    await saving;
    expect([design().title, session().saved]).toEqual(['second', false]);
    await until(() => session().saved);
    expect(await other.titles()).toEqual({ base: 'second' });
  });

  it('is saved when it changes only the view, and when it is undone', async () => {
    const { other } = await openProject();
    showAnalysis('op');
    await flushSaves();
    expect((await other.read()).variants[0].design.view.analysisId).toBe('op');
    const { title } = design();
    setTitle('regretted');
    await flushSaves();
    undo();
    await flushSaves();
    expect(await other.titles()).toEqual({ base: title });
  });

  it('is not saved while its gesture is unfinished', async () => {
    const { other } = await openProject();
    setTitle('done');
    previewTitle('halfway');
    await flushSaves();
    expect(await other.titles()).toEqual({ base: 'done' });
    commitGesture('Drag');
    await flushSaves();
    expect(await other.titles()).toEqual({ base: 'halfway' });
  });
});

describe('a failed save', () => {
  it('says why, keeps the edit, and succeeds when it is tried again', async () => {
    const { other } = await openProject();
    link.before.saveDesign = () => DISK_FULL;
    setTitle('precious');
    expect(await flushSaves()).toBe(false);
    expect(session()).toMatchObject({ saved: false, saveFailure: DISK_FULL.message });
    expect(design().title).toBe('precious');
    link.before = {};
    expect(await flushSaves()).toBe(true);
    expect(session()).toMatchObject({ saved: true, saveFailure: undefined });
    expect(await other.titles()).toEqual({ base: 'precious' });
  });

  it('is reported, not repeated without end, when the service refuses the design itself', async () => {
    await openProject();
    link.before.saveDesign = () => ({ code: 'invalid', message: 'It is too large.' });
    setTitle('huge');
    expect([await flushSaves(), session().saveFailure]).toEqual([false, 'It is too large.']);
    expect(callsOf('saveDesign')).toHaveLength(1);
  });

  it.skipIf(process.platform === 'win32')('to a deleted file is rescued by Save As, for every variant', async () => {
    const { folder, path, reopen } = await openProject();
    const second = await branch('second');
    rmSync(path);
    setTitle('of base');
    editVariant(second, 'Set title', { ...designOf(second), title: 'of second' });
    expect(await flushSaves()).toBe(false);
    expect([await saveProjectAs(), session().saved]).toEqual([false, false]);

    link.pickedPath = join(folder, 'rescued.voltsec');
    expect(await saveProjectAs()).toBe(true);
    expect(session()).toMatchObject({ saved: true, saveFailure: undefined });
    await reopen(link.pickedPath);
    expect(currentProject().variants.map(({ design }) => design.title)).toEqual(['of base', 'of second']);
  });
});

describe("another program's change", () => {
  it("arrives as one undo step, and leaves this window's view alone", async () => {
    const { other } = await openProject();
    setTitle('ours');
    showAnalysis('op');
    await flushSaves();
    await other.save({ title: 'theirs', view: { ...design().view, analysisId: 'tran' } });
    await reload();
    expect([design().title, design().view.analysisId, session().saved]).toEqual(['theirs', 'op', true]);
    undo();
    expect(design().title).toBe('ours');
  });

  it.each([
    ['a save', flushSaves],
    ['a reload', reload],
  ])('to an edited variant keeps both versions, when %s finds it', async (_, meet) => {
    const { other } = await openProject();
    await other.save({ title: 'theirs' });
    setTitle('ours');
    await meet();
    expect(await flushSaves()).toBe(true);
    expect(await other.titles()).toEqual({ base: 'theirs', 'base (this window)': 'ours' });
    expect(currentProject().activeVariantId).toBe(variantNamed('base (this window)').id);
    expect([design().title, designOf(variantNamed('base').id).title]).toEqual(['ours', 'theirs']);
    expect(documentStore.getState().past).toHaveLength(1);
    expect(toasts().join()).toContain('Both are kept');
  });

  it('in a second conflict gets a name of its own', async () => {
    const { other } = await openProject();
    for (const round of [1, 2]) {
      switchVariant(variantNamed('base').id);
      await other.save({ title: `theirs ${round}` });
      setTitle(`ours ${round}`);
      await flushSaves();
    }
    expect(await other.titles()).toEqual({
      base: 'theirs 2',
      'base (this window)': 'ours 1',
      'base (this window 2)': 'ours 2',
    });
  });

  it('to the view alone is no conflict', async () => {
    const { other } = await openProject();
    await other.save({ view: { ...design().view, analysisId: 'op' } });
    setTitle('ours');
    expect(await flushSaves()).toBe(true);
    expect([await other.titles(), toasts()]).toEqual([{ base: 'ours' }, []]);
  });

  it('that removes the variant being edited does not lose the edit', async () => {
    const { other } = await openProject();
    const doomed = await branch('doomed');
    switchVariant(doomed);
    await flushSaves();
    await other.remove(doomed);
    setTitle('ours');
    expect(await flushSaves()).toBe(true);
    expect((await other.titles())['doomed (this window)']).toBe('ours');
  });
});

describe("each variant's draft", () => {
  it('has its own undo and redo, and is saved while another is in front', async () => {
    const { other } = await openProject();
    const [base, second] = [variantNamed('base').id, await branch('second')];
    for (const title of ['base 1', 'base 2']) setTitle(title);
    undo();
    switchVariant(second);
    expect(documentStore.getState()).toMatchObject({ past: [], future: [] });
    setTitle('second 1');
    await flushSaves();
    expect(await other.titles()).toEqual({ base: 'base 1', second: 'second 1' });
    expect((await other.read()).activeVariantId).toBe(second);
    switchVariant(base);
    redo();
    expect(design().title).toBe('base 2');
  });

  it('drops an unfinished gesture when the variant is left', async () => {
    await openProject();
    const [base, second] = [variantNamed('base').id, await branch('second')];
    setTitle('done');
    previewTitle('halfway');
    switchVariant(second);
    switchVariant(base);
    expect([design().title, documentStore.getState().beforeGesture]).toEqual(['done', undefined]);
  });

  it('loses its redo steps to an edit that is made from outside', async () => {
    await openProject();
    const [base, second] = [variantNamed('base').id, await branch('second')];
    setTitle('undone');
    undo();
    switchVariant(second);
    editVariant(base, 'Apply', { ...designOf(base), title: 'applied' });
    switchVariant(base);
    redo();
    expect(design().title).toBe('applied');
  });

  it('is forgotten when its project is closed', async () => {
    const { reopen } = await openProject();
    const [base, second] = [variantNamed('base').id, await branch('second')];
    const { title } = design();
    link.before.saveDesign = () => DISK_FULL;
    setTitle('given up');
    switchVariant(second);
    await reopen();
    expect(designOf(base).title).toBe(title);
  });

  it('comes back after its deletion, with its last edit, as the active baseline that it was', async () => {
    await openProject();
    const second = await branch('second');
    await updateVariant(second, { baseline: true });
    switchVariant(second);
    setTitle('last edit');
    await deleteVariant(variantNamed('second'));
    expect(variantNamed('second')).toBeUndefined();
    await restoreVariant();
    expect(currentProject()).toMatchObject({ activeVariantId: second, baselineVariantId: second });
    expect(design().title).toBe('last edit');
  });
});
