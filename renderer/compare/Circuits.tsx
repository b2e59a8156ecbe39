import { useMemo } from 'react';
import type { Contender } from '../../solver/compare/assessment.ts';
import { markedSchematics } from '../report/schematics.ts';
import { VariantName } from './VariantName.tsx';

/** Each variant's schematic with its differences from the baseline marked, or its deck. */
export function Circuits({ contenders }: { readonly contenders: readonly Contender[] }) {
  const marked = useMemo(
    () =>
      markedSchematics(
        contenders.map(({ design }) => design),
        'app',
      ),
    [contenders],
  );
  return (
    <div className="circuits">
      {contenders.map((contender, column) => {
        const { svg, legend } = marked[column];
        const { deck, settings } = contender.design;
        return (
          <figure key={contender.name} aria-label={contender.name}>
            <figcaption>
              <VariantName {...contender} />
              {column === 0 && <span className="badge">baseline</span>}
              {legend.map(({ mark, names }) => (
                <span key={mark} className={`badge mark-${mark}`}>
                  {mark}: {names.join(', ')}
                </span>
              ))}
              {Object.entries(settings).map(([target, value]) => (
                <span key={target} className="badge mark-changed">
                  {target} = {value}
                </span>
              ))}
            </figcaption>
            {svg === undefined ? (
              <pre>{deck?.text}</pre>
            ) : (
              // schematicSvg escapes all of the user's text
              <div dangerouslySetInnerHTML={{ __html: svg }} />
            )}
          </figure>
        );
      })}
    </div>
  );
}
