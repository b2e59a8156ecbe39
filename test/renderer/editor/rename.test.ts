import { beforeEach, expect, test } from 'vitest';
import { renameParameter, renamePart } from '../../../renderer/editor/rename.ts';
import { documentStore, freshDraft, redo, undo } from '../../../renderer/session/document.ts';
import { designSchema } from '../../../solver/schematic/design.ts';

const part = (name, type, values = {}) => ({ id: name, name, type, x: 0, y: 0, values });
const now = () => documentStore.getState().design;

beforeEach(() =>
  documentStore.setState(
    freshDraft(
      designSchema.parse({
        format: 'voltsec-design',
        version: 1,
        parts: [
          part('R1', 'resistor', { R: '{2k*k + max(K, kk)}' }),
          part('R10', 'resistor'),
          part('B1', 'behavioural-voltage', { VALUE: 'V(out, k)*I(r1) + I(R10)' }),
          part('out', 'label'),
        ],
        parameters: [{ id: 'k', name: 'k', value: '2' }],
        loads: ['R1'],
        analyses: [
          {
            id: 'tf',
            kind: 'tf',
            input: 'V1',
            output: 'V(out)',
            steps: [{ target: 'R1.R', range: { scale: 'list', values: '1 {k}' } }],
          },
        ],
        view: {
          plots: { tf: { panes: [{ traces: ['db(v(out)/i(r1))'] }] } },
          sliders: [{ target: 'R1', min: 1, max: 2 }],
        },
      }),
    ),
  ),
);

test('a part takes its name into formulas, sweeps, loads, traces and sliders, as one undo step', () => {
  renamePart('R1', 'RL');
  expect(now().parts[2].values.VALUE).toBe('V(out, k)*I(RL) + I(R10)');
  expect(now().analyses[0].steps[0].target).toBe('RL.R');
  expect(now().loads).toEqual(['RL']);
  expect(now().view.plots.tf.panes[0].traces).toEqual(['db(v(out)/i(RL))']);
  expect(now().view.sliders[0].target).toBe('RL');
  expect(documentStore.getState().past).toHaveLength(1);
  undo();
  expect(now().view.sliders[0].target).toBe('R1');
  redo();
  expect(now().view.plots.tf.panes[0].traces).toEqual(['db(v(out)/i(RL))']);
});

test('a label renames its net', () => {
  renamePart('out', 'bus');
  expect(now().parts[2].values.VALUE).toBe('V(bus, k)*I(r1) + I(R10)');
  expect(now().analyses[0].output).toBe('V(bus)');
});

test('a parameter is told from a suffix, a net and a longer name', () => {
  renameParameter('k', 'GAIN');
  expect(now().parts[0].values.R).toBe('{2k*GAIN + max(GAIN, kk)}');
  expect(now().parts[2].values.VALUE).toBe('V(out, k)*I(r1) + I(R10)');
  expect(now().analyses[0].steps[0].range.values).toBe('1 {GAIN}');
});

test('a name that clashes carries nothing, so that the other part keeps its own references', () => {
  renamePart('R1', 'R10');
  renamePart('R1', 'R1');
  expect(now().parts[2].values.VALUE).toBe('V(out, k)*I(r1) + I(R10)');
});

test('an instance takes its name into the paths of what it holds', () => {
  const traces = ['v(x1.sw, x10.sw)*i(X1:l1)', 'v(x1)', 'p(x1)', 'v(xa.x1.sw)'];
  const view = { plots: { tran: { panes: [{ traces }] } } };
  documentStore.setState(freshDraft(designSchema.parse({ ...now(), parts: [part('X1', 'subcircuit')], view })));
  renamePart('X1', 'XB');
  expect(now().view.plots.tran.panes[0].traces).toEqual(['v(XB.sw, x10.sw)*i(XB:l1)', 'v(x1)', 'p(XB)', 'v(xa.x1.sw)']);
});
