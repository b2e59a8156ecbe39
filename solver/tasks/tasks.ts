import type { z } from 'zod';
import { studyPoints } from '../studies/points.ts';
import { analyse } from './analyse.ts';
import { compensator } from './design-compensator.ts';
import { netlist } from './export-design.ts';

/** Everything that can run in the background, through the service's `compute` and `computeEach`. */
export const tasks = {
  analyse,
  studyPoints,
  netlist,
  compensator,
};

export type TaskName = keyof typeof tasks;
export type TaskInput<Name extends TaskName> = z.input<(typeof tasks)[Name]['input']>;
export type TaskOutput<Name extends TaskName> = ReturnType<(typeof tasks)[Name]['run']>;
