import { currentDesign } from '../session/document.ts';
import { addTrace, toggleTrace } from '../session/traces.ts';
import { currentSelection } from './state.ts';

// A click both selects and plots. The plotting is undone if the click began a double-click or a deletion.

const DOUBLE_CLICK_MS = 350;

let pending: ReturnType<typeof setTimeout> | undefined;
let plotted: { readonly trace: string; readonly selection: unknown; readonly view: unknown } | undefined;

/** Cancels the pending plot, as for a double-click. */
export const forgetClick = (): void => clearTimeout(pending);

export function plotAfterClick(trace: string): void {
  const selection = currentSelection();
  forgetClick();
  pending = setTimeout(() => {
    const before = currentDesign().view;
    addTrace(trace);
    const { view } = currentDesign();
    plotted = view === before ? undefined : { trace, selection, view };
  }, DOUBLE_CLICK_MS);
}

/** Removes the trace that the last click added, as when the selection is then deleted. */
export function takeBackClick(): void {
  forgetClick();
  if (plotted?.selection === currentSelection() && plotted.view === currentDesign().view) toggleTrace(plotted.trace);
}
