import { Trash2 } from 'lucide-react';
import type { Circuit } from '../../solver/circuit/circuit.ts';
import { formatQuantity } from '../../solver/expression/format.ts';
import type { Tolerance } from '../../solver/schematic/design.ts';
import { findTarget, numberOf, sameName } from '../editor/targets.ts';
import { binder } from '../forms/rows.tsx';
import { edit } from '../session/document.ts';
import { useDesign } from '../session/hooks.ts';
import { Button, IconButton, Select, TextField, toast } from '../ui/index.ts';
import { settableTargets, typicalTolerances } from './new-study.ts';

const DISTRIBUTIONS = [
  { value: 'uniform', label: 'Uniform' },
  { value: 'normal', label: 'Normal' },
] as const;
const ADD = 'Add a value…';

const add = (added: readonly Tolerance[]): void =>
  edit('Add tolerance', (design) => void design.tolerances.push(...added));

function ToleranceRow({
  tolerance,
  index,
  circuit,
}: {
  readonly tolerance: Tolerance;
  readonly index: number;
  readonly circuit: Circuit;
}) {
  const { target, percent } = tolerance;
  const found = findTarget(circuit, target);
  const nominal = numberOf(found, circuit);
  const change = (fields: Partial<Tolerance>): void =>
    edit('Edit tolerance', (design) => void Object.assign(design.tolerances[index], fields));
  const bind = binder(tolerance, change);
  const setPercent = (text: string): void => {
    const typed = Number(text.replace(/[±%\s]/g, '').replace(',', '.') || Number.NaN);
    if (typed >= 0 && typed <= 100) change({ percent: typed });
    else toast(`“${text}” is not a tolerance: give a percentage from 0 to 100.`);
  };
  return (
    <li className="tolerance">
      <span className={found ? undefined : 'text-error'}>
        {target}{' '}
        <small className="muted">{nominal === undefined ? 'has no value' : formatQuantity(nominal, found?.unit)}</small>
      </span>
      <TextField label={`Tolerance of ${target}`} value={`±${percent} %`} onCommit={setPercent} />
      <Select label={`Distribution of ${target}`} options={DISTRIBUTIONS} {...bind('distribution')} />
      <IconButton
        icon={Trash2}
        label={`Remove the tolerance of ${target}`}
        onClick={() => edit('Remove tolerance', (design) => void design.tolerances.splice(index, 1))}
      />
    </li>
  );
}

export function Tolerances({ circuit, ifNone }: { readonly circuit: Circuit; readonly ifNone: string }) {
  const tolerances = useDesign((design) => design.tolerances);
  const isFree = (name: string): boolean => !tolerances.some(({ target }) => sameName(target, name));
  const typical = typicalTolerances(circuit).filter(({ target }) => isFree(target));
  const addOne = (target: string): void =>
    add([typical.find((one) => one.target === target) ?? { target, percent: 5, distribution: 'uniform' }]);
  return (
    <fieldset className="stack">
      <legend className="caption">Tolerances</legend>
      {tolerances.length === 0 ? (
        <p className="muted">{ifNone}</p>
      ) : (
        <ul>
          {tolerances.map((tolerance, index) => (
            <ToleranceRow key={tolerance.target} {...{ tolerance, index, circuit }} />
          ))}
        </ul>
      )}
      <div className="row">
        <Select
          label="Add a tolerance"
          options={[ADD, ...settableTargets(circuit).filter(isFree)]}
          value={ADD}
          onChange={addOne}
        />
        {typical.length > 0 && <Button onClick={() => add(typical)}>Add every R, L and C</Button>}
      </div>
      {tolerances.some(({ distribution }) => distribution === 'normal') && (
        <p className="muted">A normal tolerance is three standard deviations.</p>
      )}
    </fieldset>
  );
}
