import { signalNamed } from '../../../solver/analyses/result.ts';
import { hasErrors } from '../../../solver/circuit/diagnostic.ts';
import { exportNetlist } from '../../../solver/export/export-netlist.ts';
import { num } from '../../../solver/expression/expr.ts';
import { emptyDesign } from '../../../solver/schematic/design.ts';
import { readDesign } from '../../../solver/schematic/read-design.ts';
import { simulate } from '../../../solver/simulate/simulate.ts';
import { runNgspice } from './ngspice.ts';

export function circuitOf(design) {
  const { circuit, diagnostics } = readDesign(
    typeof design === 'string' ? { ...emptyDesign(), deck: { name: 'test.cir', text: design } } : design,
  );
  if (hasErrors(diagnostics))
    throw new Error(diagnostics.map(({ message, source }) => `${source?.line}: ${message}`).join('\n'));
  return circuit;
}

function sample(axis, values, at) {
  const k = Math.min(
    Math.max(
      axis.findLastIndex((x) => (axis[0] < axis.at(-1) ? x <= at : x >= at)),
      0,
    ),
    axis.length - 2,
  );
  return k < 0 ? values[0] : values[k] + ((values[k + 1] - values[k]) * (at - axis[k])) / (axis[k + 1] - axis[k]);
}

const TOLERANCES = { op: 1e-5, dc: 1e-4, tf: 1e-4, ac: 1e-3, tran: 5e-3 };

/** How a plot differs from a run in the voltages and inductor currents that both have, against each one's largest value. */
function differences(run, plot, label) {
  const shared = run.signals.filter(({ name }) => /^(v\(|i\(l|gain$)/.test(name) && plot.signal(name));
  if (shared.length === 0) return [`${label}: no signal in common`];
  const axis = run.axis?.values ?? [0];
  if (run.analysis === 'tran' && plot.axis.at(-1) < axis.at(-1) * 0.999)
    return [`${label}: stops at ${plot.axis.at(-1)}`];
  const places = Array.from({ length: 23 }, (_, k) => Math.floor(((k + 0.6) / 23) * axis.length));
  return shared.flatMap(({ name, values, imaginary }) => {
    const other = plot.signal(name);
    const theirs = (column, k) => (!column ? 0 : run.axis ? sample(plot.axis, column, axis[k]) : column[0]);
    // In a transient, a steep edge may come a little early or late.
    const slack = (k) =>
      run.analysis === 'tran'
        ? Math.abs(
            sample(axis, values, axis[k] + axis.at(-1) / 4000) - sample(axis, values, axis[k] - axis.at(-1) / 4000),
          )
        : 0;
    const largest = values.reduce((most, value, k) => Math.max(most, Math.hypot(value, imaginary?.[k] ?? 0)), 1e-3);
    const error = (k) =>
      Math.hypot(values[k] - theirs(other.values, k), (imaginary?.[k] ?? 0) - theirs(other.imaginary, k));
    const bad = places.find((k) => !(error(k) <= TOLERANCES[run.analysis] * largest + slack(k)));
    return bad === undefined
      ? []
      : [`${label}: ${name} at ${axis[bad]} is ${theirs(other.values, bad)}, not ${values[bad]}`];
  });
}

const asPlot = (run) => ({ analysis: run.analysis, axis: run.axis?.values, signal: (name) => signalNamed(run, name) });
export const imported = (text) => simulate(circuitOf(text)).runs.map(asPlot);

/** Exports one analysis, or all if `id` is undefined, runs the text with `run`, and lists how it differs from Voltsec's own results. */
export function disagreements(circuit, id, dialect, run = (text) => runNgspice(text, dialect)) {
  const plots = run(exportNetlist(circuit, { dialect, analysis: id }).text);
  const analyses = circuit.analyses.filter((analysis) => (id ? analysis.id === id : !analysis.implicit));
  return analyses.flatMap(({ id: own, kind }) => {
    let theirs = plots.filter((plot) => plot.analysis === kind);
    // Simulators space a sweep's frequencies in their own ways.
    const frequencies = kind === 'ac' && theirs[0] && { scale: 'list', values: Array.from(theirs[0].axis, num) };
    const alike = circuit.analyses.map((analysis) => (frequencies ? { ...analysis, frequencies } : analysis));
    const ours = simulate({ ...circuit, analyses: alike }, { analysisIds: [own] }).runs.filter(
      (each) => each.analysis === kind,
    );
    if (ours.length === 0) return [`${own}: Voltsec has no result`];
    // A sweep of a parameter may have become a stepped operating point.
    if (kind === 'dc' && theirs.length === 0 && plots.length > 0)
      theirs = ours.map(({ axis: { values } }, k) =>
        joined(plots.slice(k * values.length, (k + 1) * values.length), values),
      );
    if (theirs.length < ours.length) return [`${own}: ${theirs.length} of ${ours.length} runs`];
    return ours.flatMap((each, k) => differences(each, theirs[k], `${own} ${JSON.stringify(each.step) ?? ''}`));
  });
}

const joined = (points, axis) => ({
  axis,
  signal: (name) => points[0]?.signal(name) && { values: points.map((point) => point.signal(name).values[0]) },
});
