// Clusters, weights and groups on threads, in the stores and through a crash.
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { Random } from '../../src/engine/math/random.js';
import { confidenceSet } from '../../src/index.js';
import { midway, SMALL, STORES, useApp, useProcess, useStore } from './fixtures.js';

const random = new Random(0, 'simulation');
const losses = Array.from({ length: 3000 }, () => Array.from({ length: 120 }, () => random.below(100)));
const clusters = losses.map((_, row) => row >> 1);
const REQUEST = {
  losses,
  clusters,
  groups: clusters.map((cluster) => `task ${cluster % 40}`),
  weights: losses.map(() => 1 + random.below(3)),
  average: 'groups',
};

let inOneThread = '';
beforeAll(() => {
  inOneThread = JSON.stringify(confidenceSet(REQUEST));
});

test('threads give the same bytes', async () => {
  expect((await (await useApp({ ARGMIN_THREADS: '3' })).post(REQUEST)).text).toBe(inOneThread);
});

for (const { name, missing } of STORES) {
  describe.skipIf(missing)(name, () => {
    test('a job that is killed among its groups ends in the same bytes', async () => {
      const { env } = await useStore(name);
      const first = await useProcess(env);
      const id = await first.submit(REQUEST);
      const { progress } = await first.jobWhen(id, (job) => midway(job) && job.progress.done > 120);
      await first.stop('SIGKILL');
      const killedAt = Date.now();
      const job = await (await useProcess(env)).ended(id);
      expect(progress.total).toBe(41 * 120);
      expect(Date.parse(job.finishedAt)).toBeGreaterThan(killedAt);
      expect(JSON.stringify(job.result)).toBe(inOneThread);
    });

    test('an idempotency key tells other marks apart', async () => {
      const app = await useApp((await useStore(name)).env);
      const small = { losses: losses.slice(0, 9), groups: [...'aaabbbccc'] };
      const send = (request) => app.postJob(request, {}, { 'idempotency-key': 'k' });
      const { json } = await send(small);
      expect((await send(small)).json.id).toBe(json.id);
      for (const other of [
        { groups: [...'aaabbbbcc'] },
        { groups: [...'aaabbbddd'] },
        { groups: undefined, clusters: small.groups },
      ]) {
        expect((await send({ ...small, ...other })).json.code).toBe('idempotency-key-reused');
      }
    });

    test.each([
      [{}, 1],
      [{ transform: 'rank' }, 2],
      [{ weightColumn: 'm0' }, 2],
      [{ margin: 0 }, 2],
      [{ method: 'sequential', valueRange: '0,2' }, 2],
      [{ missing: 'adjust' }, 3],
      [{ costs: 'm0=1', candidates: 'm0' }, 3],
    ])('a job with %j leaves the store in format %d', async (options, format) => {
      const { env, redis, dataDir } = await useStore(name);
      const service = await useProcess(env);
      for (const query of [options, {}]) await service.ended(await service.submit(SMALL, query));
      await service.get('/health/ready');
      await service.stop('SIGTERM');
      const { default: Database } = await import('libsql');
      const stored = redis
        ? await redis.command('GET', 'argmin:format')
        : new Database(join(dataDir, 'jobs.db')).prepare('PRAGMA user_version').get().user_version;
      expect(Number(stored)).toBe(format);
    });
  });
}
