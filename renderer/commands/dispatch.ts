import { matchesShortcut } from '../ui/shortcuts.ts';
import { toastFailure } from '../ui/toast.ts';
import { commitTyping } from '../ui/typing.ts';
import type { Command } from './command.ts';
import { allCommands, isEnabled, refreshCommandsSoon } from './registry.ts';

const TEXT_FIELD = 'textarea, [contenteditable="true"], input:not([type="checkbox"], [type="radio"], [type="range"])';

export function runCommand(id: string): void {
  commitTyping();
  const command = allCommands().find((candidate) => candidate.id === id);
  if (!command || !isEnabled(command)) return;
  const attempt = async (): Promise<void> => command.run();
  attempt().catch(toastFailure).finally(refreshCommandsSoon);
}

/** Whether the control with the focus has a use of its own for the key. */
function belongsToControl(event: KeyboardEvent, command: Command): boolean {
  const { target, key } = event;
  if (!(target instanceof Element)) return false;
  const isChord = event.ctrlKey || event.metaKey || /^F\d+$/.test(key);
  const edits = command.menu === 'Edit' || command.menu === 'Place';
  if (target.closest(TEXT_FIELD)) return !isChord || edits;
  if (isChord) return key.toLowerCase() === 'c' && getSelection()?.isCollapsed === false;
  if (target.matches('select')) return true;
  if (target.matches('[type="range"], [role="separator"]')) return key.length > 1 && key !== 'Escape';
  return (key === ' ' || key === 'Enter') && target.matches('button, input, a, summary');
}

/** The native menu only shows the shortcuts, so this is the one place that acts on them. */
export function listenForShortcuts(): void {
  window.addEventListener('keydown', (event) => {
    if (event.defaultPrevented || event.isComposing) return;
    if (document.querySelector('.dialog, [role="menu"][data-state="open"]')) return;
    const matching = allCommands().filter(
      (command) =>
        command.shortcuts?.some((shortcut) => matchesShortcut(shortcut, event)) && !belongsToControl(event, command),
    );
    const command = matching.find(isEnabled);
    // With nothing to turn, Ctrl+R must still not reload the page.
    if (command || (matching.length > 0 && (event.ctrlKey || event.metaKey || event.key === 'F5')))
      event.preventDefault();
    if (command) runCommand(command.id);
  });
}
