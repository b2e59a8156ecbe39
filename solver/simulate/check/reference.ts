import type { Context, RunBody } from '../../analyses/context.ts';
import type { Statistics } from '../../circuit/switched-form.ts';
import { steadyStateOf } from '../../periodic/run-steady-state.ts';
import { blockReadouts, emitSteadyState, type SteadyState } from '../../periodic/steady-state.ts';

/**
 * In periods: the time that a real transistor takes for an edge, 25 ns at 200 kHz. The twin's edges take none, so a
 * nanohenry in their way makes a spike that no board has.
 */
export const EDGE = 1 / 200;

/** The switched steady state that an averaged result is held against. */
export interface Reference {
  readonly steady: SteadyState;
  /** Its `op` run. */
  readonly point: RunBody;
  /** The blocks' readouts, with each spike spread over the time of an edge. */
  readonly blunted: ReadonlyMap<string, number>;
}

/** The extremes of a periodic waveform's running mean over `width`. */
function bluntedExtremes(time: Float64Array, values: Float64Array, width: number): Pick<Statistics, 'least' | 'most'> {
  const last = time.length - 1;
  const areas = new Float64Array(time.length);
  for (let k = 1; k <= last; k++) areas[k] = areas[k - 1] + ((values[k - 1] + values[k]) / 2) * (time[k] - time[k - 1]);
  let [least, most, ahead, turns] = [Infinity, -Infinity, 0, 0];
  for (let k = 0; k < last; k++) {
    while (ahead === last || time[ahead + 1] + turns * time[last] <= time[k] + width) {
      if (ahead === last) [ahead, turns] = [0, turns + 1];
      else ahead++;
    }
    const rest = time[k] + width - turns * time[last] - time[ahead];
    const slope = (values[ahead + 1] - values[ahead]) / (time[ahead + 1] - time[ahead]);
    const area = turns * areas[last] + areas[ahead] + rest * (values[ahead] + (slope * rest) / 2) - areas[k];
    [least, most] = [Math.min(least, area / width), Math.max(most, area / width)];
  }
  return { least, most };
}

function bluntedReadouts({ orbit, period }: SteadyState): Map<string, number> {
  const { time, waveforms, duration } = period;
  const width = EDGE * Math.min(orbit.cycle.plant.period, duration);
  const blocks = orbit.cycle.plant.prepared.circuit.parts.filter(({ definition }) => definition.switched);
  const endings = blocks.map(({ name }) => `(${name.toLowerCase()})`);
  const statistics = new Map(period.statistics);
  for (const { name, values } of waveforms) {
    const sharp = endings.some((ending) => name.endsWith(ending)) && statistics.get(name);
    if (sharp && sharp.least < sharp.most) statistics.set(name, { ...sharp, ...bluntedExtremes(time, values, width) });
  }
  return new Map(blockReadouts(orbit, { ...period, statistics }).map(({ name, values }) => [name, values[0]]));
}

/** Throws a Refusal, or `OverBudget`. */
export function referenceFor(context: Context): Reference {
  const steady = steadyStateOf(context, 'response');
  const emitted: RunBody[] = [];
  emitSteadyState({ ...context, emit: (run) => emitted.push(run) }, steady);
  return { steady, point: emitted[0], blunted: bluntedReadouts(steady) };
}
