import type { Signal } from '../analyses/result.ts';
import type { Statistics } from '../circuit/switched-form.ts';
import { ALL_SIGNALS, Observer, type PartCheck } from '../compile/observer.ts';
import { NODES, WEIGHTS } from '../numeric/collocation.ts';
import { type Frame, Picture } from '../transient/picture.ts';
import type { Panel } from '../transient/stepper.ts';
import type { Orbit } from './shooting.ts';

/** The fewest points that are drawn of each switching cycle, and of a period of many. */
const POINTS = { cycle: 128, period: 20_000 };
/** Of a panel of the exact solution, at which its integrals are right to rounding. */
const DEFECT = 1e-5;
/** A mean this small beside the waveform's own size is the error of the steady state, as in a capacitor's current. */
const NOTHING = { exact: 1e-8, integrated: 1e-4 };

/** One period of a steady state. */
export interface Period {
  readonly duration: number;
  readonly time: Float64Array;
  readonly waveforms: readonly Signal[];
  readonly statistics: ReadonlyMap<string, Statistics>;
  /** The parts' checks that held at any time, and whether throughout. */
  readonly raised: readonly { readonly check: PartCheck; readonly throughout: boolean }[];
}

/** Draws a period, and integrates each signal and its square over it. */
class PeriodMeter extends Picture {
  override readonly defect = DEFECT;
  readonly sums: Float64Array;
  readonly squares: Float64Array;
  /** By check, the time for which it held. */
  readonly held: Float64Array;
  private readonly signals: Observer;

  constructor(observer: Observer, frame: Frame) {
    super(observer, frame);
    this.signals = observer;
    this.sums = new Float64Array(observer.signals.length);
    this.squares = new Float64Array(observer.signals.length);
    this.held = new Float64Array(observer.checks.length);
  }

  override panel(panel: Panel): void {
    const { signals: observer, sums, squares, held } = this;
    const { values, flags } = observer;
    super.panel(panel);
    for (let node = 0; node < 3; node++) {
      const weight = WEIGHTS[node] * panel.length;
      panel.exposeAt(NODES[node]);
      observer.read();
      for (let k = 0; k < values.length; k++) {
        sums[k] += weight * values[k];
        squares[k] += weight * values[k] * values[k];
      }
      for (let k = 0; k < flags.length; k++) if (flags[k] > 0.5) held[k] += weight;
    }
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
  const { from, period: clocked } = cycle.setting.rhythm;
  const expected = clocked === undefined ? cycle.pass(start).duration : clocked * cycle.cycles;
  const cycleLength = clocked === undefined ? expected / cycle.cycles : period;
  const spacing = Math.max(cycleLength / POINTS.cycle, expected / POINTS.period);
  const meter = new PeriodMeter(observer, { start: from, stop: from + expected, spacing, period: cycleLength });
  const { duration } = cycle.pass(start, meter);
  const precision = simulator.isExact ? 'exact' : 'integrated';

  const { axis, signals: waveforms } = meter.recorder.finish();
  const time = axis.map((at) => at - from);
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
    meter.held[k] > 0 ? { check, throughout: meter.held[k] > (1 - 1e-6) * duration } : [],
  );
  return { duration, time, waveforms, statistics, raised };
}
