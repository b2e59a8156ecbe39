import { Plus, X } from 'lucide-react';
import type { Circuit } from '../../solver/circuit/circuit.ts';
import type { Assessment } from '../../solver/compare/assessment.ts';
import type { DesignSweep, Study } from '../../solver/schematic/design.ts';
import { MOST_POINTS } from '../../solver/studies/plan.ts';
import { studiedNames } from '../../solver/studies/study.ts';
import { runCommand } from '../commands/dispatch.ts';
import { binder, TextRow } from '../forms/rows.tsx';
import { SweepFields } from '../forms/SweepFields.tsx';
import { edit } from '../session/document.ts';
import { Button, Checkbox, Field, IconButton, TextField, toast } from '../ui/index.ts';
import { readValue } from '../ui/read-value.ts';
import { settableTargets, sweepOf } from './new-study.ts';
import { Tolerances } from './Tolerances.tsx';

function change<Kind extends Study>(study: Kind, fields: Partial<Kind>): void {
  edit('Edit study', (design) => void Object.assign(design.studies.find(({ id }) => id === study.id) ?? {}, fields));
}

interface WholeFieldProps {
  readonly label: string;
  readonly value: number;
  readonly least: number;
  readonly most: number;
  readonly onCommit: (value: number) => void;
}

export function WholeField({ label, value, least, most, onCommit }: WholeFieldProps) {
  const commit = (text: string): void => {
    const { value: typed = Number.NaN } = readValue(text, {}, []);
    if (Number.isInteger(typed) && typed >= least && typed <= most) onCommit(typed);
    else toast(`${label}: give a whole number from ${least} to ${most.toLocaleString('en')}.`);
  };
  return <TextField label={label} value={String(value)} onCommit={commit} />;
}

function Sweeps({ study, circuit }: { readonly study: Extract<Study, { kind: 'sweep' }>; readonly circuit: Circuit }) {
  const { sweeps } = study;
  const setSweep = (k: number, sweep: DesignSweep): void =>
    change(study, {
      sweeps: sweeps.with(k, sweep.target === sweeps[k].target ? sweep : sweepOf(circuit, sweep.target)),
    });
  const second = settableTargets(circuit).find((name) => name !== sweeps[0].target);
  return (
    <>
      {sweeps.map((sweep, k) => {
        const title = k === 0 ? 'First value' : 'Second value';
        return (
          <fieldset key={title} className="stack study-sweep">
            <legend className="caption">{title}</legend>
            {sweeps.length > 1 && (
              <IconButton
                icon={X}
                label={`Stop sweeping ${sweep.target}`}
                onClick={() => change(study, { sweeps: [sweeps[1 - k]] })}
              />
            )}
            <SweepFields label="Sweep" sweep={sweep} circuit={circuit} onChange={(changed) => setSweep(k, changed)} />
          </fieldset>
        );
      })}
      {sweeps.length === 1 && second && (
        <Button icon={Plus} onClick={() => change(study, { sweeps: [...sweeps, sweepOf(circuit, second)] })}>
          Sweep a second value
        </Button>
      )}
    </>
  );
}

function Draws({ study }: { readonly study: Extract<Study, { kind: 'monte-carlo' }> }) {
  const bind = binder(study, (fields) => change(study, fields));
  return (
    <>
      <Field label="Runs">
        <WholeField label="Runs" least={1} most={MOST_POINTS} {...bind('runs')} />
      </Field>
      <Field label="Seed">
        <WholeField label="Seed" least={0} most={Number.MAX_SAFE_INTEGER} {...bind('seed')} />
      </Field>
    </>
  );
}

export function StudySetup({ study, assessment }: { readonly study: Study; readonly assessment: Assessment }) {
  const { circuit, plan } = assessment;
  const rename = (name: string) => name && change(study, { name });
  const chosen = studiedNames(assessment, study);
  const tick = (name: string, ticked: boolean): void =>
    change(study, { measurements: ticked ? [...chosen, name] : chosen.filter((other) => other !== name) });
  return (
    <div className="stack study-setup">
      <div className="stack">
        <TextRow caption="Name" label="Name of the study" value={study.name} onCommit={rename} />
        {study.kind === 'monte-carlo' && <Draws study={study} />}
      </div>
      {study.kind === 'sweep' ? (
        <Sweeps study={study} circuit={circuit} />
      ) : (
        <Tolerances
          circuit={circuit}
          ifNone={
            study.kind === 'sensitivity' ? 'With none, every value is moved by 1 %.' : 'Choose the values that vary.'
          }
        />
      )}
      <fieldset className="stack">
        <legend className="caption">Measure</legend>
        <div className="study-ticks">
          {[...plan.keys()].map(({ name }) => (
            <Checkbox
              key={name}
              label={name}
              checked={chosen.includes(name)}
              onChange={(ticked) => tick(name, ticked)}
            />
          ))}
        </div>
        <Button onClick={() => runCommand('variants.measurements')}>Measurements and limits…</Button>
      </fieldset>
    </div>
  );
}
