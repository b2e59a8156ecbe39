import type { Circuit } from './circuit.ts';

export const hasSwitchBlock = ({ parts }: Circuit): boolean =>
  parts.some(({ definition }) => definition.group === 'switch');

/** An `S` or a `W`, which has no averaged form. */
export const hasPlainSwitch = ({ parts }: Circuit): boolean =>
  parts.some(({ definition }) => definition.type === 'controlled-switch');

export const hasSwitch = (circuit: Circuit): boolean => hasSwitchBlock(circuit) || hasPlainSwitch(circuit);
