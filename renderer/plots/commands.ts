import type { Command } from '../commands/command.ts';
import { type CommandEntry, commandGroup } from '../commands/command.ts';
import { frontTracePage } from '../session/traces.ts';
import type { ExportFormat } from './export.ts';
import { frontPlot, showPicker } from './front-plot.ts';

const hasPlot = (): boolean => frontPlot.current !== null;

function exportCommand(format: ExportFormat, label: string): CommandEntry {
  return { id: `plot.export-${format}`, label, run: () => frontPlot.current?.exportAs(format) };
}

export const plotCommands: readonly Command[] = [
  ...commandGroup('View', 'plot', { enabled: hasPlot }, [
    {
      id: 'plot.add-trace',
      label: 'Add trace…',
      shortcuts: ['Mod+T'],
      enabled: () => frontTracePage() !== undefined,
      run: () => showPicker(),
    },
    { id: 'plot.cursors', label: 'Plot cursors', run: () => frontPlot.current?.toggleCursors() },
    { id: 'plot.measure', label: 'Measure the visible range', run: () => frontPlot.current?.toggleStatistics() },
    { id: 'plot.reset-zoom', label: 'Reset plot zoom', run: () => frontPlot.current?.resetZoom() },
  ]),
  ...commandGroup('File', 'export', { enabled: hasPlot }, [
    exportCommand('svg', 'Export plot as SVG…'),
    exportCommand('png', 'Export plot as PNG…'),
    exportCommand('csv', 'Export traces as CSV…'),
  ]),
];
