import { expect, onTestFinished, test, vi } from 'vitest';
import { typeInto } from '../../../renderer/editor/deck-actions.ts';
import { redo, undo } from '../../../renderer/session/document.ts';
import { deckDesign } from '../../../solver/schematic/deck-design.ts';
import { design, start, undoSteps } from './gestures.ts';

const texts = () => [design().deck.text, design().libraries[0].text];

test('keystrokes are one undo step until a pause, another file or an undo comes between them', () => {
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  start(deckDesign({ name: 'a.cir', text: '' }, [{ name: 'b.lib', text: '' }]));
  for (const text of ['R', 'R1']) typeInto(undefined, text);
  expect(undoSteps()).toBe(1);
  vi.advanceTimersByTime(5000);
  typeInto(undefined, 'R1 a');
  typeInto('b.lib', '*');
  expect(undoSteps()).toBe(3);
  undo();
  expect(texts()).toEqual(['R1 a', '']);
  typeInto('b.lib', '.');
  redo();
  expect([texts(), undoSteps()]).toEqual([['R1 a', '.'], 3]);
});
