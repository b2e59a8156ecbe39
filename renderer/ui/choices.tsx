import { ToggleGroup } from 'radix-ui';
import type { ReactNode } from 'react';

export interface Option<Value extends string> {
  readonly value: Value;
  readonly label: string;
}

interface ChoiceProps<Value extends string> {
  /** The accessible name. */
  readonly label: string;
  readonly options: readonly (Option<Value> | Value)[];
  readonly value: Value;
  readonly onChange: (value: Value) => void;
  readonly disabled?: boolean;
}

function labelled<Value extends string>(options: ChoiceProps<Value>['options']): Option<Value>[] {
  return options.map((option) => (typeof option === 'string' ? { value: option, label: option } : option));
}

/** A value that is none of the options is shown as it is, not as the first of them. */
export function Select<Value extends string>({ label, options, value, onChange, disabled }: ChoiceProps<Value>) {
  const known = labelled(options);
  return (
    <select
      className="input"
      aria-label={label}
      value={value}
      disabled={disabled}
      onChange={(event) => onChange(event.target.value as Value)}
    >
      {!known.some((option) => option.value === value) && (
        <option value={value} disabled>
          {value || 'Choose…'}
        </option>
      )}
      {known.map((option) => (
        <option key={option.value} value={option.value}>
          {option.label}
        </option>
      ))}
    </select>
  );
}

/** Two to four choices side by side. */
export function Segmented<Value extends string>({ label, options, value, onChange, disabled }: ChoiceProps<Value>) {
  return (
    <ToggleGroup.Root
      type="single"
      className="segmented"
      aria-label={label}
      value={value}
      disabled={disabled}
      onValueChange={(chosen) => chosen && onChange(chosen as Value)}
    >
      {labelled(options).map((option) => (
        <ToggleGroup.Item key={option.value} value={option.value}>
          {option.label}
        </ToggleGroup.Item>
      ))}
    </ToggleGroup.Root>
  );
}

interface CheckboxProps {
  readonly label: ReactNode;
  readonly checked: boolean;
  readonly onChange: (checked: boolean) => void;
  readonly disabled?: boolean;
}

export function Checkbox({ label, checked, onChange, disabled }: CheckboxProps) {
  return (
    <label className="checkbox">
      <input
        type="checkbox"
        checked={checked}
        disabled={disabled}
        onChange={(event) => onChange(event.target.checked)}
      />
      {label}
    </label>
  );
}
