import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { startRedis } from './redis.js';

export type StoreName = 'SQLite' | 'Redis';

/** An empty store that outlives the services started with its `env`. */
export async function emptyStore(name: StoreName) {
  const dataDir = mkdtempSync(join(tmpdir(), 'argmin-store-'));
  const redis = name === 'Redis' ? await startRedis() : undefined;
  return {
    dataDir,
    redis,
    env: { ARGMIN_DATA_DIR: dataDir, ARGMIN_REDIS_URL: redis?.url ?? '', ARGMIN_LEASE_SECONDS: '1' },
    async close(): Promise<void> {
      await redis?.close();
      rmSync(dataDir, { recursive: true, force: true });
    },
  };
}
