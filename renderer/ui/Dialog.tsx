import { X } from 'lucide-react';
import { Dialog as Radix } from 'radix-ui';
import { type ComponentProps, type ReactNode, useRef, useState } from 'react';
import { Button } from './Button.tsx';

interface DialogProps {
  readonly title: string;
  readonly description?: ReactNode;
  readonly onClose: () => void;
  /** The main button, at the bottom right. */
  readonly action?: ComponentProps<'button'> & { readonly label: string };
  /** The buttons before it. */
  readonly footer?: ReactNode;
  /** In pixels. */
  readonly width?: number;
  readonly children?: ReactNode;
}

export function Dialog({ title, description, onClose, action, footer, width = 460, children }: DialogProps) {
  const { label, ...button } = action ?? {};
  const [opener] = useState(document.activeElement);
  const content = useRef<HTMLDivElement>(null);
  const focusFirstField = (event: Event): void => {
    event.preventDefault();
    (content.current?.querySelector<HTMLElement>('input, select, textarea') ?? content.current)?.focus();
  };
  const returnFocus = (event: Event): void => {
    event.preventDefault();
    if (document.activeElement === document.body && opener instanceof HTMLElement) opener.focus();
  };
  return (
    <Radix.Root open onOpenChange={onClose}>
      <Radix.Portal>
        <Radix.Overlay className="dialog-overlay" />
        <Radix.Content
          ref={content}
          className="fill-column dialog"
          style={{ width }}
          onOpenAutoFocus={focusFirstField}
          onCloseAutoFocus={returnFocus}
          {...(description ? {} : { 'aria-describedby': undefined })}
        >
          <div className="row dialog-header">
            <Radix.Title>{title}</Radix.Title>
            <Radix.Close className="icon-button" aria-label="Close">
              <X aria-hidden />
            </Radix.Close>
          </div>
          {description && <Radix.Description className="muted dialog-description">{description}</Radix.Description>}
          <div className="stack dialog-body">{children}</div>
          {(footer || action) && (
            <div className="row dialog-footer">
              {footer}
              {action && (
                <Button variant="primary" {...button}>
                  {label}
                </Button>
              )}
            </div>
          )}
        </Radix.Content>
      </Radix.Portal>
    </Radix.Root>
  );
}
