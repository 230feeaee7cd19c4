import type { AddressInfo } from 'node:net';
import { relative } from 'node:path';
import { parseArgs } from 'node:util';
import { badRequest } from '../../errors.js';
import { buildApp } from '../../http/app.js';
import { isOpenToOthers } from '../../http/plugins/api-keys.js';
import { exampleFile } from '../../package.js';
import { readSettings } from '../../settings.js';
import { listenUntilStopped } from '../signals/listen.js';

const USAGE = `Usage: argmin serve [--no-worker]

Starts the service.

  --no-worker  Leave jobs to "argmin worker" processes. Needs ARGMIN_REDIS_URL.

It is set up through the environment: PORT, HOST, LOG_LEVEL, ARGMIN_THREADS, ARGMIN_DATA_DIR, ARGMIN_REDIS_URL,
ARGMIN_API_KEYS, and the limits in docs/deployment.md.`;

function greeting(address: string): string {
  const example = relative('.', exampleFile('losses.csv'));
  return [
    `argmin is listening on ${address} (API docs at ${address}/docs). Try:`,
    `  curl -F 'file=@${example}' ${address}/v1/confidence-sets`,
  ].join('\n');
}

export async function main(args: string[]): Promise<number> {
  const options = { help: { type: 'boolean', short: 'h' }, 'no-worker': { type: 'boolean' } } as const;
  const { values } = parseArgs({ args, options });
  if (values.help) {
    console.log(USAGE);
    return 0;
  }
  const settings = readSettings();
  const worker = !values['no-worker'];
  if (!worker && !settings.jobs.redisUrl) {
    throw badRequest(
      'invalid-setting',
      '--no-worker needs ARGMIN_REDIS_URL: without Redis, nothing would run the jobs.',
    );
  }
  const app = await buildApp(settings, { worker });
  const address = await listenUntilStopped(app, settings);
  if (isOpenToOthers((app.server.address() as AddressInfo).address, settings.apiKeys)) {
    app.log.warn(`Anyone who can reach ${settings.host} can run, read and erase jobs. Set ARGMIN_API_KEYS.`);
  }
  // Standard output is kept for the JSON log.
  console.error(greeting(address));
  return 0;
}
