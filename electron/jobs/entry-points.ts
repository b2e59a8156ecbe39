import { join } from 'node:path';

const ending = import.meta.filename.endsWith('.ts') ? 'ts' : 'cjs';

export const SOLVER_PROCESS = join(import.meta.dirname, `solver-process.${ending}`);
export const WORKER = join(import.meta.dirname, `worker.${ending}`);
