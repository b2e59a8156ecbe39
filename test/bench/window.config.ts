import { defineConfig } from 'playwright/test';
import uiTests from '../../playwright.config.ts';

// npm run bench:window

export default defineConfig(uiTests, {
  testDir: '.',
  testMatch: '*.window.ts',
  globalSetup: '../e2e/build-first.ts',
  outputDir: '../../test-results',
  timeout: 300_000,
});
