// Whatever keeps jobs from running shows in readiness and in the log, and passes without a restart.
import { mkdirSync, renameSync, rmdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { until } from '../support/api.js';
import { startApp } from '../support/app.js';
import { freePort, startRedis } from '../support/redis.js';
import { hasRedis, SMALL, useProcess, useStore } from './fixtures.js';

const readiness = (service, status) => until(async () => (await service.get('/health/ready')).status === status);

async function expectFault(service, reason) {
  await readiness(service, 503);
  expect(await service.metric('argmin_store_up')).toBe(0);
  const line = await until(() => /^.*the job store is unavailable.*$/m.exec(service.output())?.[0]);
  expect(JSON.parse(line)).toMatchObject({ level: 50, reason: expect.stringMatching(reason) });
}

async function expectRecovery(service, id) {
  expect((await service.ended(id)).status).toBe('succeeded');
  await readiness(service, 200);
  await until(() => service.output().includes('the job store is available again'));
}

describe.skipIf(!hasRedis)('a Redis Cluster', () => {
  async function useCluster() {
    const bus = String(await freePort());
    const redis = await startRedis('--cluster-enabled', 'yes', '--cluster-port', bus);
    onTestFinished(() => redis.close());
    return redis;
  }

  test('stops the start, before and after it has its slots, also where INFO is denied', async () => {
    const redis = await useCluster();
    const expectRefusal = (url) =>
      expect(startApp({ ARGMIN_REDIS_URL: url })).rejects.toThrow(/names a Redis Cluster.*Use one primary/);
    await expectRefusal(redis.url);
    await redis.command('CLUSTER', 'ADDSLOTSRANGE', 0, 16383);
    await until(async () => (await redis.command('CLUSTER', 'INFO')).includes('cluster_state:ok'));
    await redis.command('ACL', 'SETUSER', 'app', 'on', '>word', '~*', '&*', '+@all', '-@dangerous');
    await expectRefusal(redis.url.replace('//', '//app:word@'));
    expect(await redis.command('KEYS', '*')).toEqual([]);
  });

  test('that comes up after the service takes no job', async () => {
    const redis = await useCluster();
    await redis.command('CLUSTER', 'ADDSLOTSRANGE', 0, 16383);
    await redis.kill();
    const service = await useProcess({ ARGMIN_REDIS_URL: redis.url });
    await redis.start();
    await until(() => /"level":50.*names a Redis Cluster/.test(service.output()));
    expect((await service.get('/health/ready')).status).toBe(503);
    expect((await service.postJob(SMALL)).json.code).toBe('store-unavailable');
  });
});

describe.skipIf(!hasRedis)('a Redis that passes the check, and denies', () => {
  /** A job that has met the denial often enough for its reminders to have met it too. */
  async function useDeniedJob(command) {
    const { env, redis } = await useStore('Redis');
    await redis.command('ACL', 'SETUSER', 'app', 'on', '>word', '~*', '&*', '+@all', `-${command}`);
    const start = () => useProcess({ ...env, ARGMIN_REDIS_URL: redis.url.replace('//', '//app:word@') });
    const service = await start();
    const id = await service.submit(SMALL);
    await expectFault(service, /permission|can't run this command/);
    await until(async () => {
      const [[, refusals]] = await redis.command('ACL', 'LOG', 1);
      return refusals >= 3;
    });
    return { id, service, start, allow: () => redis.command('ACL', 'SETUSER', 'app', `+${command}`) };
  }

  test.each([
    ['waiting for a step', 'bzpopmin'],
    ['queueing a job', 'xadd'],
    ['queueing its steps', 'lpush'],
    ['taking a step', 'rpoplpush'],
    ['saving findings', 'hincrby'],
    ['reading findings', 'hkeys'],
  ])('%s', async (_, command) => {
    const { id, service, allow } = await useDeniedJob(command);
    await allow();
    await expectRecovery(service, id);
  });

  test('queueing a job, to a process that then dies', async () => {
    const { id, service, start, allow } = await useDeniedJob('xadd');
    await service.stop('SIGKILL');
    await allow();
    expect((await (await start()).ended(id)).status).toBe('succeeded');
  });
});

test('a stored matrix that cannot be read', async () => {
  const { env, dataDir } = await useStore('SQLite');
  const idle = await startApp(env, { worker: false });
  const id = await idle.submit(SMALL).finally(() => idle.close());
  const file = join(dataDir, 'matrices', `${id}.f64`);
  renameSync(file, join(dataDir, 'away'));
  mkdirSync(file);
  const service = await useProcess(env);
  await expectFault(service, /EISDIR/);
  // Stopped, so that it never finds the file absent.
  process.kill(service.pid, 'SIGSTOP');
  rmdirSync(file);
  renameSync(join(dataDir, 'away'), file);
  process.kill(service.pid, 'SIGCONT');
  await expectRecovery(service, id);
});
