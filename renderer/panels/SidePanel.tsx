import './panels.css';
import { useSession } from '../session/hooks.ts';
import { showPanel } from '../session/views.ts';
import { Tabs } from '../ui/index.ts';
import { Analyses } from './Analyses.tsx';
import { Inspector } from './Inspector.tsx';
import { Parameters } from './Parameters.tsx';
import { Problems } from './Problems.tsx';
import { Sliders } from './Sliders.tsx';

const TABS = [
  { value: 'inspector', label: 'Inspector' },
  { value: 'analyses', label: 'Analyses' },
  { value: 'parameters', label: 'Parameters' },
] as const;
const CONTENTS = { inspector: Inspector, analyses: Analyses, parameters: Parameters };

export function SidePanel() {
  const panel = useSession((state) => state.panel);
  const variantId = useSession((state) => state.project?.activeVariantId);
  const Content = CONTENTS[panel];
  return (
    <div className="fill-column side-panel">
      <Tabs label="Side panel" tabs={TABS} value={panel} onChange={showPanel}>
        <Content key={variantId} />
      </Tabs>
      <Problems />
      {/* Last, so that a problem which comes or goes during a drag does not move them. */}
      <Sliders />
    </div>
  );
}
