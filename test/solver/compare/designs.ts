import { readFileSync } from 'node:fs';
import { produce } from 'immer';
import { assess, measurementsOfAll } from '../../../solver/compare/assessment.ts';
import { designSchema, emptyDesign } from '../../../solver/schematic/design.ts';
import { simulate } from '../../../solver/simulate/simulate.ts';

export const example = (id: string) =>
  designSchema.parse(JSON.parse(readFileSync(new URL(`../../../assets/examples/${id}.json`, import.meta.url), 'utf8')));

export const deck = (text: string, more = {}) =>
  designSchema.parse({ ...emptyDesign(), deck: { name: 'a.cir', text }, ...more });

export const measurement = (name: string, expression: string, more = {}) => ({
  id: name,
  name,
  analysisId: 'op',
  statistic: 'value',
  expression,
  ...more,
});

/** `A.1 B.2` is a wire between those pins. */
export function wire(pins: string) {
  const [from, to] = pins.split(' ').map((pin) => ({ part: pin.split('.')[0], pin: pin.split('.')[1] }));
  return { id: pins, from, to, corners: [] };
}

export const part = (type: string, name: string, values = {}) => ({
  id: name,
  type,
  name,
  x: 0,
  y: 0,
  turns: 0,
  mirrored: false,
  values,
});

/** 10 V over 1 kΩ and 3 kΩ, with a capacitor at the tap. No net has a label. */
export const DRAWN_DIVIDER = designSchema.parse({
  ...emptyDesign(),
  parts: [
    part('voltage-source', 'V1', { DC: '10' }),
    part('resistor', 'R1', { R: '1k' }),
    part('resistor', 'R2', { R: '{RLOW}' }),
    part('capacitor', 'C1', { C: '1u' }),
    part('ground', 'G'),
  ],
  wires: ['V1.1 R1.1', 'R1.2 R2.1', 'R2.1 C1.1', 'R2.2 G.1', 'C1.2 G.1', 'V1.2 G.1'].map(wire),
  parameters: [{ id: 'p', name: 'RLOW', value: '3k' }],
});

/** Puts a resistor between R1 and the tap, which renames the tap's net. */
export const withSeriesResistor = (design, name = 'R3') =>
  produce(design, (draft) => {
    draft.parts.push(part('resistor', name, { R: '2k' }));
    draft.wires = [
      ...draft.wires.filter(({ id }) => id !== 'R1.2 R2.1'),
      wire(`R1.2 ${name}.1`),
      wire(`${name}.2 R2.1`),
    ];
  });

/** The designs, by name, each run in full. */
export function variantResults(designs: Record<string, object>) {
  const shared = measurementsOfAll(Object.values(designs));
  return Object.entries(designs).map(([name, design], colour) => {
    const assessment = assess(design, shared);
    const outcomes = assessment.requests.map((request) => ({
      ...request,
      stale: false,
      result: simulate(assessment.circuit, { analysisIds: [request.analysisId], mode: request.mode }),
    }));
    return { ...assessment, id: name, name, note: '', colour, outcomes };
  });
}
