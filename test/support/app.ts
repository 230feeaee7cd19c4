import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { buildApp } from '../../src/http/app.js';
import { readSettings } from '../../src/settings.js';
import { apiAt } from './api.js';

/** The production app in this process, on a free loopback port, with a data folder of its own. */
export async function startApp(env = {}, options = {}) {
  const dataDir = mkdtempSync(join(tmpdir(), 'argmin-test-'));
  const app = await buildApp(
    readSettings({ LOG_LEVEL: 'silent', ARGMIN_THREADS: '2', ARGMIN_DATA_DIR: dataDir, ...env }),
    options,
  );
  const url = await app.listen({ host: '127.0.0.1', port: 0 });
  return {
    ...apiAt(url),
    dataDir,
    async close() {
      await app.close();
      rmSync(dataDir, { recursive: true, force: true });
    },
  };
}
