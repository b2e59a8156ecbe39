import { ChartSpline } from 'lucide-react';
import { memo } from 'react';
import type { Run } from '../../solver/analyses/result.ts';
import { hasPlainSwitch } from '../../solver/circuit/switches.ts';
import { stepText } from '../../solver/compare/measuring.ts';
import { switchedReading } from '../figures/verdict.ts';
import { useDesign, useOperatingPoint, useSession } from '../session/hooks.ts';
import { frontTracePage, sameTrace, toggleTrace, viewOf } from '../session/traces.ts';
import { IconButton } from '../ui/index.ts';
import type { Readout } from './part-readouts.ts';
import { Section } from './Section.tsx';

const PlotButton = memo(({ signal, pressed }: { signal: string; pressed: boolean }) => (
  <IconButton icon={ChartSpline} label={`Plot ${signal}`} pressed={pressed} onClick={() => toggleTrace(signal)} />
));

function SwitchedValue({ point, signal }: { point: Run; signal: string }) {
  const text = switchedReading(point, signal);
  return text && <small className="text-warning readout-switched">switched {text}</small>;
}

export function Readouts({ readouts }: { readouts: readonly Readout[] }) {
  const stale = useSession((state) => state.operatingPoint.stale);
  const point = useOperatingPoint();
  const step = stepText(point?.step);
  const isSwitched = useDesign((design) => design.switched);
  const hasSwitches = useSession(({ reading }) => reading && hasPlainSwitch(reading.circuit));
  const remark = point?.switched
    ? 'Means over a period of the steady state.'
    : hasSwitches
      ? 'With each switch held as it is at the start: these are not means over a period.'
      : isSwitched && 'Of the averaged model, as on the drawing.';
  // Which traces are shown follows from these two.
  useDesign((design) => design.view);
  useSession((state) => state.analyses);
  const page = frontTracePage();
  const plotted = page ? viewOf(page).panes.flatMap((pane) => pane.traces) : [];
  if (readouts.length === 0) return null;
  return (
    <Section title={stale ? 'Operating point, outdated' : 'Operating point'}>
      {remark && <p className="muted">{remark}</p>}
      {step && <p className="muted">At {step}</p>}
      <ul className={stale ? 'readouts stale' : 'readouts'}>
        {readouts.map(({ signal, label, text }) => (
          <li key={signal} className="row">
            <span className="spacer muted readout-label" title={signal}>
              {label}
            </span>
            <span className="numeric">
              {text}
              {point && <SwitchedValue point={point} signal={signal} />}
            </span>
            <PlotButton signal={signal} pressed={plotted.some((trace) => sameTrace(trace, signal))} />
          </li>
        ))}
      </ul>
    </Section>
  );
}
