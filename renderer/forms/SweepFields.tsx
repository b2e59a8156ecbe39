import type { Circuit } from '../../solver/circuit/circuit.ts';
import type { DesignRange, DesignSweep } from '../../solver/schematic/design.ts';
import { DC_POINTS, sweepAbout } from '../editor/new-analysis.ts';
import { findTarget, targetsOf } from '../editor/targets.ts';
import { binder, SelectRow, ValueRow } from './rows.tsx';

const SCALES = [
  { value: 'linear', label: 'Linear' },
  { value: 'decade', label: 'Logarithmic' },
  { value: 'list', label: 'List' },
] as const;

function rescaled(range: DesignRange, scale: DesignRange['scale']): DesignRange {
  if (range.scale !== 'list')
    return scale === 'list' ? { scale, values: `${range.from} ${range.to}` } : { ...range, scale };
  const words = range.values.match(/\{[^{}]*\}|[^\s,;]+/g) ?? [];
  return scale === 'list'
    ? range
    : { scale, from: words[0] ?? '1', to: words.at(-1) ?? '10', points: String(Math.max(words.length, 2)) };
}

interface RangeProps {
  readonly range: DesignRange;
  readonly unit: string | undefined;
  readonly onChange: (range: DesignRange) => void;
}

function Extent({ range, unit, onChange }: RangeProps) {
  if (range.scale === 'list')
    return (
      <ValueRow label="Values" kind="list" value={range.values} onCommit={(values) => onChange({ ...range, values })} />
    );
  const bind = binder(range, (fields) => onChange({ ...range, ...fields }));
  const ends = range.scale === 'decade' ? 'positive' : undefined;
  return (
    <>
      <ValueRow label="From" unit={unit} range={ends} {...bind('from')} />
      <ValueRow label="To" unit={unit} range={ends} {...bind('to')} />
      <ValueRow label={range.scale === 'decade' ? 'Per decade' : 'Points'} range="positive" {...bind('points')} />
    </>
  );
}

export function RangeFields({ range, unit, onChange }: RangeProps) {
  const rescale = (scale: DesignRange['scale']): void => onChange(rescaled(range, scale));
  return (
    <>
      <SelectRow label="Spacing" options={SCALES} value={range.scale} onChange={rescale} />
      <Extent range={range} unit={unit} onChange={onChange} />
    </>
  );
}

interface SweepProps {
  /** Of the field that chooses what is swept. */
  readonly label: string;
  readonly sweep: DesignSweep;
  readonly circuit: Circuit;
  readonly onChange: (sweep: DesignSweep) => void;
}

export function SweepFields({ label, sweep, circuit, onChange }: SweepProps) {
  const target = findTarget(circuit, sweep.target);
  const retarget = (name: string): void =>
    onChange(sweepAbout(circuit, name, sweep.range.scale === 'list' ? 'list' : DC_POINTS));
  return (
    <>
      <SelectRow
        label={label}
        options={targetsOf(circuit).map(({ name }) => name)}
        value={target?.name ?? sweep.target}
        onChange={retarget}
      />
      <RangeFields range={sweep.range} unit={target?.unit} onChange={(range) => onChange({ ...sweep, range })} />
    </>
  );
}
