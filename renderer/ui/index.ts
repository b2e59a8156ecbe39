// The shared controls. Their looks, and plain classes such as .bar, .table and .empty, are in the CSS files here.
export { Button, IconButton } from './Button.tsx';
export { Checkbox, type Option, Segmented, Select } from './choices.tsx';
export { Dialog } from './Dialog.tsx';
export { closeDialog, showDialog } from './dialogs.ts';
export { Field, TextField } from './fields.tsx';
export { Hint } from './Hint.tsx';
export { Menu, type MenuEntry } from './Menu.tsx';
export { Table, TableHead } from './Table.tsx';
export { Tabs } from './Tabs.tsx';
export { useTheme } from './theme.ts';
export { messageOf, toast, toastFailure } from './toast.ts';
