import type { Prepared } from '../compile/prepare.ts';
import type { Excitation } from './drives.ts';
import type { Change, Switchgear } from './switchgear.ts';

/** A switched circuit at one set of values, with the sizes by which its motion is judged. */
export interface Plant {
  /** With twins in place of its blocks. */
  readonly prepared: Prepared;
  readonly gear: Switchgear;
  /** The charge or flux that each state has for one volt or ampere. */
  readonly scales: Float64Array;
  /** The shortest switching period, or a guess at it. */
  readonly period: number;
}

/** All that the circuit remembers. */
export interface Snapshot {
  /** In volts and amperes. */
  readonly states: Float64Array;
  readonly flags: Int8Array;
}

/** Looks at the system along the way. Both sides of each jump are samples, at one time. */
export interface Tracer {
  /** The longest time between the points that are drawn, or the longest panel of an integral. */
  readonly step: number;
  /** It wants weights: the sum of weight·f over the samples is the integral of f. */
  readonly integrates: boolean;
  /** The system stands at `time`. A sample that is not drawn serves integrals only, and may be out of order. */
  sample(time: number, weight: number, isDrawn: boolean): void;
}

/** Where a simulation stands. A Motion moves its time on. */
export interface Course {
  readonly excitation: Excitation;
  time: number;
  /** Times closer than this are one instant. */
  slack: number;
  tracer: Tracer | undefined;
}

/** A way of following the circuit from one event to the next. */
export interface Motion {
  /** The states in volts and amperes, and after them whatever else the Motion needs. */
  readonly z: Float64Array;
  /** The last `examine` found that a state must jump, which takes an impulse. */
  readonly jumps: boolean;
  restore(snapshot: Snapshot): void;
  snapshot(): Snapshot;
  apply(change: Change): void;
  /** The first change that is due now with the present flags. `unsuited` if this Motion cannot follow the circuit. */
  examine(): Change | 'unsuited' | undefined;
  /** After an `examine`: lets the states make their jump. */
  acceptJump(): void;
  /** After an `examine` that found nothing due: goes on to `stop`, or to the first change, which it returns. */
  travel(stop: number): Change | undefined;
  /** Puts the system at the present solution. */
  expose(): void;
}

/** A change of a state in no time counts as a jump above this many volts or amperes, or this share of it. */
export const LEAST_JUMP = 1e-6;
