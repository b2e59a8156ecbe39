import { POWER_SIGNALS } from '../../../solver/analyses/power.ts';
import { rolesIn } from '../../../solver/analyses/result.ts';
import { describeRoles } from '../../../solver/measure/efficiency.ts';
import { mentions } from '../../../solver/measure/mentions.ts';
import type { Page } from '../../figures/pages.ts';
import { useDesign } from '../../session/hooks.ts';
import { viewOf } from '../../session/traces.ts';

/** Under a table or a plot that shows the circuit's power: which parts were taken as source and as load. */
export function PowerRoles({ page }: { readonly page: Page }) {
  // Which traces are shown follows from this.
  useDesign((design) => design.view);
  const traces = page.kind === 'traces' ? viewOf(page).panes.flatMap((pane) => pane.traces) : [];
  if (page.kind !== 'values' && !POWER_SIGNALS.some(mentions(traces))) return null;
  const sentences = new Set(page.runs.flatMap((run) => rolesIn(run) ?? []).map(describeRoles));
  return sentences.size > 0 && <p className="muted power-roles">{[...sentences].join(' At other steps: ')}</p>;
}
