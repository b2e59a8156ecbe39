import { Refusal } from '../../solver/circuit/diagnostic.ts';
import type { ServiceFailure } from './api.ts';

/** What every call of the service rejects with, on either side of a process boundary. */
export class ServiceError extends Error implements ServiceFailure {
  readonly code: ServiceFailure['code'];

  constructor(code: ServiceFailure['code'], message: string) {
    super(message);
    this.code = code;
  }
}

export const messageOf = (thrown: unknown): string => (thrown instanceof Error ? thrown.message : String(thrown));

/** An exception as a plain value that can cross to another process. It carries no stack. */
export function failureOf(thrown: unknown): ServiceFailure {
  if (thrown instanceof ServiceError) return { code: thrown.code, message: thrown.message };
  if (thrown instanceof Refusal) return { code: 'invalid', message: thrown.message };
  return { code: 'internal', message: `Voltsec met a fault of its own: ${messageOf(thrown)}` };
}

/** Undefined if the attempt throws, for what the program can do without. */
export function ifPossible<Value>(attempt: () => Value): Value | undefined {
  try {
    return attempt();
  } catch {
    return undefined;
  }
}
