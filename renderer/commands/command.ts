export type MenuName = 'File' | 'Edit' | 'Place' | 'View' | 'Simulate' | 'Variants' | 'Help';

/** One thing that the user can do. Menus, toolbar, context menu, command palette and shortcut sheet list these. */
export interface Command {
  /** `edit.rotate`. */
  readonly id: string;
  readonly label: string;
  readonly menu: MenuName;
  /** Neighbours of one group share a section of the menu. */
  readonly group: string;
  /** `Mod+R`, `Shift+Delete`, `W`; Mod is Cmd on macOS and Ctrl elsewhere. The first is the one shown. */
  readonly shortcuts?: readonly string[];
  /** Also offered in the canvas's context menu. */
  readonly inContextMenu?: boolean;
  enabled?(): boolean;
  checked?(): boolean;
  run(): void | Promise<void>;
}

export type CommandEntry = Omit<Command, 'menu' | 'group'>;

/** One section of a menu. `shared` holds what its commands have in common, unless one says otherwise. */
export const commandGroup = (
  menu: MenuName,
  group: string,
  shared: Partial<Command>,
  commands: readonly CommandEntry[],
): Command[] => commands.map((command) => ({ menu, group, ...shared, ...command }));
