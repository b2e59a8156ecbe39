import type { Circuit, CircuitPart } from '../../../solver/circuit/circuit.ts';
import { memoised } from '../../../solver/circuit/memoised.ts';
import type { Model } from '../../../solver/circuit/model.ts';
import type { PartDefinition } from '../../../solver/circuit/part.ts';

/** A signal's name in parts: `duty(x1)` is the quantity `duty` of the subject `x1`. */
export function splitName(name: string): { quantity: string; subject?: string } {
  const [, quantity = name, subject] = /^([^(]+)\((.*)\)$/.exec(name) ?? [];
  return { quantity, subject };
}

const GENERAL: ReadonlyMap<string, string> = new Map(
  Object.entries({
    v: 'Voltage',
    i: 'Current into pin 1',
    p: 'Power absorbed',
    pin: 'Input power',
    pout: 'Output power',
    ploss: 'Losses',
    efficiency: 'Efficiency',
    gate: 'Gate drive',
    i_t: 'Transistor current',
    i_d: 'Diode current',
    v_t: 'Transistor voltage',
    v_d: 'Diode reverse voltage',
    icom: 'Commutated current',
    t: 'Loop gain',
    zout: 'Closed-loop output impedance',
    zin: 'Closed-loop input impedance',
    line: 'Closed-loop line-to-output gain',
  }),
);

/** A model's words for its readouts, by name. Those of a loss say only where it arises, so they are called one. */
export function readoutLabels(model: Model): ReadonlyMap<string, string> {
  const readouts = model.filter((line) => line.kind === 'readout');
  const asLoss = (help: string): string => `Loss: ${help.replace(/^./, (first) => first.toLowerCase())}`;
  return new Map(readouts.map(({ name, help, lossIn }) => [name.toLowerCase(), lossIn ? asLoss(help) : help]));
}

/** The readouts of a part's plainest form, and of the form with every option on. */
const readoutsOf = memoised((definition: PartDefinition) => {
  const selecting = definition.parameters.filter(({ selects, kind }) => selects && kind !== 'list');
  const statements = [1, 0].flatMap((value) =>
    definition.model(Object.fromEntries(selecting.map(({ name }) => [name, value]))),
  );
  return readoutLabels(statements);
});

export const partsByName = (circuit: Circuit | undefined): ReadonlyMap<string, CircuitPart> =>
  new Map(circuit?.parts.map((part) => [part.name.toLowerCase(), part]));

/** What a signal is, in words; empty if that is not known. */
export function describeSignal(name: string, parts: ReadonlyMap<string, CircuitPart>): string {
  const { quantity, subject = '' } = splitName(name);
  const part = parts.get(subject);
  return GENERAL.get(quantity) ?? (part && readoutsOf(part.definition).get(quantity)) ?? '';
}
