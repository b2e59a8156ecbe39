import type { Command } from '../commands/command.ts';
import { frontTracePage } from '../session/traces.ts';
import type { ExportFormat } from './export.ts';
import { frontPlot, showPicker } from './front-plot.ts';

const hasPlot = (): boolean => frontPlot.current !== null;
const inViewMenu = { menu: 'View', group: 'plot', enabled: hasPlot } as const;

function exportCommand(format: ExportFormat, label: string): Command {
  const run = () => frontPlot.current?.exportAs(format);
  return { id: `plot.export-${format}`, label, menu: 'File', group: 'export', enabled: hasPlot, run };
}

export const plotCommands: readonly Command[] = [
  {
    ...inViewMenu,
    id: 'plot.add-trace',
    label: 'Add trace…',
    shortcuts: ['Mod+T'],
    enabled: () => frontTracePage() !== undefined,
    run: () => showPicker(),
  },
  { ...inViewMenu, id: 'plot.cursors', label: 'Plot cursors', run: () => frontPlot.current?.toggleCursors() },
  {
    ...inViewMenu,
    id: 'plot.measure',
    label: 'Measure the visible range',
    run: () => frontPlot.current?.toggleStatistics(),
  },
  { ...inViewMenu, id: 'plot.reset-zoom', label: 'Reset plot zoom', run: () => frontPlot.current?.resetZoom() },
  exportCommand('svg', 'Export plot as SVG…'),
  exportCommand('png', 'Export plot as PNG…'),
  exportCommand('csv', 'Export traces as CSV…'),
];
