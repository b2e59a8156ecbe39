import { ServiceError } from '../service/failure.ts';

const MEGABYTE = 2 ** 20;

export const LIMITS = {
  /** Of a deck, a library, or a design with all that it includes. */
  fileBytes: 16 * MEGABYTE,
  /** Of one message from a browser, and so of a project that is uploaded or downloaded. */
  messageBytes: 512 * MEGABYTE,
  /** Of a design as JSON; a sheet of 500 parts has some 12,000 values. */
  nesting: 32,
  values: 500_000,
  variants: 1000,
};

export function checkFileSize(name: string, bytes: number): void {
  if (bytes <= LIMITS.fileBytes) return;
  const sizes = `${Math.ceil(bytes / MEGABYTE)} MB, and the limit is ${LIMITS.fileBytes / MEGABYTE} MB`;
  throw new ServiceError('invalid', `${name} is too large: it has ${sizes}.`);
}

/** Refuses what would exhaust the stack or the memory of the code that walks it next. */
export function checkExtent(name: string, root: unknown): void {
  let count = 0;
  const visit = (value: unknown, depth: number): void => {
    if (++count > LIMITS.values) {
      throw new ServiceError('invalid', `${name} is too large: the limit is ${LIMITS.values} values.`);
    }
    if (typeof value !== 'object' || value === null) return;
    if (depth >= LIMITS.nesting) {
      throw new ServiceError('invalid', `${name} is nested too deeply: the limit is ${LIMITS.nesting} levels.`);
    }
    for (const child of Array.isArray(value) ? value : Object.values(value)) visit(child, depth + 1);
  };
  visit(root, 0);
}
