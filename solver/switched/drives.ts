import type { Source, Sources } from '../analyses/sources.ts';
import type { Prepared } from '../compile/prepare.ts';
import { WAVES } from '../parts/waveforms.ts';

/** The `input` of the drive that is time itself. */
export const TIME_INPUT = -1;

/**
 * Something that changes with time and adds to one input. From one corner to the next it is itself the solution of
 * dw/dt = matrix·w, so that a linear circuit and its drives are one linear system.
 */
export interface Drive {
  readonly input: number;
  readonly matrix: readonly (readonly number[])[];
  /** Its value is weights·w. */
  readonly weights: readonly number[];
  at(time: number): number;
  /** w at `time`, for the stretch that ends at `corner`. */
  stateAt(time: number, corner: number): readonly number[];
}

/** What the sources do in one simulation. */
export interface Excitation {
  /** The constant part of each input. */
  readonly levels: Float64Array;
  readonly drives: readonly Drive[];
  /** The longest step that still follows the drives. */
  readonly maxStep: number;
  nextCorner(time: number): number;
}

/** Straight between its corners. w is its value, and its change in the time `unit`. */
function straight(input: number, at: (time: number) => number, unit: number): Drive {
  return {
    input,
    matrix: [
      [0, 1 / unit],
      [0, 0],
    ],
    weights: [1, 0],
    at,
    stateAt(time, corner) {
      // From two points within the stretch, since it may jump at either end.
      const quarter = corner < Infinity ? (corner - time) / 4 : unit;
      const [early, late] = [at(time + quarter), at(time + 3 * quarter)];
      return [early - (late - early) / 2, ((late - early) * unit) / (2 * quarter)];
    },
  };
}

/** w is the offset, and the sine and cosine about it. */
function sine({ input, waveform }: Source, numbers: Readonly<Record<string, number>>): Drive {
  const { OFFSET, AMPLITUDE, FREQ, DELAY, DAMPING, PHASE } = numbers;
  const omega = 2 * Math.PI * FREQ;
  return {
    input,
    matrix: [
      [0, 0, 0],
      [0, -DAMPING, omega],
      [0, -omega, -DAMPING],
    ],
    weights: [1, 1, 0],
    at: waveform.at,
    stateAt(time, corner) {
      if (corner <= DELAY) return [waveform.at(0), 0, 0];
      const amplitude = AMPLITUDE * Math.exp(-DAMPING * (time - DELAY));
      const angle = omega * (time - DELAY) + (PHASE * Math.PI) / 180;
      return [OFFSET, amplitude * Math.sin(angle), amplitude * Math.cos(angle)];
    },
  };
}

/** The real part of phasor·exp(jωt). The phasor may be changed between runs. */
export class Tone implements Drive {
  readonly input: number;
  readonly matrix: readonly (readonly number[])[];
  readonly weights = [1, 0];
  re = 0;
  im = 0;
  private readonly omega: number;

  constructor(input: number, omega: number) {
    this.input = input;
    this.omega = omega;
    this.matrix = [
      [0, -omega],
      [omega, 0],
    ];
  }

  at(time: number): number {
    return this.re * Math.cos(this.omega * time) - this.im * Math.sin(this.omega * time);
  }

  stateAt(time: number): number[] {
    return [this.at(time), this.re * Math.sin(this.omega * time) + this.im * Math.cos(this.omega * time)];
  }
}

/** Sources at fixed levels, with time standing at zero as it does for an operating point. */
export function steadyExcitation(levels: Float64Array, tones: readonly Tone[] = []): Excitation {
  return { levels, drives: tones, maxStep: Infinity, nextCorner: () => Infinity };
}

/** The sources' own waveforms. `unit` is about a switching period. */
export function movingExcitation({ system, parts }: Prepared, sources: Sources, unit: number): Excitation {
  const levels = sources.levels('start');
  const drives = sources.moving.map((source) => {
    const { numbers } = parts[source.part];
    levels[source.input] = 0;
    return WAVES[numbers.WAVE] === 'sine' ? sine(source, numbers) : straight(source.input, source.waveform.at, unit);
  });
  if (system.layout.instances.some(({ template }) => template.usesTime)) {
    drives.push({ ...straight(TIME_INPUT, (time) => time, unit), stateAt: (time) => [time, unit] });
  }
  return { levels, drives, maxStep: sources.maxStep, nextCorner: (time) => sources.nextCorner(time) };
}
