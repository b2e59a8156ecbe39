import { Portal, Tooltip } from 'radix-ui';
import { cloneElement, type DOMAttributes, type ReactElement, type ReactNode, useEffect, useState } from 'react';
import { shortcutLabel } from './shortcuts.ts';

interface HintProps {
  readonly text: ReactNode;
  /** As in a command: `Mod+R`. */
  readonly shortcut?: string;
  readonly children: ReactElement<DOMAttributes<Element>>;
}

const DELAY_MS = 500;

function Bubble({ at, text, shortcut, onClose }: Omit<HintProps, 'children'> & { at: Element; onClose: () => void }) {
  const [place, setPlace] = useState<DOMRect>();
  useEffect(() => {
    const timer = setTimeout(() => setPlace(at.getBoundingClientRect()), DELAY_MS);
    return () => clearTimeout(timer);
  }, [at]);
  if (!place) return null;
  const { left, top, width, height } = place;
  return (
    <Portal.Root>
      <Tooltip.Provider>
        <Tooltip.Root open disableHoverableContent onOpenChange={onClose}>
          <Tooltip.Trigger asChild>
            <span style={{ position: 'fixed', left, top, width, height, pointerEvents: 'none' }} />
          </Tooltip.Trigger>
          <Tooltip.Content className="tooltip" side="bottom" sideOffset={4} collisionPadding={6}>
            {text}
            {shortcut && <kbd>{shortcutLabel(shortcut)}</kbd>}
          </Tooltip.Content>
        </Tooltip.Root>
      </Tooltip.Provider>
    </Portal.Root>
  );
}

/** A tooltip on its child. None of it exists until it is wanted: dozens of these render on each move of a slider. */
export function Hint({ text, shortcut, children }: HintProps) {
  const [at, setAt] = useState<Element>();
  const close = (): void => setAt(undefined);
  return (
    <>
      {cloneElement(children, {
        onPointerEnter: ({ currentTarget, buttons }) => buttons === 0 && setAt(currentTarget),
        onPointerLeave: close,
        onPointerDownCapture: close,
        onKeyDownCapture: close,
        onBlurCapture: close,
        // Reached by Tab, and not handed the focus back by a closing menu.
        onKeyUpCapture: ({ currentTarget, key }) => key === 'Tab' && setAt(currentTarget),
      })}
      {at && <Bubble at={at} text={text} shortcut={shortcut} onClose={close} />}
    </>
  );
}
