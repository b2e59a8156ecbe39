import { expect, test } from 'vitest';
import { newStudy } from '../../../renderer/studies/new-study.ts';
import { readDesign } from '../../../solver/schematic/read-design.ts';
import { example } from '../../solver/compare/designs.ts';

test.each([
  ['buck', 'RLOAD'],
  ['buck-regulator', 'RLOAD.R'],
])('a new sweep of %s is over its load and its line', (id, load) => {
  const { sweeps } = newStudy('sweep', readDesign(example(id)).circuit, []);
  expect(sweeps.map(({ target }) => target)).toEqual([load, 'VIN']);
});
