import './commands.css';
import { Dialog } from '../ui/index.ts';
import { shortcutLabel } from '../ui/shortcuts.ts';
import { allCommands, MENUS } from './registry.ts';

export function ShortcutSheet({ onClose }: { onClose: () => void }) {
  const sections = MENUS.map((name) => ({
    name,
    commands: allCommands().filter(({ menu, shortcuts }) => menu === name && shortcuts?.length),
  })).filter(({ commands }) => commands.length > 0);
  return (
    <Dialog title="Keyboard shortcuts" width={980} onClose={onClose}>
      <div className="shortcut-sheet">
        {sections.map(({ name, commands }) => (
          <section key={name}>
            <h3 className="caption">{name}</h3>
            <dl>
              {commands.map(({ id, label, shortcuts }) => (
                <div key={id} className="row">
                  <dt className="spacer">{label}</dt>
                  <dd className="row">
                    {shortcuts?.slice(0, 2).map((keys) => (
                      <kbd key={keys}>{shortcutLabel(keys)}</kbd>
                    ))}
                  </dd>
                </div>
              ))}
            </dl>
          </section>
        ))}
      </div>
    </Dialog>
  );
}
