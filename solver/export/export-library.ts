import type { Form, PartDefinition } from '../circuit/part.ts';
import { PARTS } from '../parts/catalog.ts';
import { DIALECT_TITLES, type Dialect } from './dialects.ts';
import { Lines } from './sheet.ts';
import { averagedBlock } from './write-blocks.ts';

/** Every form that the block's flags and choices select. A number that selects one is taken as given. */
function formsOf({ parameters }: PartDefinition): Form[] {
  let forms: Form[] = [{}];
  for (const { name, kind, choices, selects, optional, default: usual } of parameters) {
    if (!selects) continue;
    const isFixed = kind === 'list' || (!optional && usual !== 0 && kind !== 'flag');
    const options = choices ? [...choices.keys()] : isFixed ? [Number(kind !== 'list')] : [0, 1];
    forms = forms.flatMap((form) => options.map((option) => ({ ...form, [name]: option })));
  }
  return forms;
}

/** The built-in blocks alone, as a library for another simulator's own decks. */
export function exportLibrary(dialect: Dialect): string {
  const lines = new Lines();
  lines.comment(`Voltsec's blocks, for ${DIALECT_TITLES[dialect]}`);
  lines.comment('Voltsec finds RE and L from the circuit. Here they must be given: without them RE is zero, and');
  lines.comment('conduction is continuous. If an operating point fails, give the inner nodes a .NODESET.');
  for (const definition of PARTS.filter(({ block }) => block)) {
    for (const form of formsOf(definition)) lines.append(averagedBlock(definition, form, dialect).lines);
  }
  return [...lines, ''].join('\n');
}
