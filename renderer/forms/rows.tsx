import type { ComponentProps, ReactNode } from 'react';
import { Field, Select, TextField } from '../ui/index.ts';
import { ValueField } from './ValueField.tsx';

// Lines of a form whose visible label is also the control's accessible name.

type RowProps<Props> = Props & { readonly help?: ReactNode };

export const ValueRow = (props: ComponentProps<typeof ValueField>) => (
  <Field label={props.label}>
    <ValueField {...props} />
  </Field>
);

export const TextRow = ({ help, ...props }: RowProps<ComponentProps<typeof TextField>>) => (
  <Field label={props.label} help={help}>
    <TextField {...props} />
  </Field>
);

export const SelectRow = <Value extends string>({ help, ...props }: RowProps<ComponentProps<typeof Select<Value>>>) => (
  <Field label={props.label} help={help}>
    <Select {...props} />
  </Field>
);
