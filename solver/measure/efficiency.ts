import type { Run, Signal } from '../analyses/result.ts';
import { listed } from '../circuit/diagnostic.ts';
import type { Curve } from './curve.ts';
import { type StatisticRequest, statisticOf } from './statistics.ts';

type Window = Pick<StatisticRequest, 'from' | 'to'>;

/** In %: the energy that the loads take in a window, over all that is taken or lost. Undefined outside the run. */
export function energyRatio(time: Omit<Curve, 'y'>, ratio: NonNullable<Signal['ratio']>, { from, to }: Window) {
  const [part, whole] = [ratio.part, ratio.whole].map((y) =>
    statisticOf({ ...time, y }, { statistic: 'mean', from, to }),
  );
  if (typeof part !== 'number' || typeof whole !== 'number') return undefined;
  return whole > 0 ? (100 * part) / whole : 0;
}

/** The run with its efficiency level at that of the window, so that the mean of any expression has that value for it. */
export function withEnergyRatios(run: Run, window: Window & { readonly expression: string }): Run {
  const signals = run.signals.map((signal) => {
    if (!run.axis || !signal.ratio || !window.expression.toLowerCase().includes(signal.name)) return signal;
    const percent = energyRatio({ x: run.axis.values, smooth: run.axis.smooth }, signal.ratio, window);
    return percent === undefined ? signal : { ...signal, values: new Float64Array(signal.values.length).fill(percent) };
  });
  return { ...run, signals };
}

export const describeRoles = ({ sources, loads, doubt }: NonNullable<Signal['roles']>): string =>
  `Power is taken from ${listed(sources) || 'no source'} to ${listed(loads) || 'no load'}.${doubt ? ` ${doubt}` : ''}`;
