import { expect, test } from 'vitest';
import { findTarget, numberOf, targetsOf } from '../../../renderer/editor/targets.ts';
import { typicalTolerances } from '../../../renderer/studies/new-study.ts';
import { readDesign } from '../../../solver/schematic/read-design.ts';
import { deck } from '../../solver/compare/designs.ts';

const { circuit } = readDesign(deck('namesakes\n.PARAM R1=5\nV1 in 0 {R1}\nR1 in out 1k\nR2 out 0 3k\n'));

test('each value that is offered is the one that its name sets, though a parameter has the name of a part', () => {
  const names = targetsOf(circuit).map(({ name }) => name);
  const offered = names.filter((name) => /^R\d/.test(name));
  expect(offered.map((name) => [name, numberOf(findTarget(circuit, name), circuit)])).toEqual([
    ['R1', 5],
    ['R1.R', 1000],
    ['R2', 3000],
  ]);
});

test('a typical tolerance goes on the part, not on the parameter of its name', () => {
  expect(typicalTolerances(circuit).map(({ target }) => target)).toEqual(['R1.R', 'R2']);
});
