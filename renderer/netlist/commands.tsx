import type { Command } from '../commands/command.ts';
import { pickLibrary } from '../editor/deck-actions.ts';
import { showDialog } from '../ui/index.ts';
import { ExportDialog } from './ExportDialog.tsx';
import { LibrariesDialog } from './LibrariesDialog.tsx';

export const netlistCommands: readonly Command[] = [
  {
    id: 'netlist.export',
    label: 'Export netlist…',
    menu: 'File',
    group: 'export',
    shortcuts: ['Mod+Shift+E'],
    run: () => showDialog((close) => <ExportDialog onClose={close} />),
  },
  { id: 'netlist.addLibrary', label: 'Add subcircuit library…', menu: 'Place', group: 'library', run: pickLibrary },
  {
    id: 'netlist.libraries',
    label: 'Libraries…',
    menu: 'Place',
    group: 'library',
    run: () => showDialog((close) => <LibrariesDialog onClose={close} />),
  },
];
