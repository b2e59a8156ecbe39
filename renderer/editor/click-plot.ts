import { addTrace, toggleTrace } from '../session/traces.ts';
import { currentDesign, currentSelection } from './state.ts';

// A click both selects and plots. Where it turns out to have been for something else, the plot is left as it was.

const DOUBLE_CLICK_MS = 350;

let pending: ReturnType<typeof setTimeout> | undefined;
let plotted: { readonly trace: string; readonly selection: unknown; readonly view: unknown } | undefined;

/** The click was half of a double-click. */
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

/** The click only chose what to delete. */
export function takeBackClick(): void {
  forgetClick();
  if (plotted?.selection === currentSelection() && plotted.view === currentDesign().view) toggleTrace(plotted.trace);
}
