import { groups } from 'd3';
import { createStore } from 'zustand/vanilla';
import type { NativeMenuItem } from '../../electron/service/protocol.ts';
import type { Command, MenuName } from './command.ts';

export const MENUS: readonly MenuName[] = ['File', 'Edit', 'Place', 'View', 'Simulate', 'Variants', 'Help'];
const REFRESH_MS = 60;

let commands: readonly Command[] = [];
let refreshIsDue = false;

/** In the order of the menus. */
export const allCommands = (): readonly Command[] => commands;
export const isEnabled = (command: Command): boolean => command.enabled?.() ?? true;

/** The enabled and checked state of each command, for the native menu and the toolbar. */
export const commandStateStore = createStore<{ readonly items: readonly NativeMenuItem[] }>(() => ({ items: [] }));

function refresh(): void {
  refreshIsDue = false;
  const items = commands.map((command) => {
    const { id, label, menu, group, shortcuts } = command;
    return {
      id,
      label,
      menu,
      group,
      shortcut: shortcuts?.[0],
      enabled: isEnabled(command),
      checked: command.checked?.(),
    };
  });
  if (JSON.stringify(items) === JSON.stringify(commandStateStore.getState().items)) return;
  commandStateStore.setState({ items });
}

export function refreshCommandsSoon(): void {
  if (!refreshIsDue) setTimeout(refresh, REFRESH_MS);
  refreshIsDue = true;
}

export function setCommands(list: readonly Command[]): void {
  commands = MENUS.flatMap((name) => {
    const inMenu = list.filter(({ menu }) => menu === name);
    return groups(inMenu, ({ group }) => group).flatMap(([, section]) => section);
  });
  refresh();
}
