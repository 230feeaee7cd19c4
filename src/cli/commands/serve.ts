import type { AddressInfo } from 'node:net';
import { relative } from 'node:path';
import { parseArgs } from 'node:util';
import { badRequest } from '../../errors.js';
import { buildApp } from '../../http/app.js';
import { isOpenToOthers } from '../../http/plugins/api-keys.js';
import { exampleFile } from '../../package.js';
import { readSettings } from '../../settings.js';
import { listenUntilStopped } from '../signals/listen.js';
import { makeTemporaryFolder, stopWithInput } from '../signals/temporary.js';

const USAGE = `Usage: argmin serve [--no-worker] [--temporary FOLDER]

Starts the service.

  --no-worker         Leave jobs to "argmin worker" processes. Needs ARGMIN_REDIS_URL.
  --temporary FOLDER  Keep jobs in this new folder alone. When standard input closes, stop and erase it.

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
  const options = {
    help: { type: 'boolean', short: 'h' },
    'no-worker': { type: 'boolean' },
    temporary: { type: 'string' },
  } as const;
  const { values } = parseArgs({ args, options });
  if (values.help) {
    console.log(USAGE);
    return 0;
  }
  const { temporary } = values;
  const store = temporary === undefined ? {} : { ARGMIN_DATA_DIR: temporary, ARGMIN_REDIS_URL: undefined };
  const settings = readSettings({ ...process.env, ...store });
  const worker = !values['no-worker'];
  if (!worker && !settings.jobs.redisUrl) {
    throw badRequest(
      'invalid-setting',
      '--no-worker needs ARGMIN_REDIS_URL: without Redis, nothing would run the jobs.',
    );
  }
  if (temporary !== undefined) makeTemporaryFolder(temporary);
  const app = await buildApp(settings, { worker });
  const address = await listenUntilStopped(app, settings);
  if (temporary !== undefined) stopWithInput();
  if (isOpenToOthers((app.server.address() as AddressInfo).address, settings.apiKeys)) {
    app.log.warn(`Anyone who can reach ${settings.host} can run, read and erase jobs. Set ARGMIN_API_KEYS.`);
  }
  // Standard output is kept for the JSON log.
  console.error(greeting(address));
  return 0;
}
