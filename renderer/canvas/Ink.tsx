import { symbolShapes, symbolWords, type Words } from '../symbols/figure.ts';
import { isInPlace, matrixOf, type Placement } from '../symbols/geometry.ts';
import type { PartSymbol } from '../symbols/symbol.ts';
import { BASELINE } from '../symbols/text.ts';

export function InkedWords({ words, className = '' }: { words: Words; className?: string }) {
  const { text, x, y, ink, size, anchor, bold, upwards } = words;
  return (
    <text
      className={`ink-${ink} ${className}`}
      x={x}
      y={y + BASELINE * size}
      fontSize={size}
      fontWeight={bold ? 600 : undefined}
      textAnchor={anchor}
      transform={upwards ? `rotate(-90 ${x} ${y})` : undefined}
    >
      {text}
    </text>
  );
}

export function InkedSymbol({ symbol, placement }: { symbol: PartSymbol; placement: Placement }) {
  return (
    <>
      <g transform={isInPlace(placement) ? undefined : `matrix(${matrixOf(placement)})`}>
        {symbolShapes(symbol, placement).map(({ path, ink, style }) => (
          <path key={style} d={path} className={`ink-${ink} ${style}`} />
        ))}
      </g>
      {symbolWords(symbol, placement).map((words) => (
        <InkedWords key={`${words.x} ${words.y}`} words={words} />
      ))}
    </>
  );
}
