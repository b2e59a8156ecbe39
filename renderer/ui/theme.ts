import { useStore } from 'zustand';
import { createStore } from 'zustand/vanilla';

export type Theme = 'light' | 'dark';

const themeStore = createStore<{ readonly theme: Theme }>(() => ({ theme: 'light' }));

/** The theme in force. What is painted on a canvas has to be painted again when it changes. */
export const useTheme = (): Theme => useStore(themeStore, (state) => state.theme);

export function applyTheme(theme: Theme): void {
  document.documentElement.dataset.theme = theme;
  themeStore.setState({ theme });
}
