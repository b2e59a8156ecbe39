import { branch, flow, type Statement } from '../circuit/model.ts';
import type { PartDefinition } from '../circuit/part.ts';
import { behaviouralCurrent, behaviouralVoltage } from './behavioural-sources.ts';
import { observerForm, transferFunction } from './transfer-function.ts';

/** A deck's LAPLACE: a behavioural source whose value goes through NUM(s)/DEN(s). */
function filtered(source: PartDefinition, output: Statement): PartDefinition {
  return {
    ...source,
    type: `${source.type}-laplace`,
    title: `${source.title} through a function of s`,
    parameters: [...source.parameters, ...transferFunction.parameters],
    model: (form) => [...observerForm(form, 'VALUE'), output],
    validate: ({ lists: { DEN } }) =>
      DEN[0] === 0 ? 'has a LAPLACE whose denominator’s highest term is zero: leave that term out' : undefined,
  };
}

export const laplaceVoltage = filtered(behaviouralVoltage, branch('i', '1', '2', 'y'));
export const laplaceCurrent = filtered(behaviouralCurrent, flow('1', '2', 'y'));
