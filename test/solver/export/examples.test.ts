import { describe, expect, it } from 'vitest';
import { exampleProject, listExamples } from '../../../electron/service/examples.ts';
import { signalNamed } from '../../../solver/analyses/result.ts';
import { Names } from '../../../solver/circuit/targets.ts';
import { exportNetlist } from '../../../solver/export/export-netlist.ts';
import { num } from '../../../solver/expression/expr.ts';
import { simulate } from '../../../solver/simulate/simulate.ts';
import { circuitOf, disagreements, imported } from './agreement.ts';
import { hasNgspice, runNgspice } from './ngspice.ts';
import { brokenRules } from './strict-pspice.ts';

describe.each(listExamples().map(({ id }) => id))('the export of %s', (id) => {
  const [circuit, ...others] = exampleProject(id).variants.map(({ design }) => circuitOf(design));
  const plain = circuit.analyses.filter(({ kind }) => kind !== 'loop' && kind !== 'pz');
  const loop = circuit.analyses.find(({ kind, steps }) => kind === 'loop' && steps.length === 0);

  it('keeps PSpice’s rules', () => {
    for (const options of [
      {},
      { switched: true },
      ...circuit.analyses.map((analysis) => ({ analysis: analysis.id })),
    ]) {
      expect(brokenRules(exportNetlist(circuit, options).text)).toEqual([]);
    }
  });

  it('imports to the same results', () => {
    expect(plain.flatMap((analysis) => disagreements(circuit, analysis.id, 'pspice', imported))).toEqual([]);
    expect(disagreements(circuit, 'op', 'ltspice', imported)).toEqual([]);
  });

  it.runIf(hasNgspice)('gives the same results in ngspice', () => {
    // ngspice cannot sweep a parameter, so there its own dialect steps it.
    expect(
      plain.flatMap((analysis) => disagreements(circuit, analysis.id, analysis.kind === 'dc' ? 'ngspice' : 'pspice')),
    ).toEqual([]);
    expect(others.flatMap((variant) => disagreements(variant, 'op', 'pspice'))).toEqual([]);
  });

  if (!loop) return;
  it.runIf(hasNgspice)('gives the loop gain in ngspice', () => {
    const [plot] = runNgspice(exportNetlist(circuit, { analysis: loop.id }).text);
    const k = plot.axis.length >> 1;
    const [from, to] = Names.of(circuit)
      .part(loop.probe)
      .nets.map((net) => plot.signal(`v(${net.toLowerCase().replace('.', '_')})`));
    const size = ({ values, imaginary }, at) => Math.hypot(values[at], imaginary[at]);
    const analyses = [{ ...loop, frequencies: { scale: 'list', values: [num(plot.axis[k])] } }];
    const own = signalNamed(simulate({ ...circuit, analyses }).runs.at(-1), 't');
    expect(size(from, k) / size(to, k) / size(own, 0)).toBeCloseTo(1, 3);
  });
});
