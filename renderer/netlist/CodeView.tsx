import { setDiagnostics } from '@codemirror/lint';
import { EditorState, Transaction } from '@codemirror/state';
import { EditorView, keymap } from '@codemirror/view';
import { useEffect, useRef, useState } from 'react';
import type { Diagnostic } from '../../solver/circuit/diagnostic.ts';
import { redo, undo } from '../session/document.ts';
import { changeBetween, lineAt, marksOf, netlistSetup } from './editor-setup.ts';

export interface CodeViewProps {
  /** The accessible name. */
  readonly label: string;
  readonly text: string;
  readonly hasTitle: boolean;
  /** Without it the text is read-only. */
  readonly onChange?: (text: string) => void;
  readonly problems?: readonly Diagnostic[];
  /** Each new object moves the cursor to its line. */
  readonly shown?: { readonly line: number };
}

const handled = (action: () => void) => (): boolean => {
  action();
  return true;
};

/** The design has one history, for its text and for all else. */
const historyKeys = keymap.of([
  { key: 'Mod-z', run: handled(undo) },
  { key: 'Mod-Shift-z', run: handled(redo) },
  { key: 'Mod-y', run: handled(redo) },
]);

export default function CodeView({ label, text, hasTitle, onChange, problems, shown }: CodeViewProps) {
  const host = useRef<HTMLDivElement>(null);
  const latest = useRef({ text, onChange });
  latest.current = { text, onChange };
  const [view, setView] = useState<EditorView>();

  useEffect(() => {
    const listener = EditorView.updateListener.of(({ docChanged, transactions, state }) => {
      const isOwn = !transactions.some((transaction) => transaction.annotation(Transaction.remote));
      if (docChanged && isOwn) latest.current.onChange?.(state.doc.toString());
    });
    const editing = latest.current.onChange ? [historyKeys, listener] : EditorState.readOnly.of(true);
    const extensions = [editing, netlistSetup(label, hasTitle)];
    const created = new EditorView({ doc: latest.current.text, extensions, parent: host.current ?? undefined });
    setView(created);
    return () => created.destroy();
  }, [label, hasTitle]);

  useEffect(() => {
    if (!view) return;
    const [before, after] = [view.state.doc.toString(), text.replace(/\r\n?/g, '\n')];
    if (before === after) return;
    const changes = changeBetween(before, after);
    const isUndo = view.hasFocus && !view.state.readOnly;
    const cursor = isUndo ? { selection: { anchor: changes.from + changes.insert.length }, scrollIntoView: true } : {};
    view.dispatch({ changes, ...cursor, annotations: Transaction.remote.of(true) });
  }, [view, text]);

  useEffect(() => {
    if (view && problems) view.dispatch(setDiagnostics(view.state, marksOf(view.state.doc, problems)));
  }, [view, problems]);

  useEffect(() => {
    if (!view || !shown) return;
    const { from } = lineAt(view.state.doc, shown.line);
    view.dispatch({ selection: { anchor: from }, effects: EditorView.scrollIntoView(from, { y: 'center' }) });
    view.focus();
  }, [view, shown]);

  return <div ref={host} className="fill code-view" />;
}
