import { Plus, Trash2 } from 'lucide-react';
import type { Analysis } from '../../solver/circuit/analysis.ts';
import { hasAxis } from '../../solver/circuit/analysis.ts';
import type { Statistic } from '../../solver/circuit/measurement.ts';
import { outputTrace } from '../../solver/circuit/output-net.ts';
import { suggestedMeasurements } from '../../solver/compare/suggested.ts';
import { numberedTitle } from '../../solver/compare/wording.ts';
import { formatQuantity } from '../../solver/expression/format.ts';
import type { DesignMeasurement } from '../../solver/schematic/design.ts';
import { binder } from '../forms/rows.tsx';
import { ValueField } from '../forms/ValueField.tsx';
import { currentProject, designOf } from '../session/drafts.ts';
import { editVariant } from '../session/saving.ts';
import {
  assessmentOf,
  baselineFirst,
  notifyVariantViews,
  sharedMeasurements,
  useVariants,
} from '../session/variant-status.ts';
import { Button, Dialog, IconButton, Menu, type Option, Select, TextField, toast } from '../ui/index.ts';
import { useComparison } from './use-comparison.ts';

const STATISTIC_OPTIONS: readonly Option<Statistic>[] = [
  { value: 'value', label: 'Value' },
  { value: 'mean', label: 'Mean' },
  { value: 'rms', label: 'RMS' },
  { value: 'min', label: 'Minimum' },
  { value: 'max', label: 'Maximum' },
  { value: 'pp', label: 'Peak to peak' },
  { value: 'final', label: 'Final value' },
  { value: 'integral', label: 'Integral' },
  { value: 'overshoot', label: 'Overshoot' },
  { value: 'rise', label: 'Rise time' },
  { value: 'settling', label: 'Settling time' },
  { value: 'when', label: 'Crossing' },
  { value: 'thd', label: 'THD' },
];

/** What the field `at` means to each statistic that uses it. */
const AT_MEANS: Partial<Record<Statistic, string>> = { value: 'where', when: 'level', thd: 'fundamental' };

const sameName = (a: { name: string }, b: { name: string }): boolean => a.name.toLowerCase() === b.name.toLowerCase();

/** Changes one measurement in every variant; each keeps its own version of the others. */
function editEverywhere(change: (measurements: readonly DesignMeasurement[]) => DesignMeasurement[]): void {
  const edited = baselineFirst().map(({ id }) => ({ id, measurements: change(assessmentOf(id).design.measurements) }));
  for (const { id, measurements } of edited) editVariant(id, 'Edit measurements', { ...designOf(id), measurements });
  notifyVariantViews();
}

function add(measurement: Omit<DesignMeasurement, 'id'>): void {
  const added = { ...measurement, id: crypto.randomUUID() };
  editEverywhere((all) => (all.some((other) => sameName(other, added)) ? [...all] : [...all, added]));
}

interface RowProps {
  readonly measurement: DesignMeasurement;
  readonly all: readonly { name: string }[];
  readonly analyses: readonly (Option<string> & Pick<Analysis, 'kind'>)[];
  readonly signals: readonly string[];
  readonly reading: { readonly text: string; readonly failed: boolean; readonly unit?: string };
}

function MeasurementRow({ measurement, all, analyses, signals, reading }: RowProps) {
  const { name, analysisId, statistic } = measurement;
  const set = (change: Partial<DesignMeasurement>): void =>
    editEverywhere((list) => list.map((other) => (sameName(other, measurement) ? { ...other, ...change } : other)));
  const bind = binder(measurement, set);
  const rename = (text: string): void => {
    const taken = all.some((other) => sameName(other, { name: text }) && !sameName(other, measurement));
    if (taken) toast(`There is already a measurement named “${text}”.`);
    else if (text) set({ name: text });
  };
  const isSwept = analyses.every(({ value, kind }) => value !== analysisId || hasAxis(kind));
  const field = (key: 'at' | 'from' | 'to' | 'min' | 'max', label: string, used = true, placeholder?: string) => (
    <td className={used || measurement[key] ? 'measurement-number' : undefined}>
      {(used || measurement[key]) && (
        <ValueField
          label={`${label} of ${name}`}
          value={measurement[key] ?? ''}
          placeholder={placeholder}
          unit={key === 'min' || key === 'max' ? reading.unit : undefined}
          onCommit={(text) => set({ [key]: (reading.unit === '%' ? text.replace(/\s*%$/, '') : text) || undefined })}
        />
      )}
    </td>
  );
  return (
    <tr>
      <td>
        <TextField label={`Name of ${name}`} value={name} onCommit={rename} />
      </td>
      <td>
        <Select label={`Analysis of ${name}`} options={analyses} {...bind('analysisId')} />
      </td>
      <td>
        <Select
          label={`Statistic of ${name}`}
          options={STATISTIC_OPTIONS}
          value={statistic}
          onChange={(chosen) => set({ statistic: chosen, at: undefined })}
        />
      </td>
      <td>
        <TextField label={`Expression of ${name}`} suggestions={signals} {...bind('expression')} />
      </td>
      {field('at', 'Place', isSwept && statistic in AT_MEANS, AT_MEANS[statistic])}
      {field('from', 'Start', isSwept && statistic !== 'value')}
      {field('to', 'End', isSwept && statistic !== 'value')}
      {field('min', 'Lower limit')}
      {field('max', 'Upper limit')}
      <td className={reading.failed ? 'measurement-reading text-error' : 'measurement-reading'}>{reading.text}</td>
      <td>
        <IconButton
          icon={Trash2}
          label={`Remove ${name}`}
          onClick={() => editEverywhere((list) => list.filter((other) => !sameName(other, measurement)))}
        />
      </td>
    </tr>
  );
}

const HEADS = ['Name', 'Analysis', 'Statistic', 'Expression', 'At', 'From', 'To', 'Lower limit', 'Upper limit', 'Now'];

export function MeasurementsDialog({ onClose }: { readonly onClose: () => void }) {
  const active = useVariants().filter(({ id }) => id === currentProject().activeVariantId);
  const { variants, scorecard } = useComparison(active).comparison;
  const [{ design, circuit, outcomes }] = variants;
  const all = [...(circuit.measurements ?? []), ...design.measurements];
  const inDeck = all.filter((one) => !design.measurements.some((other) => sameName(one, other)));
  const analyses = circuit.analyses.map((one) => ({
    value: one.id,
    label: numberedTitle(design, circuit, one),
    kind: one.kind,
  }));
  const signalsOf = (id: string): string[] =>
    outcomes
      .find(({ analysisId }) => analysisId === id)
      ?.result.runs.at(-1)
      ?.signals.map(({ name }) => name) ?? [];
  const readingOf = (measurement: DesignMeasurement): RowProps['reading'] => {
    const row = scorecard.find((one) => sameName(one.measurement, measurement));
    const { value, problem = 'No value', pass, stale } = row?.scores[0] ?? {};
    if (value === undefined) return { text: problem, failed: !stale };
    return {
      text: formatQuantity(value, row?.unit) + (stale ? ' (stale)' : ''),
      failed: pass === false,
      unit: row?.unit,
    };
  };
  const addNew = (): void => {
    let count = 1;
    while (all.some((other) => sameName(other, { name: `M${count}` }))) count++;
    const analysisId = (circuit.analyses.find(({ kind }) => kind === 'op') ?? circuit.analyses[0]).id;
    add({ name: `M${count}`, analysisId, statistic: 'value', expression: outputTrace(circuit) ?? 'efficiency' });
  };
  const additions = [
    ...suggestedMeasurements(circuit).map((suggestion) => ({
      label: suggestion.name,
      onSelect: () => add(suggestion),
    })),
    { label: 'Any expression', onSelect: addNew },
  ];
  const footer = (
    <>
      <Menu trigger={<Button icon={Plus}>Add measurement</Button>} items={additions} />
      <span className="spacer" />
    </>
  );
  return (
    <Dialog
      title="Measurements and limits"
      description={`They hold for every variant and every study.${sharedMeasurements().length === 0 ? ' These are suggestions: change one to keep them.' : ''}`}
      width={1200}
      onClose={onClose}
      action={{ label: 'Done', onClick: onClose }}
      footer={footer}
    >
      <table className="measurements">
        <thead>
          <tr>
            {HEADS.map((head) => (
              <th key={head}>{head}</th>
            ))}
            <td />
          </tr>
        </thead>
        <tbody>
          {design.measurements.map((measurement) => (
            <MeasurementRow
              key={measurement.id}
              {...{ measurement, all, analyses }}
              signals={signalsOf(measurement.analysisId)}
              reading={readingOf(measurement)}
            />
          ))}
        </tbody>
      </table>
      {inDeck.length > 0 && (
        <div className="row deck-measurements">
          <span className="muted">Set limits on the deck’s own:</span>
          {inDeck.map(({ name, analysisId }) => (
            <Button key={name} onClick={() => add({ name, analysisId, statistic: 'value', expression: name })}>
              {name}
            </Button>
          ))}
        </div>
      )}
      <p className="muted">
        An expression may use signals and earlier measurements: <code>v(out)*i(rload)</code>, <code>efficiency</code>,{' '}
        <code>db(v(out))</code>. An operating point’s peak to peak, RMS and extremes come from the switched steady
        state.
      </p>
    </Dialog>
  );
}
