import type { Result } from '../../solver/analyses/result.ts';
import { mentions } from '../../solver/measure/mentions.ts';
import type { Design } from '../../solver/schematic/design.ts';

const narrowed = new WeakMap<Design, Design>();

function narrow(design: Design, resultOf: (analysisId: string) => Result | undefined): Design {
  const analyses = design.analyses.map((analysis) => {
    const run = resultOf(analysis.id)?.runs.find((each) => each.analysis === 'tran');
    if (analysis.kind !== 'tran' || !run) return analysis;
    const traces = design.view.plots[analysis.id]?.panes.flatMap((pane) => pane.traces);
    const measured = design.measurements.filter(({ analysisId }) => analysisId === analysis.id);
    const isMentioned = mentions([...(traces ?? []), ...measured.map(({ expression }) => expression)]);
    // Where no traces were chosen, the plot picks among the voltages and currents.
    const isNeeded = (name: string): boolean => isMentioned(name) || (!traces && /^[vi]\(/.test(name));
    return { ...analysis, saved: run.signals.map(({ name }) => name).filter(isNeeded) };
  });
  return { ...design, analyses };
}

/**
 * The design as it is run under a slider: its transients keep only what is plotted or measured, since carrying the
 * rest to the window takes longer than solving. That changes their fingerprints, so they run in full after the drag.
 */
export function dragDesign(design: Design, resultOf: (analysisId: string) => Result | undefined): Design {
  const known = narrowed.get(design) ?? narrow(design, resultOf);
  narrowed.set(design, known);
  return known;
}
