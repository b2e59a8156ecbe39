import { z } from 'zod';
import type { Result } from '../analyses/result.ts';
import { hasErrors } from '../circuit/diagnostic.ts';
import { fingerprint } from '../circuit/fingerprint.ts';
import { designSchema } from '../schematic/design.ts';
import { readDesign } from '../schematic/read-design.ts';
import { simulate } from '../simulate/simulate.ts';
import { defineTask } from './task.ts';

/** One analysis of a design: what the service's `run` does in the background. */
export const analyse = defineTask(
  z.object({
    design: designSchema,
    analysisId: z.string(),
    mode: z.enum(['averaged', 'switched', 'verify']),
    check: z.boolean().optional(),
  }),
  ({ design, analysisId, mode, check }, onProgress) => {
    const began = performance.now();
    const { circuit, diagnostics } = readDesign(design);
    const result: Result = hasErrors(diagnostics)
      ? { runs: [], diagnostics }
      : simulate(circuit, { analysisIds: [analysisId], mode, check, onProgress });
    return { result, fingerprint: fingerprint(circuit, analysisId, mode), milliseconds: performance.now() - began };
  },
);
