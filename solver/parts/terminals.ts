import type { PinDefinition } from '../circuit/part.ts';

export const TWO_PINS: readonly PinDefinition[] = [
  { name: '1', help: 'The current is counted into this pin' },
  { name: '2', help: 'The other end' },
];

export const SOURCE_PINS: readonly PinDefinition[] = [
  { name: '1', help: 'Positive; the current is counted into this pin' },
  { name: '2', help: 'Negative' },
];

export const OUTPUT_PIN: PinDefinition = { name: 'out', help: 'Output, a voltage against ground' };

export const sensingPin = (name: string, help: string): PinDefinition => ({ name, help, senses: true });
