import { Plus, X } from 'lucide-react';
import { ANALYSES } from '../../solver/circuit/analysis-table.ts';
import type { Circuit } from '../../solver/circuit/circuit.ts';
import type { DesignAnalysis } from '../../solver/schematic/design.ts';
import { firstTarget, outputsOf, probesOf, sourcesOf, sweepAbout } from '../editor/new-analysis.ts';
import { SelectRow, TextRow, ValueRow } from '../forms/rows.tsx';
import { RangeFields, SweepFields } from '../forms/SweepFields.tsx';
import { edit } from '../session/document.ts';
import { Button, Field, IconButton, TextField } from '../ui/index.ts';

interface Props<Kind extends DesignAnalysis['kind'] = DesignAnalysis['kind']> {
  readonly analysis: Extract<DesignAnalysis, { kind: Kind }>;
  readonly circuit: Circuit;
}

const STARTS = [
  { value: 'rest', label: 'Initial conditions' },
  { value: 'point', label: 'Operating point' },
] as const;

/** A field set to undefined is taken away. */
function change<Changed extends DesignAnalysis>({ id }: Changed, fields: Partial<Changed>): void {
  edit('Edit analysis', (design) => {
    const analysis = design.analyses.find((candidate) => candidate.id === id);
    if (!analysis) return;
    Object.assign(analysis, fields);
    for (const [key, value] of Object.entries(fields)) if (value === undefined) Reflect.deleteProperty(analysis, key);
  });
}

/** With `none`, the words for leaving it out. */
function InputField({ analysis, circuit, none }: Props<'ac' | 'tf' | 'pz' | 'loop'> & { none?: string }) {
  const sources = sourcesOf(circuit);
  return (
    <SelectRow
      label="Input"
      options={none ? [{ value: '', label: none }, ...sources] : sources}
      value={analysis.input ?? ''}
      onChange={(input) => change(analysis, { input: input || undefined })}
    />
  );
}

function OutputField({ analysis, circuit }: Props<'tf' | 'pz' | 'loop'>) {
  const optional = analysis.kind === 'loop';
  return (
    <TextRow
      label="Output"
      help={optional && 'With an output and an input, it also gives the closed loop’s impedances and line rejection.'}
      value={analysis.output ?? ''}
      placeholder={optional ? 'none' : 'V(out)'}
      suggestions={outputsOf(circuit)}
      onCommit={(output) => change(analysis, { output: output || (optional ? undefined : '') })}
    />
  );
}

function TransientFields({ analysis }: Props<'tran'>) {
  const atRest = analysis.fromInitialConditions;
  const setSaved = (text: string): void => change(analysis, { saved: text.match(/\w+\([^()]*\)|\w+/g) ?? undefined });
  return (
    <>
      <ValueRow
        label="Stop time"
        unit="s"
        range="positive"
        value={analysis.stop}
        onCommit={(stop) => change(analysis, { stop })}
      />
      <SelectRow
        label="Start from"
        help={atRest ? 'A start-up: each L and C begins at its IC, or at zero.' : 'Settled, until a source moves.'}
        options={STARTS}
        value={atRest ? 'rest' : 'point'}
        onChange={(start) => change(analysis, { fromInitialConditions: start === 'rest' })}
      />
      <ValueRow
        label="Longest step"
        unit="s"
        range="positive"
        placeholder="automatic"
        value={analysis.maxStep ?? ''}
        onCommit={(text) => change(analysis, { maxStep: text || undefined })}
      />
      <ValueRow
        label="Keep from"
        unit="s"
        range="non-negative"
        placeholder="0"
        value={analysis.start ?? ''}
        onCommit={(text) => change(analysis, { start: text || undefined })}
      />
      <TextRow label="Keep signals" placeholder="all" value={analysis.saved?.join(' ') ?? ''} onCommit={setSaved} />
    </>
  );
}

function KindFields({ analysis, circuit }: Props) {
  switch (analysis.kind) {
    case 'op':
      return null;
    case 'tran':
      return <TransientFields analysis={analysis} circuit={circuit} />;
    case 'dc':
      return (
        <SweepFields
          label="Sweep"
          sweep={analysis.sweep}
          circuit={circuit}
          onChange={(sweep) => change(analysis, { sweep })}
        />
      );
    case 'ac':
      return (
        <>
          <InputField analysis={analysis} circuit={circuit} none="Each source’s AC value" />
          <RangeFields
            range={analysis.frequencies}
            unit="Hz"
            onChange={(frequencies) => change(analysis, { frequencies })}
          />
        </>
      );
    case 'loop':
      return (
        <>
          <SelectRow
            label="Probe"
            help={probesOf(circuit).length === 0 && 'Drop a loop probe on a wire of the loop first.'}
            options={probesOf(circuit)}
            value={analysis.probe}
            onChange={(probe) => change(analysis, { probe })}
          />
          <RangeFields
            range={analysis.frequencies}
            unit="Hz"
            onChange={(frequencies) => change(analysis, { frequencies })}
          />
          <InputField analysis={analysis} circuit={circuit} none="None" />
          <OutputField analysis={analysis} circuit={circuit} />
        </>
      );
    default:
      return (
        <>
          <InputField analysis={analysis} circuit={circuit} />
          <OutputField analysis={analysis} circuit={circuit} />
        </>
      );
  }
}

export function AnalysisForm({ analysis, circuit }: Props) {
  const { steps } = analysis;
  const taken = [...steps, ...(analysis.kind === 'dc' ? [analysis.sweep] : [])].map(({ target }) => target);
  const addStep = (): void =>
    change(analysis, { steps: [...steps, sweepAbout(circuit, firstTarget(circuit, taken), 'list')] });
  return (
    <div className="stack analysis-form">
      <Field label="Title">
        <TextField
          label="Title of the analysis"
          placeholder={ANALYSES[analysis.kind].title}
          value={analysis.title ?? ''}
          onCommit={(title) => change(analysis, { title: title || undefined })}
        />
      </Field>
      <KindFields analysis={analysis} circuit={circuit} />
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
