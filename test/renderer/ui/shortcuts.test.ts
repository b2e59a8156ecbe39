import { expect, test } from 'vitest';
import { matchesShortcut, shortcutLabel } from '../../../renderer/ui/shortcuts.ts';

const stroke = (key, more = {}) => ({
  key,
  code: '',
  ctrlKey: false,
  metaKey: false,
  altKey: false,
  shiftKey: false,
  ...more,
});

test('Mod is Ctrl, and Cmd on macOS', () => {
  expect(matchesShortcut('Mod+R', stroke('r', { ctrlKey: true }), false)).toBe(true);
  expect(matchesShortcut('Mod+R', stroke('r', { metaKey: true }), false)).toBe(false);
  expect(matchesShortcut('Mod+R', stroke('r', { metaKey: true }), true)).toBe(true);
  expect(matchesShortcut('Mod+R', stroke('r', { ctrlKey: true }), true)).toBe(false);
  expect(shortcutLabel('Mod+Shift+Z', false)).toBe('Ctrl+Shift+Z');
  expect(shortcutLabel('Mod+Shift+Z', true)).toBe('⌘⇧Z');
});

test('a letter wants exactly its modifiers, whatever Caps Lock says', () => {
  expect(matchesShortcut('R', stroke('R'), false)).toBe(true);
  expect(matchesShortcut('R', stroke('r', { ctrlKey: true }), false)).toBe(false);
  expect(matchesShortcut('Mod+Z', stroke('Z', { ctrlKey: true, shiftKey: true }), false)).toBe(false);
  expect(matchesShortcut('F5', stroke('F5', { shiftKey: true }), false)).toBe(false);
});

test('other keyboard layouts reach the same commands', () => {
  expect(matchesShortcut('Mod+Z', stroke('я', { code: 'KeyZ', ctrlKey: true }), false)).toBe(true);
  expect(matchesShortcut('Mod+Z', stroke('y', { code: 'KeyZ', ctrlKey: true }), false)).toBe(false);
  expect(matchesShortcut('Mod+1', stroke('1', { ctrlKey: true, shiftKey: true }), false)).toBe(true);
  expect(matchesShortcut('Mod++', stroke('+', { ctrlKey: true, shiftKey: true }), false)).toBe(true);
});
