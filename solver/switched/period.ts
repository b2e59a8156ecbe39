import { Recorder } from '../analyses/recorder.ts';
import type { Signal } from '../analyses/result.ts';
import type { Statistics } from '../circuit/switched-form.ts';
import { ALL_SIGNALS, Observer, type PartCheck } from '../compile/observer.ts';
import type { Tracer } from './motion.ts';
import type { Orbit } from './shooting.ts';

/** The fewest points in each switching cycle. The exact solution has four in each panel of its integrals. */
const POINTS = 128;
const PANELS = { exact: POINTS / 4, integrated: POINTS };
/** A mean this small beside the waveform's own size is the error of the steady state, as in a capacitor's current. */
const NOTHING = { exact: 1e-8, integrated: 1e-6 };

/** One period of a steady state. */
export interface Period {
  readonly duration: number;
  readonly time: Float64Array;
  readonly waveforms: readonly Signal[];
  readonly statistics: ReadonlyMap<string, Statistics>;
  /** The parts' checks that held at any time, and whether throughout. */
  readonly raised: readonly { readonly check: PartCheck; readonly throughout: boolean }[];
}

class PeriodMeter implements Tracer {
  readonly step: number;
  readonly integrates = true;
  readonly recorder: Recorder;
  readonly sums: Float64Array;
  readonly squares: Float64Array;
  /** The points that were drawn, and by check those at which it held. */
  points = 0;
  readonly held: Float64Array;
  private readonly observer: Observer;

  constructor(observer: Observer, step: number, expectedPoints: number) {
    this.observer = observer;
    this.step = step;
    this.recorder = new Recorder(observer.signals, expectedPoints);
    this.sums = new Float64Array(observer.signals.length);
    this.squares = new Float64Array(observer.signals.length);
    this.held = new Float64Array(observer.checks.length);
  }

  sample(time: number, weight: number, isDrawn: boolean): void {
    const { observer, sums, squares, held } = this;
    const { values, flags } = observer;
    observer.read();
    for (let k = 0; k < values.length; k++) {
      sums[k] += weight * values[k];
      squares[k] += weight * values[k] * values[k];
    }
    if (!isDrawn) return;
    this.recorder.add(time, values);
    this.points++;
    for (let k = 0; k < flags.length; k++) if (flags[k] > 0.5) held[k]++;
  }
}

/** The value at the point `at`, or where a smooth turn lies between points, the top of the parabola through three. */
function summit(time: Float64Array, values: Float64Array, at: number): number {
  const [before, after] = [time[at] - time[at - 1], time[at + 1] - time[at]];
  if (!(before > after / 4 && after > before / 4)) return values[at];
  const [rise, fall] = [(values[at] - values[at - 1]) / before, (values[at + 1] - values[at]) / after];
  const curvature = (fall - rise) / (before + after);
  const slope = rise + curvature * before;
  return rise * fall < 0 ? values[at] - (slope * slope) / (4 * curvature) : values[at];
}

/** Both sides of each jump count. */
export function extremesOf(time: Float64Array, values: Float64Array): { least: number; most: number } {
  let [lowest, highest] = [0, 0];
  for (let k = 1; k < values.length; k++) {
    if (values[k] < values[lowest]) lowest = k;
    else if (values[k] > values[highest]) highest = k;
  }
  return { least: summit(time, values, lowest), most: summit(time, values, highest) };
}

/** Runs one period, and measures every signal. */
export function measurePeriod({ cycle, start }: Orbit): Period {
  const { simulator } = cycle;
  const { prepared, period } = simulator.plant;
  const observer = Observer.of(prepared.system, ALL_SIGNALS);
  const cycleLength = cycle.period === undefined ? cycle.pass(start).duration : period;
  const precision = simulator.isExact ? 'exact' : 'integrated';
  const meter = new PeriodMeter(observer, cycleLength / PANELS[precision], POINTS + 4);
  const { duration } = cycle.pass(start, meter);

  const { axis: time, signals: waveforms } = meter.recorder.finish();
  const places = new Map(observer.signals.map(({ name }, k) => [name, k]));
  const statistics = new Map<string, Statistics>();
  for (const { name, values } of waveforms) {
    const place = places.get(name) as number;
    const { least, most } = extremesOf(time, values);
    const mean = meter.sums[place] / duration;
    const rms = Math.sqrt(Math.max(meter.squares[place] / duration, 0));
    const isNothing = Math.abs(mean) < NOTHING[precision] * rms;
    statistics.set(name, { mean: least === most ? most + 0 : isNothing ? 0 : mean, rms, least, most });
  }
  const raised = observer.checks.flatMap((check, k) =>
    meter.held[k] > 0 ? { check, throughout: meter.held[k] === meter.points } : [],
  );
  return { duration, time, waveforms, statistics, raised };
}
