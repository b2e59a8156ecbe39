import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  cancelGesture,
  commitGesture,
  documentStore,
  edit,
  editView,
  freshDraft,
  preview,
  redo,
  undo,
} from '../../../renderer/session/document.ts';
import { emptyDesign } from '../../../solver/schematic/design.ts';

const titled = (title) => (design) => void Object.assign(design, { title });

// The model is a list of titles with a cursor in it. An edit cuts off whatever lies beyond the cursor.
function append(model, title) {
  model.titles.splice(++model.at, Infinity, title);
}

const ACTIONS = {
  edit(model, title) {
    edit('Edit', titled(title));
    append(model, title);
  },
  gesture(model, title) {
    preview(titled('on the way'));
    preview(titled(title));
    commitGesture('Drag');
    append(model, title);
  },
  cancelledGesture() {
    preview(titled('on the way'));
    cancelGesture();
  },
  editOfNothing: () => edit('Edit', () => {}),
  editOfView(model, analysisId) {
    editView((view) => void Object.assign(view, { analysisId }));
    model.analysisId = analysisId;
  },
  editOfViewInGesture(model, analysisId) {
    preview(titled('on the way'));
    ACTIONS.editOfView(model, analysisId);
    cancelGesture();
  },
  undo(model) {
    undo();
    model.at = Math.max(model.at - 1, 0);
  },
  undoInGesture(model) {
    preview(titled('on the way'));
    ACTIONS.undo(model);
  },
  redo(model) {
    redo();
    model.at = Math.min(model.at + 1, model.titles.length - 1);
  },
};

test('undo and redo walk one line of edits, which a new edit cuts off, and leave the view alone', () => {
  const sequences = fc.array(fc.constantFrom(...Object.keys(ACTIONS)), { maxLength: 40, size: 'max' });
  const follows = (names) => {
    documentStore.setState(freshDraft({ ...emptyDesign(), title: 'start' }));
    const model = { titles: ['start'], at: 0, analysisId: undefined };
    for (const [k, name] of names.entries()) {
      ACTIONS[name](model, `step ${k}`);
      const { past, design, future, beforeGesture } = documentStore.getState();
      const line = [...past, { design }, ...future.toReversed()];
      expect({
        titles: line.map((step) => step.design.title),
        at: past.length,
        analysisId: design.view.analysisId,
      }).toEqual(model);
      expect(beforeGesture).toBeUndefined();
    }
  };
  fc.assert(fc.property(sequences, follows), { seed: 1, numRuns: 200 });
});
