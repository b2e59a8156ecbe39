import { defineConfig } from 'vitest/config';

// npm run test:install. Apart from the other tests, since it downloads packages and takes minutes.

export default defineConfig({
  test: { include: ['test/install/*.install.ts'], testTimeout: 900_000, fileParallelism: false },
});
