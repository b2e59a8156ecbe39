import './commands.css';
import { Command as Cmdk } from 'cmdk';
import { Check } from 'lucide-react';
import { Dialog } from '../ui/index.ts';
import { shortcutLabel } from '../ui/shortcuts.ts';
import { runCommand } from './dispatch.ts';
import { allCommands, isEnabled } from './registry.ts';

/** Every word typed must be there; a label that starts with the text comes first. */
function score(_id: string, search: string, [label = '', menu = '']: string[] = []): number {
  const wanted = search.trim().toLowerCase();
  if (!wanted.split(/\s+/).every((word) => `${menu} ${label}`.toLowerCase().includes(word))) return 0;
  if (label.toLowerCase() === wanted) return 1;
  return label.toLowerCase().startsWith(wanted) ? 0.8 : label.toLowerCase().includes(wanted) ? 0.5 : 0.2;
}

export function CommandPalette({ onClose }: { onClose: () => void }) {
  const choose = (id: string): void => {
    onClose();
    setTimeout(() => runCommand(id));
  };
  return (
    <Dialog title="Commands" width={520} onClose={onClose}>
      <Cmdk label="Search commands" className="command-palette" filter={score} loop vimBindings={false}>
        <Cmdk.Input className="input" placeholder="Type a command" />
        <Cmdk.List label="Commands">
          {allCommands()
            .filter(isEnabled)
            .map(({ id, label, menu, shortcuts, checked }) => (
              <Cmdk.Item key={id} className="menu-item" value={id} keywords={[label, menu]} onSelect={() => choose(id)}>
                {checked?.() && <Check aria-hidden />}
                <span className="muted">{menu}</span>
                {label}
                {shortcuts && <kbd>{shortcutLabel(shortcuts[0])}</kbd>}
              </Cmdk.Item>
            ))}
        </Cmdk.List>
        <Cmdk.Empty className="empty">No command matches.</Cmdk.Empty>
      </Cmdk>
    </Dialog>
  );
}
