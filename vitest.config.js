import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    // Many tests start real processes, so the timeouts only catch hangs.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    maxWorkers: 2,
    // Each test file would otherwise load TypeBox's hundreds of modules one by one.
    deps: { optimizer: { ssr: { enabled: true, include: ['typebox', 'typebox/schema'] } } },
  },
});
