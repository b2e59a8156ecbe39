import { type ChangeEvent, type KeyboardEvent, type ReactNode, useEffect, useId, useRef, useState } from 'react';

export interface TextFieldProps {
  /** The accessible name. */
  readonly label: string;
  readonly value: string;
  /** On Enter, or on leaving the field, if the text has changed. Esc puts the old text back. */
  readonly onCommit: (text: string) => void;
  /** After Enter, Esc or leaving the field, changed or not. */
  readonly onDone?: () => void;
  readonly placeholder?: string;
  readonly autoFocus?: boolean;

  readonly suggestions?: readonly string[];
}

type Editable = HTMLInputElement | HTMLTextAreaElement;

/** The props of an input whose text is a draft until it is committed. */
export function useDraft({ label, value, onCommit, onDone, placeholder, autoFocus }: TextFieldProps) {
  const [draft, setDraft] = useState<string>();
  const pending = useRef<() => void>(undefined);
  const finish = (keep: boolean): void => {
    const commit = pending.current;
    pending.current = undefined;
    setDraft(undefined);
    if (keep) commit?.();
    onDone?.();
  };
  // A click elsewhere can remove the field before it loses focus.
  useEffect(() => () => pending.current?.(), []);
  return {
    'aria-label': label,
    value: draft ?? value,
    placeholder,
    autoFocus,
    spellCheck: false,
    autoComplete: 'off',
    onChange({ target }: ChangeEvent<Editable>) {
      const text = target.value.trim();
      setDraft(target.value);
      pending.current = text === value ? undefined : () => onCommit(text);
    },
    onFocus({ target }: { target: Editable }) {
      if (target instanceof HTMLInputElement) target.select();
    },
    onBlur: () => finish(true),
    onKeyDown({ key, target }: KeyboardEvent) {
      if (key === 'Escape') finish(false);
      if (key === 'Enter' && target instanceof HTMLInputElement) finish(true);
    },
  };
}

export function Suggestions({ id, items }: { id: string; items: readonly string[] | undefined }) {
  return (
    items && (
      <datalist id={id}>
        {items.map((item) => (
          <option key={item} value={item} />
        ))}
      </datalist>
    )
  );
}

export function TextField(props: TextFieldProps & { readonly rows?: number }) {
  const input = useDraft(props);
  const id = useId();
  if (props.rows) return <textarea className="input" rows={props.rows} {...input} />;
  return (
    <>
      <input className="input" list={props.suggestions && id} {...input} />
      <Suggestions id={id} items={props.suggestions} />
    </>
  );
}

/** A line of a form. The control inside it has its own accessible name. */
export function Field({ label, help, children }: { label: string; help?: ReactNode; children: ReactNode }) {
  return (
    <div className="field">
      <span className="truncate muted field-label">{label}</span>
      {children}
      {help && <p className="field-help">{help}</p>}
    </div>
  );
}
