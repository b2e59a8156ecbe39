import { useMemo, useState } from 'react';
import type { Variant } from '../../electron/service/api.ts';
import { listed, Refusal } from '../../solver/circuit/diagnostic.ts';
import { type Change, changesFrom } from '../../solver/compare/apply.ts';
import type { Design } from '../../solver/schematic/design.ts';
import { designOf } from '../session/drafts.ts';
import { editVariant } from '../session/saving.ts';
import { baselineFirst, notifyVariantViews } from '../session/variant-status.ts';
import { Button, Checkbox, Dialog, Field, Select, toast } from '../ui/index.ts';
import { VariantName } from './VariantName.tsx';

interface ApplyDialogProps {
  readonly source: Pick<Variant, 'id' | 'name'>;
  /** The name of the one change that starts ticked; all do if it is absent. */
  readonly only?: string;
  readonly onClose: () => void;
}

/** All of the changes, or none of them and the reason. */
function attempt(changes: readonly Change[], target: Variant): { design?: Design; refusal?: string } {
  try {
    return { design: changes.reduce((design, change) => change.apply(design), designOf(target.id)) };
  } catch (cause) {
    if (cause instanceof Refusal) return { refusal: cause.message };
    throw cause;
  }
}

export function ApplyDialog({ source, only, onClose }: ApplyDialogProps) {
  const others = baselineFirst().filter(({ id }) => id !== source.id);
  const [referenceId, setReferenceId] = useState(others[0].id);
  const [ticks, setTicks] = useState<ReadonlyMap<Change | string, boolean>>(new Map());
  const tick = (item: Change | string) => (ticked: boolean) => setTicks(new Map(ticks).set(item, ticked));
  const changes = useMemo(() => changesFrom(designOf(referenceId), designOf(source.id)), [referenceId, source.id]);
  // A part's row in the table of differences stands for the one change of structure, which comes first.
  const wanted = only && (changes.find(({ name }) => name === only) ?? changes[0]);
  const chosen = changes.filter((change) => ticks.get(change) ?? (!wanted || change === wanted));
  const targets = others.map((variant) => {
    const { design, refusal } = attempt(chosen, variant);
    const ticked = ticks.get(variant.id) ?? (variant.id !== referenceId || others.length === 1);
    return { variant, refusal, design: ticked ? design : undefined };
  });
  const ready = targets.flatMap(({ variant, design }) => (design ? [{ variant, design }] : []));

  const apply = (): void => {
    for (const { variant, design } of ready) editVariant(variant.id, `Changes from ${source.name}`, design);
    notifyVariantViews();
    toast(`Applied to ${listed(ready.map(({ variant }) => `“${variant.name}”`))}. Each variant can undo it.`);
    onClose();
  };
  const action = { label: 'Apply', disabled: chosen.length === 0 || ready.length === 0, onClick: apply };
  const footer = <Button onClick={onClose}>Cancel</Button>;
  return (
    <Dialog
      title={`Apply the changes of “${source.name}”`}
      width={540}
      onClose={onClose}
      action={action}
      footer={footer}
    >
      <Field label="Against">
        <Select
          label="Variant that the changes are counted from"
          options={others.map(({ id, name }) => ({ value: id, label: name }))}
          value={referenceId}
          onChange={setReferenceId}
        />
      </Field>
      <fieldset className="tick-list">
        <legend className="caption">Changes</legend>
        {changes.length === 0 && <p className="muted">These two are the same circuit.</p>}
        {changes.map((change) => (
          <Checkbox
            key={change.name + change.summary}
            label={
              <span>
                <b>{change.name}</b> {change.summary}
              </span>
            }
            checked={chosen.includes(change)}
            onChange={tick(change)}
          />
        ))}
      </fieldset>
      <fieldset className="tick-list">
        <legend className="caption">Apply to</legend>
        {targets.map(({ variant, design, refusal }) => (
          <div key={variant.id} className="row">
            <Checkbox
              label={<VariantName {...variant} />}
              checked={!!design}
              disabled={!!refusal}
              onChange={tick(variant.id)}
            />
            <span className="text-warning">{refusal}</span>
          </div>
        ))}
      </fieldset>
    </Dialog>
  );
}
