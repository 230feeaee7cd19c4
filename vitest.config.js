import { defineConfig } from 'vitest/config';

// Many tests start real processes, so the timeouts only catch hangs.
export default defineConfig({
  test: { include: ['test/**/*.test.ts'], testTimeout: 120_000, hookTimeout: 120_000, maxWorkers: 2 },
});
