import { createRef } from 'react';
import { createStore } from 'zustand/vanilla';
import type { PlotHandle } from './Plot.tsx';

/** The plot that the results panel shows, for the commands. */
export const frontPlot = createRef<PlotHandle>();

export const pickerStore = createStore<{ readonly open: boolean }>(() => ({ open: false }));

export const showPicker = (open = true): void => pickerStore.setState({ open });
