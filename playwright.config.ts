import { defineConfig } from '@playwright/test';
import { findHeadlessChromium } from './e2e/servers/programs.js';

export default defineConfig({
  testDir: 'e2e/specs',
  fullyParallel: true,
  workers: 2,
  retries: 0,
  forbidOnly: !!process.env.CI,
  timeout: 90_000,
  expect: { timeout: 15_000 },
  reporter: 'dot',
  use: {
    actionTimeout: 15_000,
    // A spinner that turns costs a core without a GPU.
    reducedMotion: 'reduce',
    viewport: { width: 1440, height: 800 },
    permissions: ['clipboard-read', 'clipboard-write'],
    launchOptions: {
      executablePath: findHeadlessChromium(),
      // A page lives for a few seconds, which is too short for optimised code to pay.
      args: ['--disable-gpu', '--disable-quic', '--js-flags=--no-turbofan --no-maglev'],
    },
  },
  projects: [{ name: 'browser' }, { name: 'electron' }],
});
