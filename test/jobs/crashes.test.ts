// Real processes, really killed.

import { execFileSync } from 'node:child_process';
import { renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { until } from '../support/api.js';
import { startApp } from '../support/app.js';
import { findProgram } from '../support/needs.js';
import { ENDLESS, hasRedis, MEDIUM, midway, SMALL, STORES, useProcess, useStore } from './fixtures.js';

let undisturbed = '';
beforeAll(async () => {
  const app = await startApp();
  undisturbed = (await app.post(MEDIUM)).text;
  await app.close();
});

async function expectUndisturbed(service, id) {
  expect(JSON.stringify((await service.ended(id)).result)).toBe(undisturbed);
}

async function expectOutage(service) {
  for (const { json, headers } of [await service.get('/health/ready'), await service.postJob(SMALL)]) {
    expect(json).toMatchObject({ status: 503, code: 'store-unavailable' });
    expect(headers.get('retry-after')).toMatch(/^\d+$/);
  }
  expect((await service.get('/health/live')).status).toBe(200);
  expect((await service.post(SMALL)).status).toBe(200);
  expect(await service.metric('argmin_store_up')).toBe(0);
}

async function expectRecovery(service) {
  await until(async () => (await service.get('/health/ready')).status === 200);
  expect((await service.ended(await service.submit(SMALL))).status).toBe('succeeded');
}

for (const { name, missing } of STORES) {
  describe.skipIf(missing)(name, () => {
    test('SIGKILL of the server in the middle of a job', async () => {
      const { env } = await useStore(name);
      const first = await useProcess(env);
      const id = await first.submit(MEDIUM);
      const queued = await first.submit(SMALL);
      await first.jobWhen(id, midway);
      await first.stop('SIGKILL');
      const killedAt = Date.now();

      const second = await useProcess(env);
      await expectUndisturbed(second, id);
      expect(Date.parse((await second.ended(id)).finishedAt)).toBeGreaterThan(killedAt);
      expect((await second.ended(queued)).status).toBe('succeeded');
    });

    test.each(['25', '0'])('SIGTERM with %s seconds to drain costs a job no try', async (seconds) => {
      const env = { ...(await useStore(name)).env, ARGMIN_MAX_TRIES: '1', ARGMIN_DRAIN_SECONDS: seconds };
      const first = await useProcess(env);
      const id = await first.submit(MEDIUM);
      await first.jobWhen(id, midway);
      await first.stop('SIGTERM');
      await expectUndisturbed(await useProcess(env), id);
    });

    test('a job whose worker keeps dying fails with a reason, and the next one runs', async () => {
      const env = { ...(await useStore(name)).env, ARGMIN_MAX_TRIES: '2' };
      let service = await useProcess(env);
      const id = await service.submit(...ENDLESS);
      const next = await service.submit(SMALL);
      const failed = async () => (await service.get(`/v1/jobs/${id}`)).json.status === 'failed';
      let kills = 0;
      for (; ; kills++) {
        await until(async () => (await failed()) || (await service.metric('argmin_pool_busy_threads')));
        if (await failed()) break;
        await service.stop('SIGKILL');
        service = await useProcess(env);
      }
      expect(kills).toBeGreaterThanOrEqual(2);
      expect((await service.ended(id)).error).toMatchObject({
        code: 'worker-crashed',
        detail: expect.stringContaining('2 times'),
      });
      expect((await service.ended(next)).status).toBe('succeeded');
    });
  });
}

test.skipIf(process.platform !== 'linux' || !findProgram('python3'))('a disk that takes no more writes', async () => {
  const service = await useProcess();
  const limitFileSize = (bytes) =>
    execFileSync('python3', ['-c', `import resource as r; r.prlimit(${service.pid}, r.RLIMIT_FSIZE, (${bytes}, -1))`]);
  const id = await service.submit(MEDIUM);
  await service.jobWhen(id, midway);
  // Held still, or the job could finish while Python starts.
  process.kill(service.pid, 'SIGSTOP');
  limitFileSize(0);
  process.kill(service.pid, 'SIGCONT');
  await expectOutage(service);
  expect((await service.get(`/v1/jobs/${id}`)).json.status).toBe('running');
  limitFileSize(-1);
  await expectRecovery(service);
  await expectUndisturbed(service, id);
  expect((await service.get('/v1/jobs')).json.jobs).toHaveLength(2);
});

test('a folder of matrices that takes no new file, beside a database that does', async () => {
  const { env, dataDir } = await useStore('SQLite');
  const service = await useProcess(env);
  // Permissions would not stop root.
  const folder = join(dataDir, 'matrices');
  renameSync(folder, `${folder}.away`);
  writeFileSync(folder, '');
  await expectOutage(service);
  rmSync(folder);
  renameSync(`${folder}.away`, folder);
  await expectRecovery(service);
});

describe.skipIf(!hasRedis)('a fleet', () => {
  const busy = (worker) => until(() => worker.metric('argmin_pool_busy_threads'));

  async function startFleet(workerCount) {
    const { env, redis } = await useStore('Redis');
    const commands = [['serve', '--no-worker'], ...Array(workerCount).fill(['worker'])];
    const [server, ...workers] = await Promise.all(commands.map((args) => useProcess(env, args)));
    return { env, redis, server, workers };
  }

  test('two workers share one job, and SIGKILL of one leaves it to the other', async () => {
    const { server, workers } = await startFleet(2);
    const id = await server.submit(MEDIUM);
    await Promise.all(workers.map(busy));
    await server.jobWhen(id, midway);
    await workers[0].stop('SIGKILL');
    await expectUndisturbed(server, id);
    expect(await server.metric('argmin_jobs_ended_total{status="succeeded"}')).toBe(0);
    expect((await workers[1].get('/v1/jobs')).status).toBe(404);
  });

  test('a cancel reaches a worker in another process', async () => {
    const { server, workers } = await startFleet(1);
    const id = await server.submit(...ENDLESS);
    await busy(workers[0]);
    await server.call('POST', `/v1/jobs/${id}/cancel`);
    // The worker has one thread, so this can run only if that was freed.
    expect((await server.ended(await server.submit(SMALL))).status).toBe('succeeded');
  });

  test('SIGKILL and restart of Redis in the middle of a job', async () => {
    const { env, redis, server, workers } = await startFleet(1);
    const id = await server.submit(MEDIUM);
    await server.jobWhen(id, midway);
    await redis.kill();
    await expectOutage(server);
    expect((await workers[0].get('/health/ready')).status).toBe(503);
    // A process can start, and stop, while Redis is down.
    const [late, brief] = await Promise.all([useProcess(env, ['serve', '--no-worker']), useProcess(env, ['worker'])]);
    await brief.stop('SIGTERM');

    await redis.start();
    await expectUndisturbed(server, id);
    await expectRecovery(server);
    await expectRecovery(late);
  });

  test('a Redis that hangs, or is nearly full', async () => {
    const { redis, server } = await startFleet(1);
    redis.signal('SIGSTOP');
    await expectOutage(server);
    redis.signal('SIGCONT');
    await expectRecovery(server);

    await redis.command('CONFIG', 'SET', 'maxmemory', '12mb');
    await expectOutage(server);
    await redis.command('CONFIG', 'SET', 'maxmemory', '0');
    await expectRecovery(server);
  });
});
