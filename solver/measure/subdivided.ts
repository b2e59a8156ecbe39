import type { Run, Signal } from '../analyses/result.ts';
import { Arcs } from './arcs.ts';
import { countBelow } from './curve.ts';

/** Each step is cut into as many pieces as give about so many points, within these bounds. */
const POINTS = 2 ** 18;
const [FEWEST_PIECES, MOST_PIECES] = [2, 32];

/** A smooth run with more points along its curves from `from` to `to`. A signal is worked out when it is first read. */
export function subdivided(run: Run, axis: NonNullable<Run['axis']>, from = -Infinity, to = Infinity): Run {
  const x = axis.values;
  const [first, last] = [Math.max(countBelow(x, from), 1), Math.min(countBelow(x, to, true), x.length - 1)];
  if (last < first) return run;
  const pieces = Math.min(Math.max(Math.floor(POINTS / (last - first + 1)), FEWEST_PIECES), MOST_PIECES);
  // A jump is not cut, nor a step so short that rounding would move the new points.
  const isCut = (k: number): boolean => x[k] - x[k - 1] > 1e-11 * Math.abs(x[k]);
  let length = x.length;
  for (let k = first; k <= last; k++) if (isCut(k)) length += pieces - 1;

  function along(y: Float64Array, smooth: boolean): Float64Array {
    const arcs = new Arcs({ x, y, smooth });
    const values = new Float64Array(length);
    values.set(y.subarray(0, first));
    let count = first;
    for (let k = first; k <= last; k++) {
      arcs.select(k);
      if (isCut(k)) for (let piece = 1; piece < pieces; piece++) values[count++] = arcs.heightAt(piece / pieces);
      values[count++] = y[k];
    }
    values.set(y.subarray(last + 1), count);
    return values;
  }

  function lazily(signal: Signal): Signal {
    let values: Float64Array | undefined;
    return {
      ...signal,
      get values() {
        values ??= signal.values.length === x.length ? along(signal.values, true) : signal.values;
        return values;
      },
    };
  }
  return { ...run, axis: { ...axis, values: along(x, false) }, signals: run.signals.map(lazily) };
}
