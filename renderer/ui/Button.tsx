import type { LucideIcon } from 'lucide-react';
import { type ComponentProps, memo } from 'react';
import { Hint } from './Hint.tsx';

const Glyph = memo(({ icon: Icon }: { icon: LucideIcon }) => <Icon aria-hidden />);

interface ButtonProps extends ComponentProps<'button'> {
  readonly variant?: 'plain' | 'primary' | 'quiet' | 'danger';
  readonly icon?: LucideIcon;
}

export function Button({ variant = 'plain', icon, className = '', children, ...rest }: ButtonProps) {
  return (
    <button type="button" className={`button ${variant} ${className}`} {...rest}>
      {icon && <Glyph icon={icon} />}
      {children}
    </button>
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

export function IconButton({ icon, label, shortcut, pressed, className = '', ...rest }: IconButtonProps) {
  return (
    <Hint text={label} shortcut={shortcut}>
      <button type="button" className={`icon-button ${className}`} aria-label={label} aria-pressed={pressed} {...rest}>
        <Glyph icon={icon} />
      </button>
    </Hint>
  );
}
