// What a worker makes of the state that it finds in a store.
import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pino } from 'pino';
import { describe, expect, test } from 'vitest';
import { prepare, testRange } from '../../src/engine/stages.js';
import { startJobs } from '../../src/jobs/start.js';
import { unpack } from '../../src/jobs/stored-question.js';
import { version } from '../../src/package.js';
import { readSettings } from '../../src/settings.js';
import { startApp } from '../support/app.js';
import { noiseCsv } from '../support/noise.js';
import { SMALL, STORES, useApp, useStore } from './fixtures.js';

const CSV = noiseCsv(2000, 100);
const PLANTED = 0.123456789;

for (const { name, missing } of STORES) {
  describe.skipIf(missing)(name, () => {
    /** Stores a job, lets `meddle` at the store, and only then starts a worker. */
    async function runAfter(meddle) {
      const place = await useStore(name);
      const idle = await startApp(place.env, { worker: false });
      const id = await idle.submit(CSV);
      await idle.close();
      const service = await startJobs(readSettings(place.env).jobs, pino({ level: 'silent' }));
      await meddle(service.jobs.store, id, place).finally(() => service.close());
      const app = await useApp(place.env);
      return { app, job: await app.ended(id) };
    }

    /** Saves the first ranges with a p-value that no run would find. */
    async function plant(store, id, release, rangeCount) {
      const stored = JSON.parse(await store.question(id));
      const prepared = prepare(await unpack(stored, (target) => store.readMatrix(id, target)));
      expect(stored.ranges.length).toBeGreaterThan(1);
      for (const [range, positions] of stored.ranges.slice(0, rangeCount).entries()) {
        const found = testRange(prepared, positions);
        found[0].evidence.pValue = PLANTED;
        const findings = { id, range, version: release, models: found.length, json: JSON.stringify(found) };
        expect([await store.saveFindings(findings), await store.saveFindings(findings)]).toEqual([
          range + 1,
          range + 1,
        ]);
      }
    }

    test.each([
      ['some ranges', 1],
      ['all ranges and no result', Infinity],
    ])('a job with %s is finished from what was saved', async (_, rangeCount) => {
      const { job } = await runAfter((store, id) => plant(store, id, version, rangeCount));
      expect(job.progress).toEqual({ done: 100, total: 100 });
      expect(job.result.models[0].pValue).toBe(PLANTED);
    });

    test("another release's findings are found afresh", async () => {
      const { app, job } = await runAfter((store, id) => plant(store, id, '0.0.1', 1));
      expect(job.progress.done).toBe(100);
      expect(job.result).toEqual((await app.post(CSV)).json);
    });

    test('a damaged matrix fails its job instead of giving a wrong answer', async () => {
      const { app, job } = await runAfter(async (_store, id, { redis, dataDir }) => {
        if (redis) await redis.command('HSET', `argmin:job:${id}:matrix`, 1, 'other bytes');
        else writeFileSync(join(dataDir, 'matrices', `${id}.f64`), 'other bytes', { flag: 'r+' });
      });
      expect(job).toMatchObject({ status: 'failed', error: { code: 'input-damaged' } });
      expect((await app.get('/v1/jobs?status=failed')).json.jobs).toEqual([job]);
      expect((await app.get(`/v1/jobs/${job.id}/report`)).json.code).toBe('job-failed');
      expect((await app.ended(await app.submit(SMALL))).status).toBe('succeeded');
    });

    test('a job that a crash left out of the queue is run, and a matrix left without a job is removed', async () => {
      let folder = '';
      const { job } = await runAfter(async (_store, _id, { redis, dataDir }) => {
        if (redis) return redis.command('DEL', ...(await redis.command('KEYS', 'argmin:bull:*')));
        folder = join(dataDir, 'matrices');
        writeFileSync(join(folder, 'orphan.f64'), '');
      });
      expect(job.status).toBe('succeeded');
      if (folder) expect(readdirSync(folder)).not.toContain('orphan.f64');
    });

    test('a store in a newer format is refused', async () => {
      const { env, redis, dataDir } = await useStore(name);
      if (redis) await redis.command('SET', 'argmin:format', 4);
      else {
        const { default: Database } = await import('libsql');
        new Database(join(dataDir, 'jobs.db')).exec('PRAGMA user_version = 4');
      }
      await expect(startApp(env)).rejects.toThrow(/format 4, written by a newer release.*Upgrade/);
    });
  });
}

test('two services cannot share one data folder', async () => {
  const { dataDir } = await useApp();
  await expect(startApp({ ARGMIN_DATA_DIR: dataDir })).rejects.toThrow(/Another process.*ARGMIN_DATA_DIR/);
});

test('a call that comes after the close does not take the data folder again', async () => {
  const { env } = await useStore('SQLite');
  const service = await startJobs(readSettings(env).jobs, pino({ level: 'silent' }));
  await service.close();
  await expect(service.jobs.store.count()).rejects.toMatchObject({ status: 503 });
  expect((await (await useApp(env)).get('/health/ready')).status).toBe(200);
});
