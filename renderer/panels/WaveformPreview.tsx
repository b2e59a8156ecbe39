import type { Circuit, CircuitPart } from '../../solver/circuit/circuit.ts';
import type { PartValues, Waveform } from '../../solver/circuit/part.ts';
import { itemsOf } from '../../solver/expression/expr.ts';
import { ifValid } from '../../solver/expression/expression-error.ts';
import { formatQuantity } from '../../solver/expression/format.ts';
import { valueIn } from '../ui/read-value.ts';

const [WIDTH, HEIGHT, MARGIN] = [280, 56, 4];
const CORNERS_SHOWN = 9;
/** An edge left at zero is drawn vertical. */
const EDGE = 1e-12;

/** Throws ExpressionError. */
function waveformOf({ definition, values }: CircuitPart, circuit: Circuit): Waveform | undefined {
  const numbers: Record<string, number> = {};
  const lists: Record<string, PartValues['lists'][string]> = {};

  for (const { name, kind, default: usual = Number.NaN } of definition.parameters) {
    const expr = values[name];
    if (kind === 'list') lists[name] = expr ? itemsOf(expr).map((item) => valueIn(item, circuit.parameters)) : [];
    else numbers[name] = expr ? valueIn(expr, circuit.parameters) : usual;
  }

  return definition.validate?.({ numbers, lists }) ? undefined : definition.waveform?.({ numbers, lists }, EDGE);
}

/** The first corners, and three periods of whatever curves. Empty for a steady value. */
function timesToShow(wave: Waveform, most: number): number[] {
  const corners: number[] = [];
  for (let time = wave.nextCorner(0); time < Infinity && corners.length < most; time = wave.nextCorner(time))
    corners.push(time);
  const last = corners.at(-1) ?? 0;
  const span = wave.sine?.omega
    ? last + (6 * Math.PI) / wave.sine.omega
    : last > 100 * EDGE
      ? last * 1.2
      : last && 1e-3;
  if (span === 0) return [];
  return [...corners, ...Array.from({ length: WIDTH + 1 }, (_, k) => (span * k) / WIDTH)].sort((a, b) => a - b);
}

export function WaveformPreview({ part, circuit }: { part: CircuitPart; circuit: Circuit }) {
  const wave = ifValid(() => waveformOf(part, circuit));
  const times = wave ? timesToShow(wave, part.values.POINTS ? 1000 : CORNERS_SHOWN) : [];
  const values = times.map((time) => wave?.at(time) ?? 0);
  if (times.length === 0 || !values.every(Number.isFinite)) return null;
  const [low, high, span] = [Math.min(...values), Math.max(...values), times[times.length - 1]];
  const height = (value: number): number =>
    HEIGHT - MARGIN - ((value - low) / (high - low || 1)) * (HEIGHT - 2 * MARGIN);
  const unit = part.definition.parameters[0].unit;
  return (
    <figure className="waveform">
      <svg
        viewBox={`0 0 ${WIDTH} ${HEIGHT}`}
        preserveAspectRatio="none"
        role="img"
        aria-label={`Waveform of ${part.name}`}
      >
        <polyline points={times.map((time, k) => `${(time / span) * WIDTH},${height(values[k])}`).join(' ')} />
      </svg>
      <figcaption className="field-help">
        {formatQuantity(low, unit, 3)} to {formatQuantity(high, unit, 3)}, over the first {formatQuantity(span, 's', 2)}
      </figcaption>
    </figure>
  );
}
