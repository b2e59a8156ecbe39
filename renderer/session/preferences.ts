import { z } from 'zod';
import { createStore } from 'zustand/vanilla';
import { service } from './service.ts';

const size = (pixels: number) => z.number().min(0).max(10_000).catch(pixels);

/** Whatever is missing or malformed takes its default. Widths are in pixels. */
const schema = z.object({
  theme: z.enum(['system', 'light', 'dark']).catch('system'),
  paletteWidth: size(200),
  sideWidth: size(304),
  /** In percent of the height. */
  resultsShare: z.number().min(0).max(100).catch(44),
  hiddenPanels: z.array(z.enum(['palette', 'side', 'results'])).catch([]),
  operatingPointShown: z.boolean().catch(true),
});

export type Preferences = z.infer<typeof schema>;
export type HideablePanel = Preferences['hiddenPanels'][number];

export const preferenceStore = createStore<Preferences>(() => schema.parse({}));

export function loadPreferences(stored: unknown): void {
  preferenceStore.setState(schema.parse(stored));
}

export function setPreference<Key extends keyof Preferences>(key: Key, value: Preferences[Key]): void {
  preferenceStore.setState({ [key]: value });
  // A preference that cannot be stored still holds until the app closes, which is no cause for a message.
  service.setPreference({ key, value }).catch(() => undefined);
}

export const isPanelShown = (panel: HideablePanel): boolean => !preferenceStore.getState().hiddenPanels.includes(panel);

export function setPanelShown(panel: HideablePanel, shown: boolean): void {
  if (shown === isPanelShown(panel)) return;
  const others = preferenceStore.getState().hiddenPanels.filter((hidden) => hidden !== panel);
  setPreference('hiddenPanels', shown ? others : [...others, panel]);
}
