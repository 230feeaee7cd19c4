// What a release stored opens whole. Its jobs are kept for a century, so these tests do not age.
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { scratchFolder } from '../cli/run-command.js';
import { STORES, useApp } from '../jobs/fixtures.js';
import { apiAt } from '../support/api.js';
import { startRedis } from '../support/redis.js';
import { changes } from './compare.js';
import { API_KEY, pathOf } from './inputs.js';
import { csvColumns, observe } from './observe.js';
import { RELEASES } from './releases.js';

const scratch = scratchFolder();

async function open({ fixture, unpacked }, name, options = {}) {
  const folder = mkdtempSync(join(scratch, 'store-'));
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

for (const { release, name, missing } of RELEASES.flatMap((release) => STORES.map((one) => ({ release, ...one })))) {
  describe.skipIf(missing)(`${name} of ${release.commit}`, () => {
    const { JOBS } = release;
    const jobs = JSON.parse(release.unpacked(`${name}.json`));

    test('every job is as the release left it, and a repeated POST finds it', async () => {
      const api = await open(release, name, { worker: false });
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
      const api = await open(release, name);
      for (const { id, result } of Object.values(jobs).filter(({ job }) => !job.finishedAt)) {
        expect(changes(result, (await api.ended(id)).result)).toEqual([]);
        expect((await api.get(`/v1/jobs/${id}/report`)).text).toMatch(/(could be|is) the best/);
      }
    });

    test('old results are rendered in every form', async () => {
      const api = await open(release, name, { worker: false });
      for (const [key, { id, job, csv }] of Object.entries(jobs).filter(([, { job }]) => job.result)) {
        const report = async (accept) => (await api.get(`/v1/jobs/${id}/report`, { accept })).text;
        expect(await report('application/json')).toBe(JSON.stringify(job.result));
        expect(changes(csv, csvColumns(await report('text/csv')))).toEqual([]);
        for (const text of [await report('text/html'), await report('text/markdown')]) {
          for (const words of JOBS[key].says) expect(text).toContain(words);
          expect(text).not.toMatch(/undefined|\[object/);
        }
      }
      for (const key of ['failed', 'canceled']) {
        expect((await api.get(`/v1/jobs/${jobs[key].id}/report`)).json.code).toBe(`job-${key}`);
      }
    });
  });
}

describe.each(RELEASES.filter(({ RACE }) => RACE))("a race's values file of $commit", ({ RACE, unpacked }) => {
  const released = JSON.parse(unpacked('race.json'));
  const lines = String(unpacked('race.csv')).split(/(?<=\n)/);

  test.each([
    ['whole', lines.length - 1],
    ['cut off within a batch', 30],
  ])('%s, resumes to the same result with nothing paid twice', async (_, kept) => {
    const folder = mkdtempSync(join(scratch, 'race-'));
    const start = lines.slice(0, kept + 1).join('');
    writeFileSync(join(folder, 'race.csv'), start);
    const resumed = await observe.race(pathOf('..'), folder, RACE);
    expect(changes({ ...released, paid: released.paid.slice(kept) }, resumed)).toEqual([]);
    expect(readFileSync(join(folder, 'race.csv'), 'utf8').slice(0, start.length)).toBe(start);
  });
});
