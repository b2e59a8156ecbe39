import { defaultKeymap } from '@codemirror/commands';
import { bracketMatching } from '@codemirror/language';
import { lintGutter, type Diagnostic as Mark } from '@codemirror/lint';
import { highlightSelectionMatches, search, searchKeymap } from '@codemirror/search';
import type { ChangeSpec, Extension, Text } from '@codemirror/state';
import { EditorView, highlightActiveLineGutter, highlightSpecialChars, keymap, lineNumbers } from '@codemirror/view';
import type { Diagnostic } from '../../solver/circuit/diagnostic.ts';
import { spiceHighlighting } from './language.ts';

const floating = { background: 'var(--surface-raised)', color: 'var(--text)', border: '1px solid var(--border)' };
const control = { ...floating, borderRadius: 'var(--radius)', fontSize: 'inherit' };

const theme = EditorView.theme({
  '&': { height: '100%', background: 'var(--surface)', color: 'var(--text)' },
  '&.cm-focused': { outline: 'none' },
  '.cm-scroller': { fontFamily: 'var(--font-mono)', lineHeight: '1.55' },
  '.cm-content': { caretColor: 'var(--text)', padding: '8px 0' },
  '.cm-gutters': { background: 'var(--surface)', color: 'var(--text-muted)', border: 'none' },
  '.cm-lineNumbers .cm-gutterElement': { paddingLeft: '12px' },
  '.cm-activeLineGutter': { background: 'none', color: 'var(--text)' },
  '.cm-selectionMatch, .cm-searchMatch, &.cm-focused .cm-matchingBracket': { background: 'var(--surface-selected)' },
  '.cm-searchMatch-selected': { outline: '1px solid var(--accent)' },
  '.cm-lintRange-error': { backgroundColor: 'var(--surface-error)' },
  '.cm-lintRange-warning': { backgroundColor: 'var(--surface-warning)' },
  '.cm-tooltip': { ...floating, maxWidth: '520px', boxShadow: 'var(--shadow)', fontFamily: 'var(--font)' },
  '.cm-panels': { background: 'var(--surface-panel)', color: 'var(--text)' },
  '.cm-panels.cm-panels-top': { borderBottom: '1px solid var(--border)' },
  '.cm-textfield, .cm-button': control,
  '.cm-panel.cm-search label': { fontSize: 'inherit' },
});

export function netlistSetup(label: string, hasTitle: boolean): Extension {
  return [
    lineNumbers(),
    lintGutter(),
    highlightActiveLineGutter(),
    highlightSpecialChars(),
    highlightSelectionMatches(),
    bracketMatching(),
    search({ top: true }),
    spiceHighlighting(hasTitle),
    // Mod-Enter is left to the app.
    keymap.of([...defaultKeymap.filter(({ key }) => key !== 'Mod-Enter'), ...searchKeymap]),
    EditorView.contentAttributes.of({ 'aria-label': label, tabindex: '0' }),
    theme,
  ];
}

export const lineAt = (text: Text, line: number): ReturnType<Text['line']> =>
  text.line(Math.min(Math.max(line, 1), text.lines));

export function marksOf(text: Text, problems: readonly Diagnostic[]): Mark[] {
  return problems.map(({ severity, message, source }) => {
    const { from, to } = lineAt(text, source?.line ?? 1);
    return { from, to, message, severity: severity === 'note' ? 'info' : severity };
  });
}

/** The one replacement between two texts, so that the cursor and the scroll position outside it stay. */
export function changeBetween(before: string, after: string): ChangeSpec & { from: number; insert: string } {
  const shorter = Math.min(before.length, after.length);
  let [head, tail] = [0, 0];
  while (head < shorter && before[head] === after[head]) head++;
  while (tail < shorter - head && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  return { from: head, to: before.length - tail, insert: after.slice(head, after.length - tail) };
}
