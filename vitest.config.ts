import { defineConfig } from 'vitest/config';

/** These replace modules or load native ones, which would last into the next file. */
const NEED_OWN_PROCESS = ['e2e/faults/window-memory.test.ts', 'e2e/shell/*.test.ts', '**/sasl/sasl.test.ts'];

export default defineConfig({
  test: {
    reporters: ['dot'],
    maxWorkers: 2,
    restoreMocks: true,
    // Tests start real servers. These only end a hang; no test measures time.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    projects: [
      {
        extends: true,
        // Loading and warming up the code anew for each file would add a fifth to the time.
        test: {
          name: 'together',
          include: ['{shared,electron,renderer,e2e}/**/*.test.ts'],
          exclude: NEED_OWN_PROCESS,
          isolate: false,
        },
      },
      { extends: true, test: { name: 'apart', include: NEED_OWN_PROCESS, exclude: ['node_modules'] } },
    ],
  },
});
