// What the release stored opens whole. Its jobs are kept for a century, so these tests do not age.
import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { scratchFolder } from '../cli/run-command.js';
import { STORES, useApp } from '../jobs/fixtures.js';
import { apiAt } from '../support/api.js';
import { startRedis } from '../support/redis.js';
import { changes } from './compare.js';
import { csvColumns, fixture, unpacked } from './observe.js';
import { API_KEY, JOBS } from './requests.js';

const scratch = scratchFolder();
let opened = 0;

async function open(name, options = {}) {
  const folder = join(scratch, String(opened++));
  for (const packed of readdirSync(fixture(name), { recursive: true }).filter((file) => file.endsWith('.gz'))) {
    const file = packed.slice(0, -3);
    mkdirSync(dirname(join(folder, file)), { recursive: true });
    writeFileSync(join(folder, file), unpacked(`${name}/${file}`));
  }
  const redis = name === 'Redis' ? await startRedis('--dir', folder, '--appendonly', 'no') : undefined;
  onTestFinished(() => redis?.close());
  const env = { ARGMIN_DATA_DIR: folder, ARGMIN_REDIS_URL: redis?.url, ARGMIN_API_KEYS: API_KEY };
  const { url } = await useApp({ ...env, ARGMIN_LEASE_SECONDS: '1' }, options);
  return apiAt(url, { authorization: `Bearer ${API_KEY}` });
}

for (const { name, missing } of STORES) {
  describe.skipIf(missing)(name, () => {
    const jobs = JSON.parse(unpacked(`${name}.json`));

    test('every job is as the release left it, and a repeated POST finds it', async () => {
      const api = await open(name, { worker: false });
      const listed = (await api.get('/v1/jobs')).json.jobs;
      expect(listed.map(({ id }) => id).reverse()).toEqual(Object.values(jobs).map(({ id }) => id));
      for (const [key, { id, job }] of Object.entries(jobs)) {
        const { json } = await api.get(`/v1/jobs/${id}`);
        // The running job may have saved one more range between the last look and the kill.
        expect(json).toMatchObject(key === 'half-done' ? { ...job, progress: { total: job.progress.total } } : job);
        expect((await api.postJob(JOBS[key].body, JOBS[key].query, { 'idempotency-key': key })).json).toEqual(json);
      }
      const { done, total } = listed.find(({ status }) => status === 'running').progress;
      expect([done > 0, done < total]).toEqual([true, true]);
      expect((await api.postJob(JOBS.canceled.body, {}, { 'idempotency-key': 'queued' })).status).toBe(409);
    });

    test("the open jobs finish with the release's answers", async () => {
      const api = await open(name);
      for (const { id, result } of [jobs['half-done'], jobs.queued]) {
        expect(changes(result, (await api.ended(id)).result)).toEqual([]);
        expect((await api.get(`/v1/jobs/${id}/report`)).text).toContain('could be the best');
      }
    });

    test('old results are rendered in every form', async () => {
      const api = await open(name, { worker: false });
      for (const { id, job, csv } of [jobs.succeeded, jobs['succeeded with warnings']]) {
        const report = async (accept) => (await api.get(`/v1/jobs/${id}/report`, { accept })).text;
        expect(await report('application/json')).toBe(JSON.stringify(job.result));
        expect(changes(csv, csvColumns(await report('text/csv')))).toEqual([]);
        for (const text of [await report('text/html'), await report('text/markdown')]) {
          expect(text).toContain('of 2 models could be the best');
          expect(text).toContain('There are only 4 samples');
          expect(text).not.toMatch(/undefined|\[object/);
        }
      }
      for (const key of ['failed', 'canceled']) {
        expect((await api.get(`/v1/jobs/${jobs[key].id}/report`)).json.code).toBe(`job-${key}`);
      }
    });
  });
}
