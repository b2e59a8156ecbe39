import type { PartDefinition, PartValues } from '../../circuit/part.ts';

// A twin is a part's cycle-by-cycle form. Its model takes the positions of its switches as inputs, called flags here,
// and its rules say when they change. Every flag is 0 at first.

export type Flags = Readonly<Record<string, number>>;

/** Of the rules that could fire at one instant, the first in the list does. */
export interface Rule {
  /** It applies only while the flags have these values. */
  readonly during: Flags;
  /** It fires when this value of the model is above zero; without one, at once. It has no limit( ) or the like. */
  readonly when?: string;
  readonly to: Flags;
  /** Sets a state of the model to what one of its values is at that instant. */
  readonly loads?: readonly [state: string, value: string];
  /** It starts a cycle of a part that has no clock. */
  readonly startsCycle?: boolean;
}

/** A waveform over one period of the steady state. */
export interface Statistics {
  readonly mean: number;
  readonly rms: number;
  readonly least: number;
  readonly most: number;
}

/** What one part did in a period of the steady state. */
export interface Measured {
  readonly numbers: PartValues['numbers'];
  /** Of its clock, or of its own cycles: 0 if it has none. */
  readonly frequency: number;
  of(readout: string): Statistics;
}

export type Measure = readonly [name: string, unit: string, value: number];

export interface Twin {
  /** With the pins and parameters of the averaged part. */
  readonly definition: PartDefinition;
  /** What its clock sets, FS times a second from time zero. */
  readonly tick?: Flags;
  /** States that count time in periods. A tick puts them to zero. */
  readonly timers?: readonly string[];
  /** The flags with which it starts, as if a cycle had just ended. */
  readonly start?: Flags;
  rules(numbers: PartValues['numbers']): readonly Rule[];
  /** The readouts of the averaged part that are no plain means. */
  measure(measured: Measured): readonly Measure[];
}

/** The averaged part with another model. What RE and L stand for is in the switched circuit itself. */
export function withModel(averaged: PartDefinition, model: PartDefinition['model']): PartDefinition {
  return { ...averaged, commutation: undefined, model };
}
