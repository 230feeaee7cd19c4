// How long do probes and small requests take while a large job is uploaded and run? And how soon does a cancel bite?
import assert from 'node:assert/strict';
import { setTimeout } from 'node:timers/promises';
import { apiAt, until } from '../../test/support/api.js';
import { noiseCsv } from '../../test/support/noise.js';
import { startService } from '../../test/support/process.js';
import { emptyStore, type StoreName } from '../../test/support/stores.js';
import { curl, inputFile } from '../curl.js';
import { median, milliseconds, percentile } from '../measure.js';
import { timesDuring } from '../probes.js';

type Api = ReturnType<typeof apiAt>;

const JOBS = 3;
const SMALL = noiseCsv(200, 20);

function summary(times: number[]): object {
  const figures = { 'median ms': median(times), 'p99 ms': percentile(times, 0.99), 'max ms': Math.max(...times) };
  return {
    count: times.length,
    ...Object.fromEntries(Object.entries(figures).map(([name, ms]) => [name, +ms.toFixed(1)])),
  };
}

function underLargeJobs(api: Api, path: string): Promise<number[][]> {
  const runJobs = async (): Promise<void> => {
    for (let job = 0; job < JOBS; job++) {
      const { json } = await curl(api.url, ['-F', `file=@${path}`, '-H', 'Prefer: respond-async']);
      assert.equal((await api.ended(json.id)).status, 'succeeded');
    }
  };
  const jobs = runJobs();
  return Promise.all([
    timesDuring(jobs, 10, () => api.get('/health/live')),
    timesDuring(jobs, 50, () => api.post(SMALL)),
  ]);
}

/** The worst case: one long task, whose thread has to be killed. */
async function cancelTime(api: Api): Promise<number> {
  const id = await api.submit(noiseCsv(4000, 10), { method: 'mcs', resamples: 1_000_000 });
  await until(() => api.metric('argmin_pool_busy_threads'));
  await setTimeout(Math.random() * 500);
  return milliseconds(async () => {
    await api.call('POST', `/v1/jobs/${id}/cancel`);
    await until(async () => (await api.metric('argmin_pool_busy_threads')) === 0);
  });
}

async function measure(name: StoreName, path: string): Promise<object> {
  const store = await emptyStore(name);
  const service = await startService({ ...store.env, ARGMIN_LEASE_SECONDS: '' });
  try {
    const api = apiAt(service.url);
    for (let warmUp = 0; warmUp < 20; warmUp++) await api.post(SMALL);
    const [probes, requests] = await underLargeJobs(api, path);
    const cancels: number[] = [];
    while (cancels.length < 5) cancels.push(await cancelTime(api));
    return {
      [`${name}: /health/live`]: summary(probes),
      [`${name}: 200 x 20`]: summary(requests),
      [`${name}: cancel`]: summary(cancels),
    };
  } finally {
    await service.stop();
    await store.close();
  }
}

export async function run(): Promise<void> {
  const file = inputFile(noiseCsv(5000, 500, 0, 16));
  try {
    console.log(`${JOBS} jobs of 5,000 x 500 (${file.megabytes} MB of CSV), one after another`);
    console.table({ ...(await measure('SQLite', file.path)), ...(await measure('Redis', file.path)) });
  } finally {
    file.remove();
  }
}
