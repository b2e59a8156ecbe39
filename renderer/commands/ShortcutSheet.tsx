import { groups } from 'd3';
import './commands.css';
import { Dialog } from '../ui/index.ts';
import { shortcutLabel } from '../ui/shortcuts.ts';
import { allCommands } from './registry.ts';

export function ShortcutSheet({ onClose }: { onClose: () => void }) {
  const withKeys = allCommands().filter(({ shortcuts }) => shortcuts?.length);
  return (
    <Dialog title="Keyboard shortcuts" width={980} onClose={onClose}>
      <div className="shortcut-sheet">
        {groups(withKeys, ({ menu }) => menu).map(([name, commands]) => (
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
