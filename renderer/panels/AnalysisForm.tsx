import { Plus, X } from 'lucide-react';
import type { ReactElement } from 'react';
import { type Setting, settingsOf } from '../../solver/circuit/analysis.ts';
import { ANALYSES } from '../../solver/circuit/analysis-table.ts';
import type { Circuit } from '../../solver/circuit/circuit.ts';
import type { DesignAnalysis, FieldTexts } from '../../solver/schematic/design.ts';
import { firstTarget, outputsOf, probesOf, sourcesOf, sweepAbout } from '../editor/new-analysis.ts';
import { SelectRow, TextRow, ValueRow } from '../forms/rows.tsx';
import { RangeFields, SweepFields } from '../forms/SweepFields.tsx';
import { edit } from '../session/document.ts';
import { Button, IconButton } from '../ui/index.ts';

const STARTS = [
  { value: 'rest', label: 'Initial conditions' },
  { value: 'point', label: 'Operating point' },
] as const;

/** A field set to undefined is taken away. */
function change({ id }: DesignAnalysis, fields: Readonly<Record<string, unknown>>): void {
  edit('Edit analysis', (design) => {
    const analysis = design.analyses.find((candidate) => candidate.id === id);
    if (!analysis) return;
    Object.assign(analysis, fields);
    for (const [key, value] of Object.entries(fields)) if (value === undefined) Reflect.deleteProperty(analysis, key);
  });
}

interface SettingProps {
  readonly setting: Setting<FieldTexts>;
  readonly circuit: Circuit;
  onChange(value: Setting<FieldTexts>['value']): void;
}

/** The controls for one field of an analysis, by its type. */
function SettingRows({ setting, circuit, onChange }: SettingProps): ReactElement | null {
  const { type, value, label, help, ifAbsent } = setting;
  const row = { label, help, placeholder: ifAbsent };
  const setText = (text: string): void => onChange(text || (ifAbsent ? undefined : ''));
  switch (type) {
    case 'sweep':
      return value ? <SweepFields label={label} sweep={value} circuit={circuit} onChange={onChange} /> : null;
    case 'frequencies':
      return value ? <RangeFields range={value} unit="Hz" onChange={onChange} /> : null;
    case 'time': {
      const range = setting.mayBeZero ? 'non-negative' : 'positive';
      return <ValueRow {...row} unit="s" range={range} value={value ?? ''} onCommit={setText} />;
    }
    case 'start':
      return (
        <SelectRow
          label={label}
          help={value ? 'A start-up: each L and C begins at its IC, or at zero.' : 'Settled, until a source moves.'}
          options={STARTS}
          value={value ? 'rest' : 'point'}
          onChange={(start) => onChange(start === 'rest')}
        />
      );
    case 'source':
    case 'probe': {
      const names = type === 'source' ? sourcesOf(circuit) : probesOf(circuit);
      const options = ifAbsent ? [{ value: '', label: ifAbsent }, ...names] : names;
      const advice = type === 'probe' && names.length === 0 ? 'Drop a loop probe on a wire of the loop first.' : help;
      return <SelectRow label={label} help={advice} options={options} value={value ?? ''} onChange={setText} />;
    }
    case 'output': {
      const hints = { placeholder: ifAbsent ?? 'V(out)', suggestions: outputsOf(circuit) };
      return <TextRow {...row} {...hints} value={value ?? ''} onCommit={setText} />;
    }
    case 'signals': {
      const setNames = (text: string): void => onChange(text.match(/\w+\([^()]*\)|\w+/g) ?? undefined);
      return <TextRow {...row} value={value?.join(' ') ?? ''} onCommit={setNames} />;
    }
  }
}

export function AnalysisForm({ analysis, circuit }: { analysis: DesignAnalysis; circuit: Circuit }) {
  const { steps } = analysis;
  const settings = settingsOf<FieldTexts>(analysis, ANALYSES[analysis.kind].form);
  const sweeps = settings.flatMap(({ type, value }) => (type === 'sweep' && value) || []);
  const taken = [...steps, ...sweeps].map(({ target }) => target);
  const addStep = (): void =>
    change(analysis, { steps: [...steps, sweepAbout(circuit, firstTarget(circuit, taken), 'list')] });
  return (
    <div className="stack analysis-form">
      <TextRow
        caption="Title"
        label="Title of the analysis"
        placeholder={ANALYSES[analysis.kind].title}
        value={analysis.title ?? ''}
        onCommit={(title) => change(analysis, { title: title || undefined })}
      />

      {settings.map((setting) => (
        <SettingRows
          key={setting.name}
          setting={setting}
          circuit={circuit}
          onChange={(value) => change(analysis, { [setting.name]: value })}
        />
      ))}
      {[...steps.entries()].map(([k, step]) => (
        <fieldset key={k} className="stack analysis-step" aria-label={`Step ${k + 1}`}>
          <div className="row">
            <span className="caption spacer">{k === 0 ? 'Repeat for each' : 'And for each'}</span>
            <IconButton
              icon={X}
              label={`Remove step ${k + 1}`}
              onClick={() => change(analysis, { steps: steps.toSpliced(k, 1) })}
            />
          </div>
          <SweepFields
            label="Step"
            sweep={step}
            circuit={circuit}
            onChange={(sweep) => change(analysis, { steps: steps.with(k, sweep) })}
          />
        </fieldset>
      ))}
      <div className="row">
        <Button variant="quiet" icon={Plus} onClick={addStep}>
          Step a value
        </Button>
      </div>
    </div>
  );
}
