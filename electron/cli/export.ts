import { statSync } from 'node:fs';
import type { Dialect } from '../../solver/export/dialects.ts';
import { exportLibrary } from '../../solver/export/export-library.ts';
import { exportDesign } from '../../solver/tasks/export-design.ts';
import { ServiceError } from '../service/failure.ts';
import { writeWhole } from '../storage/files.ts';
import { loadDesign } from './load-design.ts';
import type { DesignOptions } from './options.ts';
import { print, report } from './output.ts';

interface Options extends DesignOptions {
  readonly output?: string;
  readonly dialect: Dialect;
  readonly analysis?: string;
  readonly switched?: boolean;
}

function isSameFile(a: string, b: string): boolean {
  const [first, second] = [a, b].map((path) => statSync(path, { bigint: true, throwIfNoEntry: false }));
  return first !== undefined && first.ino === second?.ino && first.dev === second.dev;
}

async function netlistOf(file: string, options: Options): Promise<string | undefined> {
  const design = await loadDesign(file, options);
  if (options.output && isSameFile(file, options.output)) {
    throw new ServiceError('invalid', `${options.output} is the file being exported, and is left as it is.`);
  }
  const { text, diagnostics } = exportDesign(design, options);
  report(file, diagnostics);
  return text;
}

/** Without a file, the blocks alone as a library. */
export async function exportFile(file: string | undefined, options: Options): Promise<void> {
  const text = file === undefined ? exportLibrary(options.dialect) : await netlistOf(file, options);
  if (text === undefined) return;
  if (options.output) writeWhole(options.output, text);
  else await print(text);
}
