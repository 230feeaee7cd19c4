import { parseArgs } from 'node:util';
import { badRequest } from '../../errors.js';
import { buildApp } from '../../http/app.js';
import { readSettings } from '../../settings.js';
import { listenUntilStopped } from '../signals/listen.js';

const USAGE = `Usage: argmin worker

Works on the jobs in the Redis at ARGMIN_REDIS_URL, with ARGMIN_THREADS threads.
On HOST and PORT it serves only /health/live, /health/ready and /metrics.`;

export async function main(args: string[]): Promise<number> {
  const { values } = parseArgs({ args, options: { help: { type: 'boolean', short: 'h' } } });
  if (values.help) {
    console.log(USAGE);
    return 0;
  }
  const settings = readSettings();
  if (!settings.jobs.redisUrl) {
    throw badRequest(
      'invalid-setting',
      'A worker needs ARGMIN_REDIS_URL. Without Redis, "argmin serve" runs the jobs.',
    );
  }
  const address = await listenUntilStopped(await buildApp(settings, { api: false }), settings);
  console.error(`argmin worker is listening on ${address} for probes and metrics.`);
  return 0;
}
