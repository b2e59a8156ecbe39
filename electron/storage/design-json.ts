import type { z } from 'zod';
import { type Design, designSchema } from '../../solver/schematic/design.ts';
import { messageOf, ServiceError } from '../service/failure.ts';
import { checkExtent, checkFileSize } from './limits.ts';

/** The first thing wrong, with its place: `parts[3].x: expected number, received string`. */
export function firstIssue({ issues: [issue] }: z.ZodError): string {
  const place = issue.path.map((key) => (typeof key === 'number' ? `[${key}]` : `.${String(key)}`)).join('');
  const problem = issue.message.replace(/^Invalid input: /, '');
  return place ? `${place.replace(/^\./, '').slice(0, 200)}: ${problem}` : problem;
}

/** `name` is what messages call the design. Parts and fields that this version does not know are kept. */
export function checkedDesign(name: string, value: unknown): Design {
  checkExtent(name, value);
  const { format, version } = Object(value) as Partial<Record<string, unknown>>;
  if (format !== 'voltsec-design') throw new ServiceError('invalid', `${name} is not a Voltsec design.`);
  if (typeof version === 'number' && version > designSchema.shape.version.value) {
    throw new ServiceError('invalid', `${name} is from a newer Voltsec (design format ${version}). Update to open it.`);
  }
  const parsed = designSchema.safeParse(value);
  if (parsed.success) return parsed.data;
  throw new ServiceError('invalid', `${name} is not a valid design: ${firstIssue(parsed.error)}.`);
}

function parseJson(name: string, text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (thrown) {
    const [, problem, position] = /^(.*?)(?: in JSON)? at position (\d+)/s.exec(messageOf(thrown)) ?? [];
    if (!position) throw new ServiceError('invalid', `${name} is not valid JSON: ${messageOf(thrown)}`);
    const line = text.slice(0, Number(position)).split('\n').length;
    throw new ServiceError('invalid', `${name}, line ${line}: not valid JSON (${problem}).`);
  }
}

export const designFromJson = (name: string, text: string): Design => checkedDesign(name, parseJson(name, text));

/** Refuses to write what could not be read again. */
export function designToJson(design: Design): string {
  const text = JSON.stringify(design);
  checkFileSize('The design', text.length);
  return text;
}
