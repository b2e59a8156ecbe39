import { Menu, type MenuItemConstructorOptions, type WebContents } from 'electron';
import { z } from 'zod';
import type { NativeMenuItem } from '../service/protocol.ts';

const isMac = process.platform === 'darwin';
const word = z.string().max(300);

export const menuSchema: z.ZodType<NativeMenuItem[]> = z
  .array(
    z.object({
      id: word,
      label: word,
      menu: word,
      group: word,
      shortcut: word.optional(),
      enabled: z.boolean().optional(),
      checked: z.boolean().optional(),
    }),
  )
  .max(1000);

/** On macOS, text fields get these keys only by way of the menu. */
const TEXT_EDITING: Partial<Record<string, 'undo' | 'redo' | 'cut' | 'copy' | 'paste' | 'selectAll'>> = {
  'Mod+Z': 'undo',
  'Mod+Shift+Z': 'redo',
  'Mod+X': 'cut',
  'Mod+C': 'copy',
  'Mod+V': 'paste',
  'Mod+A': 'selectAll',
};

function acceleratorOf(shortcut: string | undefined): string | undefined {
  const accelerator = shortcut
    ?.replace('Mod', 'CmdOrCtrl')
    .replace('Arrow', '')
    .replace(/(^|\+)\+$/, '$1Plus');
  return accelerator && /^[!-~]+$/.test(accelerator) ? accelerator : undefined;
}

function entryOf(item: NativeMenuItem, page: WebContents, choose: (id: string) => void): MenuItemConstructorOptions {
  const editing = isMac ? TEXT_EDITING[item.shortcut ?? ''] : undefined;
  return {
    id: item.id,
    label: item.label.replaceAll('&', '&&'),
    type: item.checked === undefined ? 'normal' : 'checkbox',
    checked: item.checked,
    enabled: item.enabled !== false || editing !== undefined,
    accelerator: acceleratorOf(item.shortcut),
    // The page handles every shortcut. macOS ignores this setting, and offers the menu the keys that the page left.
    registerAccelerator: false,
    click(_entry, _window, event) {
      if (!event?.triggeredByAccelerator) choose(item.id);
      else if (editing) page[editing]();
    },
  };
}

/** Builds the menu bar from the window's list of commands, and adds what each system expects. */
export function showMenu(items: readonly NativeMenuItem[], page: WebContents, choose: (id: string) => void): void {
  const separator: MenuItemConstructorOptions = { type: 'separator' };
  const extras = new Map<string, MenuItemConstructorOptions[]>([
    ['File', [separator, { role: isMac ? 'close' : 'quit' }]],
    ['View', [separator, { role: 'togglefullscreen' }]],
  ]);

  const menus = [...new Set(items.map((item) => item.menu))].map((label): MenuItemConstructorOptions => {
    const entries = items
      .filter((item) => item.menu === label)
      .flatMap((item, index, all) => [
        ...(index > 0 && all[index - 1].group !== item.group ? [separator] : []),
        entryOf(item, page, choose),
      ]);
    return { label, submenu: [...entries, ...(extras.get(label) ?? [])] };
  });

  if (isMac) {
    menus.splice(-1, 0, { role: 'windowMenu' });
    menus.unshift({ role: 'appMenu' });
  }
  Menu.setApplicationMenu(Menu.buildFromTemplate(menus));
}
