import { createStore } from 'zustand/vanilla';

export interface Toast {
  readonly message: string;
  /** An error stays until it is dismissed. */
  readonly kind?: 'info' | 'error';
  readonly action?: { readonly label: string; run(): void };
}

const SHOWN_MS = 7000;
const MOST_SHOWN = 3;

export const toastStore = createStore<{ readonly toasts: readonly Toast[] }>(() => ({ toasts: [] }));

export function dismissToast(shown: Toast): void {
  toastStore.setState(({ toasts }) => ({ toasts: toasts.filter((other) => other !== shown) }));
}

export function toast(message: string, options: Omit<Toast, 'message'> = {}): void {
  const shown = { message, ...options };
  toastStore.setState(({ toasts }) => ({
    toasts: [...toasts.filter((other) => other.message !== message), shown].slice(-MOST_SHOWN),
  }));
  if (options.kind !== 'error') setTimeout(() => dismissToast(shown), SHOWN_MS);
}

/** The message of an exception or of a service's failure. */
export function messageOf(cause: unknown): string {
  return typeof cause === 'object' && cause !== null && 'message' in cause ? String(cause.message) : String(cause);
}

/** For `.catch(toastFailure)`. */
export const toastFailure = (cause: unknown): void => toast(messageOf(cause), { kind: 'error' });
