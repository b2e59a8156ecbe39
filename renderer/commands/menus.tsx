import './commands.css';
import type { LucideIcon } from 'lucide-react';
import { ContextMenu, Menubar } from 'radix-ui';
import type { ReactElement } from 'react';
import { useStore } from 'zustand';
import { IconButton } from '../ui/index.ts';
import { MenuEntries, type MenuEntry } from '../ui/Menu.tsx';
import type { Command } from './command.ts';
import { runCommand } from './dispatch.ts';
import { allCommands, commandStateStore, isEnabled, MENUS } from './registry.ts';

function entriesOf(commands: readonly Command[]): MenuEntry[] {
  return commands.flatMap((command, k): MenuEntry[] => {
    const item = {
      label: command.label,
      shortcut: command.shortcuts?.[0],
      disabled: !isEnabled(command),
      checked: command.checked?.(),
      // After the menu has closed and handed the focus back, so that the command may take it.
      onSelect: () => void setTimeout(() => runCommand(command.id)),
    };
    return k > 0 && commands[k - 1].group !== command.group ? ['separator', item] : [item];
  });
}

/** Rendered as its menu opens, so it shows the commands as they then are. */
function Entries({ kind, where }: { kind: typeof Menubar | typeof ContextMenu; where: (command: Command) => boolean }) {
  return <MenuEntries kind={kind} items={entriesOf(allCommands().filter(where))} />;
}

/** The browser's stand-in for the native menu. */
export function MenuBar() {
  return (
    <Menubar.Root className="menu-bar" aria-label="Menu">
      {MENUS.map((name) => (
        <Menubar.Menu key={name}>
          <Menubar.Trigger>{name}</Menubar.Trigger>
          <Menubar.Portal>
            <Menubar.Content className="menu" align="start" sideOffset={4} collisionPadding={6}>
              <Entries kind={Menubar} where={({ menu }) => menu === name} />
            </Menubar.Content>
          </Menubar.Portal>
        </Menubar.Menu>
      ))}
    </Menubar.Root>
  );
}

export function WithContextMenu({ children }: { children: ReactElement }) {
  return (
    <ContextMenu.Root modal={false}>
      <ContextMenu.Trigger asChild>{children}</ContextMenu.Trigger>
      <ContextMenu.Portal>
        <ContextMenu.Content className="menu" aria-label="Drawing" collisionPadding={6}>
          <Entries kind={ContextMenu} where={(command) => command.inContextMenu === true && isEnabled(command)} />
        </ContextMenu.Content>
      </ContextMenu.Portal>
    </ContextMenu.Root>
  );
}

export const useCommand = (id: string) =>
  useStore(commandStateStore, ({ items }) => items.find((item) => item.id === id));

export function CommandButton({ id, icon }: { id: string; icon: LucideIcon }) {
  const command = useCommand(id);
  if (!command) return null;
  const { label, shortcut, enabled, checked } = command;
  return (
    <IconButton
      icon={icon}
      label={label.replace('…', '')}
      shortcut={shortcut}
      disabled={!enabled}
      pressed={checked}
      onClick={() => runCommand(id)}
    />
  );
}
