import type { Command } from '../commands/command.ts';
import { showDialog } from '../ui/index.ts';
import { pickLibrary } from './deck-actions.ts';
import { LibrariesDialog } from './LibrariesDialog.tsx';

export const netlistCommands: readonly Command[] = [
  { id: 'netlist.addLibrary', label: 'Add Subcircuit Library…', menu: 'Place', group: 'library', run: pickLibrary },
  {
    id: 'netlist.libraries',
    label: 'Libraries…',
    menu: 'Place',
    group: 'library',
    run: () => showDialog((close) => <LibrariesDialog onClose={close} />),
  },
];
