import { Check } from 'lucide-react';
import { DropdownMenu } from 'radix-ui';
import type { ReactElement } from 'react';
import { shortcutLabel } from './shortcuts.ts';

export interface MenuItem {
  readonly label: string;
  readonly onSelect: () => void;
  readonly shortcut?: string;
  readonly disabled?: boolean;
  /** Makes it an item with a tick. */
  readonly checked?: boolean;
}

export type MenuEntry = MenuItem | 'separator';

interface MenuEntriesProps {
  readonly items: readonly MenuEntry[];
  /** Radix's DropdownMenu, ContextMenu or Menubar. */
  readonly kind: Pick<typeof DropdownMenu, 'Item' | 'CheckboxItem' | 'Separator'>;
}

export function MenuEntries({ items, kind: Kind }: MenuEntriesProps) {
  return items.map((item, position) => {
    const key = position;
    if (item === 'separator') return <Kind.Separator key={key} className="menu-separator" />;
    const { label, shortcut, checked, disabled, onSelect } = item;
    const props = { className: 'menu-item', disabled, onSelect: () => onSelect() };
    const content = (
      <>
        {checked && <Check aria-hidden />}
        {label}
        {shortcut && <kbd aria-hidden>{shortcutLabel(shortcut)}</kbd>}
      </>
    );
    return checked === undefined ? (
      <Kind.Item key={key} {...props}>
        {content}
      </Kind.Item>
    ) : (
      <Kind.CheckboxItem key={key} checked={checked} {...props}>
        {content}
      </Kind.CheckboxItem>
    );
  });
}

interface MenuProps {
  /** A Button or an IconButton. */
  readonly trigger: ReactElement;
  readonly items: readonly MenuEntry[];
  readonly align?: 'start' | 'end';
}

export function Menu({ trigger, items, align = 'start' }: MenuProps) {
  return (
    <DropdownMenu.Root modal={false}>
      <DropdownMenu.Trigger asChild>{trigger}</DropdownMenu.Trigger>
      <DropdownMenu.Portal>
        <DropdownMenu.Content className="menu" align={align} sideOffset={4} collisionPadding={6}>
          <MenuEntries items={items} kind={DropdownMenu} />
        </DropdownMenu.Content>
      </DropdownMenu.Portal>
    </DropdownMenu.Root>
  );
}
