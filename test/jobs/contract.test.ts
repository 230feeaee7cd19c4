// What a client can rely on, whichever store keeps the jobs.
import { randomUUID } from 'node:crypto';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { Check } from 'typebox/schema';
import { describe, expect, test } from 'vitest';
import { Job, JobList } from '../../schemas/job.js';
import { apiAt, until } from '../support/api.js';
import { noiseCsv } from '../support/noise.js';
import { LONG, MEDIUM, midway, SMALL, STORES, useApp, useStore } from './fixtures.js';

function formOf(...fields) {
  const form = new FormData();
  for (const [name, value] of fields) form.append(name, name === 'file' ? new Blob([value]) : value);
  return form;
}

for (const { name, missing } of STORES) {
  describe.skipIf(missing)(name, () => {
    async function start(env = {}, options = {}) {
      const store = await useStore(name);
      return { ...(await useApp({ ...store.env, ...env }, options)), store };
    }
    const startIdle = (env = {}) => start(env, { worker: false });

    async function leftovers({ redis, dataDir }) {
      if (!redis) return readdirSync(join(dataDir, 'matrices')).filter((name) => !name.startsWith('probe-'));
      return (await redis.command('KEYS', '*')).filter((key) => !/^argmin:(bull:|format$)/.test(key));
    }

    test('a job gives the bytes that a request gives, by every method', async () => {
      const app = await start();
      const csv = noiseCsv(300, 30);
      const { methods } = (await app.get('/v1/methods')).json;
      const variants = methods.map(({ name, requiredOptions }) => ({
        method: name,
        ...(name === 'sequential' && { valueRange: '0,2' }),
        ...Object.fromEntries(requiredOptions.map((option) => [option, 0.3])),
      }));
      for (const options of [...variants, { coverage: 'simultaneous' }, { candidates: 'm7,m2', objective: 'max' }]) {
        const direct = await app.post(csv, options);
        const id = await app.submit(csv, options);
        await app.ended(id);
        expect(direct.status).toBe(200);
        expect((await app.get(`/v1/jobs/${id}`)).text).toContain(`"result":${direct.text}}`);
        expect((await app.get(`/v1/jobs/${id}/report`, { accept: 'application/json' })).text).toBe(direct.text);
      }
    });

    test('a 202 names the job, and bad input gets none', async () => {
      const app = await startIdle();
      const { status, headers, json } = await app.post(SMALL, {}, { prefer: 'wait=5, Respond-Async' });
      expect([status, headers.get('preference-applied')]).toEqual([202, 'respond-async']);
      expect(json).toMatchObject({ status: 'queued', progress: { done: 0, total: 6 }, samples: 40, modelCount: 6 });
      expect(Check(Job, json)).toBe(true);
      expect((await app.get(headers.get('location'))).json).toEqual(json);
      expect((await app.get(`/v1/jobs/${json.id}/report`)).json).toMatchObject({
        status: 409,
        code: 'job-not-finished',
      });

      expect((await app.postJob(noiseCsv(2, 3))).json.code).toBe('too-few-samples');
      expect((await app.postJob(SMALL, { candidates: 'nobody' })).status).toBeGreaterThanOrEqual(400);
      expect((await app.get('/v1/jobs')).json.jobs).toEqual([json]);
    });

    test('events report rising progress, and end with the result', async () => {
      const app = await start();
      const { headers, text } = await app.get(`/v1/jobs/${await app.submit(MEDIUM)}/events`);
      const events = [...text.matchAll(/^data: (.*)$/gm)].map(([, data]) => JSON.parse(data));
      const done = events.map(({ progress }) => progress.done);
      expect(headers.get('content-type')).toBe('text/event-stream');
      expect(events.every((job) => Check(Job, job))).toBe(true);
      expect(done).toEqual(done.toSorted((a, b) => a - b));
      expect(done.some((models) => models > 0 && models < 400)).toBe(true);
      expect(events.at(-1)).toMatchObject({ status: 'succeeded', progress: { done: 400 }, result: { samples: 4000 } });
    });

    test('a long poll holds until its time is up or the job ends', async () => {
      const app = await startIdle();
      const id = await app.submit(SMALL);
      const before = performance.now();
      expect((await app.get(`/v1/jobs/${id}?wait=0.3`)).json.status).toBe('queued');
      expect(performance.now() - before).toBeGreaterThan(290);

      const waiting = app.get(`/v1/jobs/${id}?wait=60`);
      await until(() => app.metric('argmin_watchers'));
      await app.call('POST', `/v1/jobs/${id}/cancel`);
      expect((await waiting).json.status).toBe('canceled');
    });

    test('a long run becomes a job, lets requests past, and frees its threads when canceled', async () => {
      const app = await start();
      const { status, headers, json } = await app.post(LONG);
      expect([status, headers.get('preference-applied')]).toEqual([202, null]);
      await app.jobWhen(json.id, midway);
      expect((await app.post(noiseCsv(400, 100))).status).toBe(200);

      const canceled = await app.call('POST', `/v1/jobs/${json.id}/cancel`, { 'content-type': 'application/json' });
      expect(canceled.json.status).toBe('canceled');
      expect(canceled.json.progress.done).toBeLessThan(2000);
      expect((await app.ended(await app.submit(SMALL))).status).toBe('succeeded');
      await until(async () => (await app.metric('argmin_pool_busy_threads')) === 0);
      expect((await app.get(`/v1/jobs/${json.id}`)).json).toEqual(canceled.json);
      expect((await app.get(`/v1/jobs/${json.id}/report`)).json.code).toBe('job-canceled');
      expect(await app.metric('argmin_jobs_ended_total{status="canceled"}')).toBe(1);
    });

    test('canceling a finished job changes nothing; deleting leaves nothing, even of a running job', async () => {
      const app = await start();
      const finished = await app.ended(await app.submit(SMALL, {}, { 'idempotency-key': 'a' }));
      expect((await app.call('POST', `/v1/jobs/${finished.id}/cancel`)).json).toEqual(finished);
      const running = await app.jobWhen(await app.submit(LONG), midway);
      expect(await leftovers(app.store)).not.toEqual([]);
      for (const { id } of [finished, running]) {
        expect((await app.call('DELETE', `/v1/jobs/${id}`)).status).toBe(204);
        expect((await app.get(`/v1/jobs/${id}`)).json.code).toBe('job-not-found');
      }
      await until(async () => (await app.metric('argmin_pool_busy_threads')) === 0);
      expect(await leftovers(app.store)).toEqual([]);
    });

    test('pages hold each job once, newest first, even if one is deleted in between', async () => {
      const app = await startIdle();
      const ids = await Promise.all(Array.from({ length: 7 }, () => app.submit(SMALL)));
      await app.call('POST', `/v1/jobs/${ids[3]}/cancel`);
      expect((await app.get('/v1/jobs?status=canceled')).json.jobs.map(({ id }) => id)).toEqual([ids[3]]);
      expect((await app.get('/v1/jobs?status=queued')).json.jobs).toHaveLength(6);

      const pages = [];
      for (let cursor = ''; cursor !== undefined; cursor = pages.at(-1).nextCursor) {
        pages.push((await app.get(`/v1/jobs?limit=3&cursor=${cursor}`)).json);
        await app.call('DELETE', `/v1/jobs/${pages.at(-1).jobs.at(-1).id}`);
      }
      const jobs = pages.flatMap((page) => page.jobs);
      const times = jobs.map(({ createdAt }) => createdAt);
      expect(pages.map((page) => Check(JobList, page) && page.jobs.length)).toEqual([3, 3, 1]);
      expect(jobs.map(({ id }) => id).sort()).toEqual(ids.sort());
      expect(times).toEqual(times.toSorted().reverse());
    });

    test('a finished job expires, and its idempotency key with it', async () => {
      const app = await startIdle({ ARGMIN_KEEP_SECONDS: '1' });
      const headers = { 'idempotency-key': 'nightly' };
      const [id, waiting] = [await app.submit(SMALL, {}, headers), await app.submit(SMALL)];
      const { finishedAt, expiresAt } = (await app.call('POST', `/v1/jobs/${id}/cancel`)).json;
      expect(Date.parse(expiresAt) - Date.parse(finishedAt)).toBe(1000);
      await until(async () => (await app.get(`/v1/jobs/${id}`)).status === 404);
      expect((await app.get('/v1/jobs')).json.jobs.map((job) => job.id)).toEqual([waiting]);
      // A page that is cut short shows that the store still has the job.
      await until(async () => !(await app.get('/v1/jobs?limit=1')).json.nextCursor);
      expect(await app.submit(SMALL, { alpha: 0.2 }, headers)).not.toBe(id);
    });

    test('an idempotency key makes one job, however the request is repeated', async () => {
      const app = await startIdle();
      const key = { 'idempotency-key': 'run 1: "a"' };
      const ids = await Promise.all([
        app.submit(formOf(['file', SMALL], ['alpha', '0.1'], ['seed', '3']), {}, key),
        app.submit(formOf(['seed', '3'], ['alpha', '0.1'], ['file', SMALL]), {}, key),
        app.submit(formOf(['file', SMALL]), { alpha: 0.1, seed: 3 }, key),
      ]);
      expect(new Set(ids).size).toBe(1);
      expect((await app.post(formOf(['file', SMALL]), { alpha: 0.1, seed: 3 }, key)).json.id).toBe(ids[0]);
      expect((await leftovers(app.store)).filter((name) => !name.includes(ids[0]) && /f64|matrix/.test(name))).toEqual(
        [],
      );

      for (const refused of [
        await app.postJob(formOf(['file', SMALL]), { alpha: 0.2, seed: 3 }, key),
        await app.postJob(formOf(['file', noiseCsv(40, 6, 1)]), { alpha: 0.1, seed: 3 }, key),
        await app.post(SMALL, {}, key),
      ]) {
        expect(refused.json).toMatchObject({ status: 409, code: 'idempotency-key-reused' });
      }
      expect((await app.post(SMALL, {}, { 'idempotency-key': 'new' })).status).toBe(200);
      expect((await app.get('/v1/jobs')).json.jobs).toHaveLength(1);
    });

    test('a full queue answers 429, still knows a retry, and takes jobs again when there is room', async () => {
      const app = await startIdle({ ARGMIN_MAX_JOBS: '3' });
      const key = { 'idempotency-key': 'first' };
      const first = await app.submit(SMALL, {}, key);
      const burst = await Promise.all(Array.from({ length: 6 }, () => app.postJob(SMALL)));
      expect(burst.map(({ status }) => status).sort()).toEqual([202, 202, 429, 429, 429, 429]);
      expect(burst.find(({ status }) => status === 429).headers.get('retry-after')).toMatch(/^\d+$/);
      expect(await app.metric('argmin_jobs{status="queued"}')).toBe(3);
      expect(await app.submit(SMALL, {}, key)).toBe(first);
      expect((await app.post(SMALL)).status).toBe(200);
      await app.call('POST', `/v1/jobs/${first}/cancel`);
      expect((await app.postJob(SMALL)).status).toBe(202);
    });

    test("one API key learns nothing of another's jobs", async () => {
      const { url } = await startIdle({ ARGMIN_API_KEYS: 'first-key,second-key' });
      const [owner, other] = ['first-key', 'second-key'].map((key) => apiAt(url, { authorization: `Bearer ${key}` }));
      const key = { 'idempotency-key': 'shared' };
      const id = await owner.submit(SMALL, {}, key);
      const routes = ['GET ', 'GET ?wait=1', 'GET /events', 'GET /report', 'POST /cancel', 'DELETE '];
      for (const [method, rest] of routes.map((route) => route.split(' '))) {
        for (const wanted of [id, randomUUID(), `${id}:question`]) {
          const { json } = await other.call(method, `/v1/jobs/${wanted}${rest}`);
          expect(json).toMatchObject({ status: 404, code: 'job-not-found' });
        }
      }
      expect((await other.get('/v1/jobs')).json).toEqual({ jobs: [] });
      expect(await other.submit(SMALL, {}, key)).not.toBe(id);
      expect((await owner.get('/v1/jobs')).json.jobs).toMatchObject([{ id, status: 'queued' }]);
    });
  });
}
