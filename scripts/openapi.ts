// Writes openapi/openapi.json from the routes of the real app.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { buildApp } from '../src/http/app.js';
import { readSettings } from '../src/settings.js';

const dataDir = mkdtempSync(join(tmpdir(), 'argmin-openapi-'));
const app = await buildApp(readSettings({ LOG_LEVEL: 'silent', ARGMIN_THREADS: '1', ARGMIN_DATA_DIR: dataDir }));
const contract = (await app.inject('/openapi.json')).json();
writeFileSync(new URL('../openapi/openapi.json', import.meta.url), `${JSON.stringify(contract, null, 2)}\n`);
await app.close();
rmSync(dataDir, { recursive: true });
