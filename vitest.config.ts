import { defineConfig } from 'vitest/config';
import { solverHash } from './electron/launch/solver-hash.ts';

export default defineConfig({
  define: { SOLVER_HASH: JSON.stringify(solverHash()) },
  test: { include: ['test/**/*.test.ts'], testTimeout: 120_000, maxWorkers: '100%' },
});
