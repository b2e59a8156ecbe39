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

function checkCounts(name: string, values: number, depth: number): void {
  if (values > LIMITS.values) {
    throw new ServiceError('invalid', `${name} is too large: the limit is ${LIMITS.values} values.`);
  }
  if (depth > LIMITS.nesting) {
    throw new ServiceError('invalid', `${name} is nested too deeply: the limit is ${LIMITS.nesting} levels.`);
  }
}

/** Refuses what would exhaust the stack or the memory of the code that walks it next. */
export function checkExtent(name: string, root: unknown): void {
  let values = 0;
  const visit = (value: unknown, depth: number): void => {
    checkCounts(name, ++values, depth);
    if (typeof value !== 'object' || value === null) return;
    for (const child of Array.isArray(value) ? value : Object.values(value)) visit(child, depth + 1);
  };
  visit(root, 0);
}

/** The same for a JSON text, whose mere parsing can take fifty times its size. */
export function checkTextExtent(name: string, text: string): void {
  // Each comma starts a value, and so does each bracket that is not closed at once.
  let [values, depth, isInString] = [0, 0, false];
  for (let at = 0; at < text.length; at++) {
    const character = text[at];
    if (character === '"') isInString = !isInString;
    else if (isInString) at += character === '\\' ? 1 : 0;
    else if (character === ',') checkCounts(name, ++values, 0);
    else if (character === '[' || character === '{')
      checkCounts(name, text[at + 1] === ']' || text[at + 1] === '}' ? values : ++values, depth++);
    else if (character === ']' || character === '}') depth--;
  }
}
