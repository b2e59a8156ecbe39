import { X } from 'lucide-react';
import { useMemo, useState } from 'react';
import type { VariantResult } from '../../solver/compare/assessment.ts';
import { Plot } from '../plots/Plot.tsx';
import { type Overlay, overlayFigure, stepsOf } from '../report/overlay.ts';
import { currentProject, draftOf, setDraft } from '../session/drafts.ts';
import { flushSaves } from '../session/saving.ts';
import { notifyVariantViews } from '../session/variant-status.ts';
import { IconButton, Segmented, Select, TextField } from '../ui/index.ts';

/** The traces are kept in the baseline's view, which undo leaves alone. */
function setTraces(overlayId: string, traces: readonly string[]): void {
  const { baselineVariantId } = currentProject();
  const draft = draftOf(baselineVariantId);
  const { view } = draft.design;
  const compared = { ...view.compared, [overlayId]: [...traces] };
  setDraft(baselineVariantId, { ...draft, design: { ...draft.design, view: { ...view, compared } } });
  notifyVariantViews();
  void flushSaves();
}

const SHOWINGS = [
  { value: 'overlaid', label: 'Overlaid' },
  { value: 'difference', label: 'Difference' },
] as const;
const ALL_STEPS = 'All steps';

export function OverlayPlot({
  variants,
  overlay,
}: {
  readonly variants: readonly VariantResult[];
  readonly overlay: Overlay;
}) {
  const [showing, setShowing] = useState<'overlaid' | 'difference'>('overlaid');
  const [chosenStep, setStep] = useState(ALL_STEPS);
  const { id, title, traces, runs } = overlay;
  const steps = stepsOf(overlay);
  const step = steps.includes(chosenStep) ? chosenStep : undefined;
  const lessBaseline = showing === 'difference' && variants.length > 1;
  const { figure, missing } = useMemo(
    () => overlayFigure(variants, overlay, { lessBaseline, step }),
    [variants, overlay, lessBaseline, step],
  );
  const signals = [...new Set(runs.flatMap(([first]) => first?.signals.map(({ name }) => name) ?? []))];
  return (
    <>
      <div className="row overlay-controls">
        {variants.length > 1 && <Segmented label="Show" options={SHOWINGS} value={showing} onChange={setShowing} />}
        {steps.length > 1 && (
          <Select label="Step" options={[ALL_STEPS, ...steps]} value={step ?? ALL_STEPS} onChange={setStep} />
        )}
        {traces.map((trace, k) => (
          <span key={trace} className="overlay-trace">
            {trace}
            <IconButton icon={X} label={`Remove ${trace}`} onClick={() => setTraces(id, traces.toSpliced(k, 1))} />
          </span>
        ))}
        <TextField
          label="Add a trace"
          placeholder="Add a trace"
          value=""
          suggestions={signals}
          onCommit={(trace) => setTraces(id, [...traces, trace])}
        />
      </div>
      {missing.length > 0 && <p className="overlay-missing text-warning">{missing.slice(0, 3).join(' ')}</p>}
      {figure.panes.length > 0 ? (
        <Plot
          key={`${lessBaseline} ${traces}`}
          figure={figure}
          title={lessBaseline ? `${title}, less the baseline` : title}
        />
      ) : (
        <p className="empty">{traces.length > 0 ? 'There is nothing to draw.' : 'Add a trace, such as v(out).'}</p>
      )}
    </>
  );
}
