import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { buildApp } from '../../src/http/app.js';
import { readSettings } from '../../src/settings.js';

/** The production app in this process, on a free loopback port, with a data folder of its own. */
export async function startApp(env = {}) {
  const dataDir = mkdtempSync(join(tmpdir(), 'argmin-test-'));
  const app = await buildApp(
    readSettings({ LOG_LEVEL: 'silent', ARGMIN_THREADS: '2', ARGMIN_DATA_DIR: dataDir, ...env }),
  );
  const url = await app.listen({ host: '127.0.0.1', port: 0 });
  return {
    url,
    /** Posts text, bytes or a form as they are, and anything else as JSON. */
    async post(body, query = {}, headers = {}) {
      const raw = typeof body === 'string' || body instanceof Uint8Array || body instanceof FormData;
      const response = await fetch(`${url}/v1/confidence-sets?${new URLSearchParams(query)}`, {
        method: 'POST',
        body: raw ? body : JSON.stringify(body),
        headers: { ...(!raw && { 'content-type': 'application/json' }), ...headers },
      });
      const text = await response.text();
      const json = response.headers.get('content-type')?.includes('json') ? JSON.parse(text) : undefined;
      return { status: response.status, headers: response.headers, text, json };
    },
    async close() {
      await app.close();
      rmSync(dataDir, { recursive: true, force: true });
    },
  };
}
