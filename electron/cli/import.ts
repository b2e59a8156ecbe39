import { existsSync } from 'node:fs';
import { readDesign } from '../../solver/schematic/read-design.ts';
import { ServiceError } from '../service/failure.ts';
import { loadDesign } from './load-design.ts';
import type { DesignOptions } from './options.ts';
import { report } from './output.ts';
import { needSqlite } from './service.ts';

export async function importFile(file: string, options: DesignOptions & { output: string }): Promise<void> {
  await needSqlite();
  if (existsSync(options.output))
    throw new ServiceError('invalid', `${options.output} exists already, and is left as it is.`);
  const design = await loadDesign(file, options);
  report(file, readDesign(design).diagnostics);
  if (process.exitCode) return;
  const { ProjectFile } = await import('../storage/project-file.ts');
  ProjectFile.create(options.output, [{ name: 'base', design }]).close();
}
