import { type FormEvent, useId, useState } from 'react';
import type { Variant } from '../../electron/service/api.ts';
import { switchVariant } from '../session/saving.ts';
import { addVariant, freeName, isNameTaken, type NewVariant, updateVariant } from '../session/variants.ts';
import { Button, Dialog, Field, messageOf, showDialog } from '../ui/index.ts';

interface Naming {
  readonly name: string;
  readonly note: string;
}

interface NameDialogProps extends Naming {
  readonly title: string;
  readonly description?: string;
  readonly verb: string;
  /** The variant that is being renamed, which may keep its name. */
  readonly own?: Variant;
  readonly onSubmit: (naming: Naming) => Promise<void>;
  readonly onClose: () => void;
}

function NameDialog({ title, description, verb, own, onSubmit, onClose, ...first }: NameDialogProps) {
  const [name, setName] = useState(first.name);
  const [note, setNote] = useState(first.note);
  const [busy, setBusy] = useState(false);
  const [failure, setFailure] = useState<string>();
  const form = useId();
  const taken = !busy && isNameTaken(name, own);
  const problem = taken ? `There is already a variant named “${name.trim()}”.` : failure;
  const submit = (event: FormEvent): void => {
    event.preventDefault();
    setBusy(true);
    onSubmit({ name, note }).then(onClose, (cause) => {
      setBusy(false);
      setFailure(messageOf(cause));
    });
  };
  const action = { label: verb, type: 'submit', form, disabled: busy || taken || !name.trim() } as const;
  const footer = <Button onClick={onClose}>Cancel</Button>;
  return (
    <Dialog title={title} description={description} onClose={onClose} action={action} footer={footer}>
      <form id={form} className="stack" onSubmit={submit}>
        <Field label="Name">
          <input
            className="input"
            aria-label="Name"
            aria-invalid={taken}
            value={name}
            maxLength={100}
            onFocus={({ target }) => target.select()}
            onChange={({ target }) => setName(target.value)}
          />
        </Field>
        <Field label="Note">
          <textarea
            className="input"
            aria-label="Note"
            rows={3}
            placeholder="What it is meant to try"
            value={note}
            onChange={({ target }) => setNote(target.value)}
          />
        </Field>
        {problem && (
          <p role="alert" className="text-error">
            {problem}
          </p>
        )}
      </form>
    </Dialog>
  );
}

/** Asks for a name, makes the variant and switches to it. */
export function askToBranch(proposal: NewVariant, description: string, onMade?: () => void): void {
  const branch = async (naming: Naming): Promise<void> => {
    switchVariant(await addVariant({ ...proposal, ...naming }));
    onMade?.();
  };
  showDialog(NameDialog, {
    title: 'New variant',
    description,
    verb: 'Create',
    name: freeName(proposal.name),
    note: proposal.note ?? '',
    onSubmit: branch,
  });
}

export function askToRename(variant: Variant): void {
  showDialog(NameDialog, {
    title: 'Name and note',
    verb: 'Save',
    own: variant,
    name: variant.name,
    note: variant.note,
    onSubmit: (naming) => updateVariant(variant.id, naming),
  });
}
