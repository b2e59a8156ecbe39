import { Tabs as Radix } from 'radix-ui';
import { type ReactNode, useEffect, useRef } from 'react';

interface TabsProps<Value extends string> {
  readonly label: string;
  readonly tabs: readonly { readonly value: Value; readonly label: ReactNode }[];
  readonly value: Value;
  readonly onChange: (value: Value) => void;
  /** Controls at the right end of the strip. */
  readonly actions?: ReactNode;
  /** The chosen tab's content. */
  readonly children: ReactNode;
}

/** A strip of tabs over the chosen one's content. It fills its parent's height. */
export function Tabs<Value extends string>({ label, tabs, value, onChange, actions, children }: TabsProps<Value>) {
  const chosen = useRef<HTMLButtonElement>(null);
  useEffect(() => void chosen.current?.scrollIntoView({ block: 'nearest', inline: 'nearest' }), [value]);
  return (
    <Radix.Root className="fill-column tabs" value={value} onValueChange={(next) => onChange(next as Value)}>
      <div className="bar">
        <Radix.List
          className="tab-list"
          aria-label={label}
          onWheel={(event) => event.currentTarget.scrollBy(event.deltaY, 0)}
        >
          {tabs.map((tab) => (
            <Radix.Trigger
              key={tab.value}
              ref={tab.value === value ? chosen : undefined}
              className="tab"
              value={tab.value}
            >
              {tab.label}
            </Radix.Trigger>
          ))}
        </Radix.List>
        <span className="spacer" />
        {actions}
      </div>
      <Radix.Content className="fill-column tab-panel" value={value}>
        {children}
      </Radix.Content>
    </Radix.Root>
  );
}
