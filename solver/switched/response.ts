import type { Context } from '../analyses/context.ts';
import type { Run } from '../analyses/result.ts';
import { error, note, Refusal, type SourceLine } from '../circuit/diagnostic.ts';
import { Observer, type Selection, type SignalName } from '../compile/observer.ts';
import { formatQuantity } from '../expression/format.ts';
import type { Complex } from '../numeric/complex.ts';
import { solveDense } from '../numeric/gauss-jordan.ts';
import { Cycle, nudged } from './cycle.ts';
import { steadyExcitation, Tone } from './drives.ts';
import type { Snapshot } from './motion.ts';
import type { Orbit } from './shooting.ts';
import type { SteadyState } from './steady-state.ts';

/** The mean of a gate is the duty. */
const OUTPUTS: Selection = {
  key: 'response',
  includes: (name) => /^(v|i|gate)\(/.test(name),
  includesInner: () => true,
};
const PANELS_IN_CYCLE = 16;
/** A source is nudged by more than a state, since it acts over one period only. */
const SOURCE_NUDGE = 10;

/** One period as it was run: the samples of the outputs, each row a time, then the outputs times their weight. */
interface Trial {
  readonly states: Float64Array;
  readonly duration: number;
  readonly samples: readonly number[];
}

/** Two trials on either side of the steady state, and how far apart they are. */
type Pair = readonly [above: Trial, below: Trial, distance: number];

/**
 * The response of a steady state to a small sine, at the sine's own frequency: what a network analyser measures.
 *
 * No settling is waited for. To the input exp(jωt) the states answer with ξ·exp(jωkT) at the start of the k-th period,
 * so (exp(jωT) − monodromy)·ξ is what the input adds to them in one period, and one period holds the whole answer.
 */
export class Response {
  readonly signals: readonly SignalName[];
  private readonly orbit: Orbit;
  private readonly observer: Observer;
  private readonly step: number;
  private readonly steady: Trial;
  /** With each carried state nudged. */
  private readonly byState: Pair[];

  constructor({ orbit, period }: SteadyState, outputs: Selection = OUTPUTS) {
    const { cycle, start } = orbit;
    const { plant } = cycle.simulator;
    this.orbit = orbit;
    this.observer = Observer.of(plant.prepared.system, outputs);
    this.signals = this.observer.signals.map(({ name, unit }) => ({ name: name.replace(/^gate/, 'duty'), unit }));
    this.step = (cycle.period === undefined ? period.duration : plant.period) / PANELS_IN_CYCLE;
    this.steady = this.trial(cycle, start);
    this.byState = cycle.carried.map((state) => {
      const by = cycle.nudgeFor(start.states[state]);
      return [this.trial(cycle, nudged(start, state, by)), this.trial(cycle, nudged(start, state, -by)), 2 * by];
    });
  }

  /** By signal, from the amplitudes by input. Both are complex, with re and im in turn. */
  at(hertz: number, amplitudes: Float64Array): Float64Array {
    const omega = 2 * Math.PI * hertz;
    const { duration } = this.steady;
    const [toCosine, toSine] = this.drivenPairs(omega, amplitudes);
    const turn = { re: Math.cos(omega * duration), im: Math.sin(omega * duration) };
    const starts = this.periodicStates(turn, toCosine, toSine);
    const terms: [Pair, Complex][] = [
      [toCosine, { re: 1, im: 0 }],
      [toSine, { re: 0, im: 1 }],
      ...this.byState.map((pair, k): [Pair, Complex] => [pair, starts[k]]),
    ];

    const outputs = new Float64Array(2 * this.signals.length);
    const stretch = { re: 0, im: 0 };
    for (const [[above, below, distance], { re, im }] of terms) {
      this.addHarmonic(outputs, above, omega, { re: re / distance, im: im / distance });
      this.addHarmonic(outputs, below, omega, { re: -re / distance, im: -im / distance });
      stretch.re += (re * (above.duration - below.duration)) / distance;
      stretch.im += (im * (above.duration - below.duration)) / distance;
    }
    // Without a clock the stretches add up to a delay, stretch/(exp(jωT) − 1), which turns the steady waveform by jω.
    const half = (omega * duration) / 2;
    const gain = -(half === 0 ? 1 : half / Math.sin(half)) / duration;
    const [re, im] = [gain * Math.cos(half), -gain * Math.sin(half)];
    const turned = { re: stretch.re * re - stretch.im * im, im: stretch.re * im + stretch.im * re };
    this.addHarmonic(outputs, this.steady, omega, turned);
    return outputs;
  }

  /** Periods from the steady state, driven by the real and by the imaginary part of amplitude·exp(jωt). */
  private drivenPairs(omega: number, amplitudes: Float64Array): Pair[] {
    const { cycle, start } = this.orbit;
    const { plant, excitation } = cycle.simulator;
    const sizeAt = (input: number): number => Math.hypot(amplitudes[2 * input], amplitudes[2 * input + 1]);
    const tones = [...excitation.levels.keys()].filter(sizeAt).map((input) => new Tone(input, omega));
    const driven = new Cycle(plant, steadyExcitation(excitation.levels, tones));
    const nudges = tones.map(({ input }) => (SOURCE_NUDGE * cycle.nudgeFor(excitation.levels[input])) / sizeAt(input));
    const by = nudges.length > 0 ? Math.min(...nudges) : 1;
    const times = (re: number, im: number): Trial => {
      for (const tone of tones) {
        tone.re = amplitudes[2 * tone.input] * re - amplitudes[2 * tone.input + 1] * im;
        tone.im = amplitudes[2 * tone.input] * im + amplitudes[2 * tone.input + 1] * re;
      }
      return this.trial(driven, start);
    };
    return [
      [times(by, 0), times(-by, 0), 2 * by],
      [times(0, -by), times(0, by), 2 * by],
    ];
  }

  /** ξ, from the complex equations written as real ones of twice the size. */
  private periodicStates(turn: Complex, ...driven: Pair[]): Complex[] {
    const { carried } = this.orbit.cycle;
    const count = carried.length;
    const width = 2 * count + 1;
    const equations = new Float64Array(2 * count * width);
    const slope = ([above, below, distance]: Pair, state: number): number =>
      (above.states[state] - below.states[state]) / distance;
    carried.forEach((state, k) => {
      for (const part of [0, 1]) {
        const first = (2 * k + part) * width;
        for (const [column, pair] of this.byState.entries()) equations[first + 2 * column + part] = -slope(pair, state);
        equations[first + 2 * k + part] += turn.re;
        equations[first + 2 * k + 1 - part] = part === 0 ? -turn.im : turn.im;
        equations[first + 2 * count] = slope(driven[part], state);
      }
    });
    const solution = solveDense(equations, 2 * count);
    return carried.map((_, k) => ({ re: solution[2 * k], im: solution[2 * k + 1] }));
  }

  /** outputs += factor·∫ y·exp(−jωt) dt/T */
  private addHarmonic(outputs: Float64Array, { samples }: Trial, omega: number, factor: Complex): void {
    const count = this.signals.length;
    for (let first = 0; first < samples.length; first += count + 1) {
      const cos = Math.cos(omega * samples[first]) / this.steady.duration;
      const sin = Math.sin(omega * samples[first]) / this.steady.duration;
      const re = factor.re * cos + factor.im * sin;
      const im = factor.im * cos - factor.re * sin;
      for (let k = 0; k < count; k++) {
        outputs[2 * k] += re * samples[first + 1 + k];
        outputs[2 * k + 1] += im * samples[first + 1 + k];
      }
    }
  }

  private trial(cycle: Cycle, from: Snapshot): Trial {
    const { observer, step } = this;
    const samples: number[] = [];
    const sample = (time: number, weight: number): void => {
      observer.read();
      samples.push(time);
      for (let k = 0; k < observer.values.length; k++) samples.push(weight * observer.values[k]);
    };
    const { end, duration } = cycle.pass(from, { step, integrates: true, sample });
    return { states: end.states, duration, samples };
  }
}

type Axis = NonNullable<Run['axis']>;

/** The part of a sweep below half the switching frequency, where a sine and its alias are apart. Throws a Refusal. */
export function measurableAxis(
  context: Context,
  { orbit, period }: SteadyState,
  axis: Axis,
  source?: SourceLine,
): Axis {
  const { gear, prepared } = orbit.cycle.simulator.plant;
  const frequencies = gear.blocks.map(({ instance, tick }) =>
    tick ? prepared.parts[instance.index].numbers.FS : 1 / period.duration,
  );
  const limit = Math.min(...frequencies) / 2;
  const values = axis.values.filter((hertz) => hertz < limit * (1 - 1e-9));
  const message = `The switched response is measured only below half the switching frequency, ${formatQuantity(limit, 'Hz', 4)}`;
  if (values.length === 0) throw new Refusal(error(`${message}: lower the frequency range.`, { source }));
  if (values.length < axis.values.length) context.report(note(`${message}.`, { source }));
  return { ...axis, values };
}
