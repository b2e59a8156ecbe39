import type { ReactNode } from 'react';
import { createStore } from 'zustand/vanilla';

/** The dialog in front, which the app renders. */
export const dialogStore = createStore<{ readonly dialog: ReactNode }>(() => ({ dialog: null }));

export const closeDialog = (): void => dialogStore.setState({ dialog: null });

/** Opens a dialog from outside React, as a command does: `showDialog((close) => <Dialog onClose={close} … />)`. */
export function showDialog(render: (close: () => void) => ReactNode): void {
  dialogStore.setState({ dialog: render(closeDialog) });
}
