import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['{shared,electron,renderer,e2e}/**/*.test.ts'],
    reporters: ['dot'],
    maxWorkers: 2,
    // Tests start real servers. These only end a hang; no test measures time.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
