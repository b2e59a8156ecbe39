import { colourOf } from '../figures/drawing/palette.ts';
import { dashesOf } from '../figures/drawing/traces.ts';
import { styleOf } from '../report/overlay.ts';

/** A variant's name after a sample of its line, which is the same in every plot. */
export function VariantName({ name, colour }: { readonly name: string; readonly colour: number }) {
  return (
    <span className="variant-name">
      <svg width="14" height="8" aria-hidden="true">
        <path
          d="M0,4h14"
          stroke={colourOf(colour)}
          strokeWidth="3"
          strokeDasharray={dashesOf(styleOf(colour)).join(' ')}
        />
      </svg>
      <span className="truncate">{name}</span>
    </span>
  );
}
