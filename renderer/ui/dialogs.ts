import { type ComponentType, createElement, type ReactNode } from 'react';
import { createStore } from 'zustand/vanilla';

interface Closable {
  readonly onClose: () => void;
}

/** The dialog in front, which the app renders. */
export const dialogStore = createStore<{ readonly dialog: ReactNode }>(() => ({ dialog: null }));

export const closeDialog = (): void => dialogStore.setState({ dialog: null });

/** Opens a dialog from outside React, as a command does. It is given `onClose` beside its own props. */
export function showDialog(dialog: ComponentType<Closable>): void;
export function showDialog<Props extends Closable>(dialog: ComponentType<Props>, props: Omit<Props, 'onClose'>): void;
export function showDialog(dialog: ComponentType<Closable>, props = {}): void {
  dialogStore.setState({ dialog: createElement(dialog, { ...props, onClose: closeDialog }) });
}
