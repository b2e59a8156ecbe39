import { type Mark, marksOf } from '../../solver/compare/differences.ts';
import type { Design } from '../../solver/schematic/design.ts';

import type { SchematicTheme } from '../symbols/inks.ts';
import { schematicSvg } from '../symbols/schematic-svg.ts';

export interface MarkedSchematic {
  /** Absent for a deck. */
  readonly svg?: string;
  /** The names of the parts with each mark. */
  readonly legend: readonly { readonly mark: Mark; readonly names: readonly string[] }[];
}

const MARKS: readonly Mark[] = ['added', 'removed', 'changed', 'rewired'];

/** Each drawing with its differences from the first marked. What any of them removed is marked on the first. */
export function markedSchematics(variants: readonly { design: Design }[], theme: SchematicTheme): MarkedSchematic[] {
  const designs = variants.map(({ design }) => design);
  const [baseline] = designs;
  const marks = designs.map((design) => (design === baseline ? [] : [...marksOf(baseline, design)]));
  return designs.map((design, column) => {
    const legend = MARKS.map((mark) => {
      const ids = new Set(marks[column].filter(([, own]) => own === mark).map(([id]) => id));
      const { parts } = mark === 'removed' ? baseline : design;
      return { mark, names: parts.filter(({ id }) => ids.has(id)).map(({ name }) => name) };
    });
    const drawn = (column === 0 ? marks.flat() : marks[column]).filter(
      ([, mark]) => (mark === 'removed') === (column === 0),
    );
    const options = { marks: Object.fromEntries(drawn), theme, withoutNotes: true };
    return {
      svg: design.deck ? undefined : schematicSvg(design, options),
      legend: legend.filter(({ names }) => names.length > 0),
    };
  });
}
