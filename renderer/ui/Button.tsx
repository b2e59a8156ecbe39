import type { LucideIcon } from 'lucide-react';
import { Tooltip } from 'radix-ui';
import type { ComponentProps, ReactElement, ReactNode } from 'react';
import { shortcutLabel } from '../commands/shortcuts.ts';

interface ButtonProps extends ComponentProps<'button'> {
  readonly variant?: 'plain' | 'primary' | 'quiet' | 'danger';
  readonly icon?: LucideIcon;
}

export function Button({ variant = 'plain', icon: Icon, className = '', children, ...rest }: ButtonProps) {
  return (
    <button type="button" className={`button ${variant} ${className}`} {...rest}>
      {Icon && <Icon aria-hidden />}
      {children}
    </button>
  );
}

interface HintProps {
  readonly text: ReactNode;
  /** As in a command: `Mod+R`. */
  readonly shortcut?: string;
  readonly children: ReactElement;
}

/** A tooltip on its child. */
export function Hint({ text, shortcut, children }: HintProps) {
  return (
    <Tooltip.Root disableHoverableContent>
      {/* Only keyboard focus shows it: not the focus that a closing menu or dialog hands back after a click. */}
      <Tooltip.Trigger asChild onFocus={(event) => event.target.matches(':focus-visible') || event.preventDefault()}>
        {children}
      </Tooltip.Trigger>
      <Tooltip.Portal>
        <Tooltip.Content className="tooltip" side="bottom" sideOffset={4} collisionPadding={6}>
          {text}
          {shortcut && <kbd>{shortcutLabel(shortcut)}</kbd>}
        </Tooltip.Content>
      </Tooltip.Portal>
    </Tooltip.Root>
  );
}

interface IconButtonProps extends ComponentProps<'button'> {
  readonly icon: LucideIcon;
  /** Its accessible name and its tooltip. */
  readonly label: string;
  readonly shortcut?: string;
  /** Makes it a toggle. */
  readonly pressed?: boolean;
}

export function IconButton({ icon: Icon, label, shortcut, pressed, className = '', ...rest }: IconButtonProps) {
  return (
    <Hint text={label} shortcut={shortcut}>
      <button type="button" className={`icon-button ${className}`} aria-label={label} aria-pressed={pressed} {...rest}>
        <Icon aria-hidden />
      </button>
    </Hint>
  );
}
