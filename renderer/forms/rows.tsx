import type { ComponentProps, ReactNode } from 'react';
import { Field, Select, TextField } from '../ui/index.ts';
import { ValueField } from './ValueField.tsx';

// Lines of a form whose visible label is also the control's accessible name, unless they have a shorter `caption`.

type RowProps<Props> = Props & { readonly help?: ReactNode };

export const ValueRow = ({ caption, ...props }: ComponentProps<typeof ValueField> & { caption?: string }) => (
  <Field label={caption ?? props.label}>
    <ValueField {...props} />
  </Field>
);

export const TextRow = ({
  caption,
  help,
  ...props
}: RowProps<ComponentProps<typeof TextField> & { caption?: string }>) => (
  <Field label={caption ?? props.label} help={help}>
    <TextField {...props} />
  </Field>
);

export const SelectRow = <Value extends string>({ help, ...props }: RowProps<ComponentProps<typeof Select<Value>>>) => (
  <Field label={props.label} help={help}>
    <Select {...props} />
  </Field>
);

/** Gives the props that tie a text field or a choice to one key of `values`. */
export function binder<Values>(values: Values, change: (changed: Partial<Values>) => void) {
  return <Key extends keyof Values>(key: Key) => {
    const set = (value: Values[Key]): void => {
      const changed: Partial<Values> = {};
      changed[key] = value;
      change(changed);
    };
    return { value: values[key], onCommit: set, onChange: set };
  };
}
