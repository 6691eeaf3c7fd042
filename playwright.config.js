import { defineConfig } from '@playwright/test';

const { LATHER_SECOND_DISPLAY: secondDisplay, LATHER_SECOND_XAUTHORITY: secondAuthority } = process.env;
if (secondDisplay && process.env.TEST_PARALLEL_INDEX === '1') {
  process.env.DISPLAY = secondDisplay;
  process.env.XAUTHORITY = secondAuthority;
}

export default defineConfig({
  testDir: 'test/e2e',
  outputDir: '.cache/test-results',
  // Windows on one display share one keyboard focus and one clipboard.
  workers: secondDisplay ? 2 : 1,
  timeout: 120_000,
  expect: { timeout: 15_000 },
  forbidOnly: true,
});
