// Redis as it is rented: behind TLS, with fewer rights, and with little memory.
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { createServer } from 'node:tls';
import { describe, expect, onTestFinished, test } from 'vitest';
import { scratchFolder } from '../cli/run-command.js';
import { until } from '../support/api.js';
import { startApp } from '../support/app.js';
import { findProgram } from '../support/needs.js';
import { noiseCsv } from '../support/noise.js';
import { hasRedis, SMALL, useApp, useProcess, useStore } from './fixtures.js';

const scratch = scratchFolder();

async function expectToRunJobs(service) {
  await until(async () => (await service.get('/health/ready')).status === 200);
  expect((await service.ended(await service.submit(SMALL))).status).toBe('succeeded');
}

async function figure(redis, section, name) {
  return Number(new RegExp(`${name}(\\d+)`).exec(await redis.command('INFO', section))?.[1] ?? 0);
}

describe.skipIf(!hasRedis)('a user who may not run INFO', () => {
  async function useLimitedUser() {
    const { env, redis } = await useStore('Redis');
    await redis.command('ACL', 'SETUSER', 'app', 'on', '>word', '~*', '&*', '+@all', '-@dangerous');
    return { redis, env: { ...env, ARGMIN_REDIS_URL: redis.url.replace('//', '//app:word@') } };
  }

  test('runs jobs, and stops on SIGTERM', async () => {
    const service = await useProcess((await useLimitedUser()).env);
    await expectToRunJobs(service);
    await service.stop('SIGTERM');
    expect(service.output()).not.toMatch(/NOPERM|unavailable/);
  });

  test('still keeps room for the accepted jobs to finish', async () => {
    const { env, redis } = await useLimitedUser();
    const idle = await useApp(env, { worker: false });
    await redis.command('CONFIG', 'SET', 'maxmemory', '28mb');
    const csv = noiseCsv(40_000, 4);
    const accepted = [];
    for (let answer = await idle.postJob(csv); answer.status !== 503; answer = await idle.postJob(csv)) {
      expect(answer.status).toBe(202);
      accepted.push(answer.json.id);
    }
    expect(accepted.length).toBeGreaterThan(1);
    expect(await figure(redis, 'memory', 'used_memory:')).toBeLessThan(14 * 2 ** 20);
    const worker = await useApp(env);
    for (const id of accepted) expect((await worker.ended(id)).status).toBe('succeeded');
  });
});

describe.skipIf(!hasRedis)('a database number', () => {
  test('keeps two deployments apart', async () => {
    const { env, redis } = await useStore('Redis');
    const [one, other] = await Promise.all(
      [1, 2].map((db) => useApp({ ...env, ARGMIN_REDIS_URL: `${redis.url}/${db}` })),
    );
    await expectToRunJobs(one);
    expect((await other.get('/v1/jobs')).json.jobs).toEqual([]);
    expect(await redis.command('KEYS', '*')).toEqual([]);
  });

  test('that Redis refuses stops the start', async () => {
    const { env, redis } = await useStore('Redis');
    await expect(startApp({ ...env, ARGMIN_REDIS_URL: `${redis.url}/99` })).rejects.toThrow(
      /refuses the database number in ARGMIN_REDIS_URL.*out of range/,
    );
    expect(await redis.command('KEYS', '*')).toEqual([]);
  });

  test('that is refused only later is an outage, and database 0 is left alone', async () => {
    const { env, redis } = await useStore('Redis');
    await redis.command('ACL', 'SETUSER', 'app', 'on', '>word', '~*', '&*', '+@all');
    const service = await useProcess({ ...env, ARGMIN_REDIS_URL: `${redis.url.replace('//', '//app:word@')}/3` });
    await expectToRunJobs(service);
    await redis.command('ACL', 'SETUSER', 'app', '-select');
    await redis.command('ZADD', 'argmin:bull:steps:marker', 0, 0);
    await redis.command('CLIENT', 'KILL', 'USER', 'app');
    await until(async () => (await figure(redis, 'commandstats', 'cmdstat_select:.*rejected_calls=')) > 12);
    expect((await service.postJob(SMALL)).json.code).toBe('store-unavailable');
    expect(await redis.command('KEYS', '*')).toEqual(['argmin:bull:steps:marker']);
    await redis.command('ACL', 'SETUSER', 'app', '+select');
    await expectToRunJobs(service);
  });
});

test.skipIf(!hasRedis || !findProgram('openssl'))('rediss:// names its host on every connection', async () => {
  const { env, redis } = await useStore('Redis');
  const [key, cert] = ['key.pem', 'cert.pem'].map((name) => join(scratch, name));
  const request = 'req -x509 -newkey rsa:2048 -nodes -days 2 -subj /CN=localhost -addext subjectAltName=DNS:localhost';
  execFileSync('openssl', [...request.split(' '), '-keyout', key, '-out', cert], { stdio: 'ignore' });
  const names = [];
  const front = createServer({ key: readFileSync(key), cert: readFileSync(cert) }, (socket) => {
    names.push(socket.servername);
    const back = connect(Number(new URL(redis.url).port), '127.0.0.1');
    socket.on('error', () => back.destroy()).pipe(back);
    back.on('error', () => socket.destroy()).pipe(socket);
  });
  await once(front.listen(0, 'localhost'), 'listening');
  onTestFinished(() => void front.close());
  const url = `rediss://localhost:${front.address().port}`;
  await expectToRunJobs(await useProcess({ ...env, ARGMIN_REDIS_URL: url, NODE_EXTRA_CA_CERTS: cert }));
  // The store's, the queue's, and the one on which the worker waits.
  expect(names).toEqual(['localhost', 'localhost', 'localhost']);
});

describe.skipIf(!hasRedis)('a Redis over maxmemory', () => {
  test('is asked for work at a pace, and the work is done once there is room', async () => {
    const { env, redis } = await useStore('Redis');
    const idle = await useApp(env, { worker: false });
    const id = await idle.submit(SMALL);
    await redis.command('CONFIG', 'SET', 'maxmemory', '1');
    const worker = await useProcess(env, ['worker']);
    // The worker's looks for unfinished and expired jobs come at a steady rate, and serve as a clock.
    await redis.command('CONFIG', 'RESETSTAT');
    await until(async () => (await figure(redis, 'commandstats', 'cmdstat_zrangebyscore:calls=')) > 12);
    expect(await figure(redis, 'errorstats', 'errorstat_OOM:count=')).toBeLessThan(200);
    expect((await worker.get('/health/ready')).status).toBe(503);
    await redis.command('CONFIG', 'SET', 'maxmemory', '0');
    expect((await idle.ended(id)).status).toBe('succeeded');
  });

  test("leaves the Kubernetes example's pods ready, for direct answers and deletes", async () => {
    const { env, redis } = await useStore('Redis');
    const server = await useApp(env, { worker: false });
    const id = await server.submit(SMALL);
    await redis.command('CONFIG', 'SET', 'maxmemory', '1');
    expect((await server.get('/health/ready')).status).toBe(503);
    const manifest = readFileSync(new URL('../../docker/kubernetes.yaml', import.meta.url), 'utf8');
    const probes = [...manifest.matchAll(/readinessProbe:\s+httpGet: \{ path: ([^,]+)/g)];
    expect(await Promise.all(probes.map(async ([, path]) => (await server.get(path)).status))).toEqual([200, 200]);
    expect((await server.post(SMALL)).status).toBe(200);
    expect((await server.call('DELETE', `/v1/jobs/${id}`)).status).toBe(204);
  });
});
