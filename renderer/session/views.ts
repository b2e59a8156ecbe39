import { setPanelShown } from './preferences.ts';
import { type MainView, type SidePanel, sessionStore } from './state.ts';

export const showView = (view: MainView): void => sessionStore.setState({ view });

/** The problems are listed below whichever panel is chosen. */
export function showPanel(panel: SidePanel | 'problems'): void {
  setPanelShown('side', true);
  sessionStore.setState(panel === 'problems' ? { view: 'design' } : { view: 'design', panel });
}
