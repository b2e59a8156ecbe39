import { type ChangeEvent, type KeyboardEvent, type ReactNode, useEffect, useId, useRef, useState } from 'react';
import { useSession } from './hooks.ts';
import { understand, type ValueRules } from './understand.ts';

interface TextFieldProps {
  /** The accessible name. */
  readonly label: string;
  readonly value: string;
  /** On Enter, or on leaving the field, if the text has changed. Esc puts the old text back. */
  readonly onCommit: (text: string) => void;
  /** After Enter, Esc or leaving the field, changed or not. */
  readonly onDone?: () => void;
  readonly placeholder?: string;
  readonly autoFocus?: boolean;
  readonly disabled?: boolean;
  readonly suggestions?: readonly string[];
}

type Editable = HTMLInputElement | HTMLTextAreaElement;

/** The props of an input whose text is a draft until it is committed. */
function useDraft({ label, value, onCommit, onDone, placeholder, autoFocus, disabled }: TextFieldProps) {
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
    disabled,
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

function Suggestions({ id, items }: { id: string; items: readonly string[] | undefined }) {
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

export function TextField(props: TextFieldProps & { readonly rows?: number; readonly invalid?: boolean }) {
  const input = useDraft(props);
  const id = useId();
  if (props.rows) return <textarea className="input" rows={props.rows} {...input} />;
  return (
    <>
      <input className="input" aria-invalid={props.invalid} list={props.suggestions && id} {...input} />
      <Suggestions id={id} items={props.suggestions} />
    </>
  );
}

/** A field for `4k7` or `{RLOAD/2}` that shows what it understood. Text that it cannot read is kept, and marked. */
export function ValueField(props: TextFieldProps & ValueRules) {
  const input = useDraft(props);
  const id = useId();
  const circuit = useSession((state) => state.reading?.circuit);
  const { reading, problem } = understand(input.value, props, circuit?.parameters ?? []);
  return (
    <div className="value-field">
      <div className={problem ? 'value-field-box invalid' : 'value-field-box'}>
        <input
          aria-invalid={problem !== undefined}
          aria-describedby={id}
          list={props.suggestions && `${id}-list`}
          {...input}
        />
        <span id={problem ? undefined : id} className="value-field-reading numeric">
          {reading === input.value ? '' : (reading ?? props.unit)}
        </span>
      </div>
      {problem && (
        <p id={id} className="value-field-problem">
          {problem}
        </p>
      )}
      <Suggestions id={`${id}-list`} items={props.suggestions} />
    </div>
  );
}

/** A line of a form. The control inside it has its own accessible name. */
export function Field({ label, help, children }: { label: string; help?: ReactNode; children: ReactNode }) {
  return (
    <div className="field">
      <span className="field-label">{label}</span>
      {children}
      {help && <p className="field-help">{help}</p>}
    </div>
  );
}
