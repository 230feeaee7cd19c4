import { onTestFinished } from 'vitest';
import { apiAt } from '../support/api.js';
import { startApp } from '../support/app.js';
import { findProgram } from '../support/needs.js';
import { noiseCsv } from '../support/noise.js';
import { startService } from '../support/process.js';
import { emptyStore } from '../support/stores.js';

export const hasRedis = findProgram('redis-server') !== undefined;
export const STORES = [
  { name: 'SQLite', missing: false },
  { name: 'Redis', missing: !hasRedis },
];

export const SMALL = noiseCsv(40, 6);
/** A second or two in a dozen ranges, and still little enough work to be answered in a request. */
export const MEDIUM = noiseCsv(4000, 400, 0, 2);
/** Enough work to become a job unasked, and to outlast any test that does not wait for it. */
export const LONG = noiseCsv(200, 2000);
/** Minutes of work, all in preparing: it is one task, and saves no range. */
export const ENDLESS = [noiseCsv(40_000, 10, 0, 2), { method: 'rank', resamples: 200_000 }];

// Each of these ends with the test that asked for it, in the reverse order.

export async function useStore(name) {
  const store = await emptyStore(name);
  onTestFinished(() => store.close());
  return store;
}

export async function useApp(env = {}, options = {}) {
  const app = await startApp({ ARGMIN_DRAIN_SECONDS: '0', ...env }, options);
  onTestFinished(() => app.close());
  return app;
}

export async function useProcess(env = {}, args = ['serve']) {
  const service = await startService({ ARGMIN_THREADS: '1', ...env }, args);
  onTestFinished(() => service.stop('SIGKILL'));
  return { ...service, ...apiAt(service.url) };
}

export function midway({ status, progress }) {
  if (status !== 'queued' && status !== 'running') throw new Error(`The job ${status} before it could be disturbed.`);
  return progress.done > 0;
}
