import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { afterAll, expect, test } from 'vitest';
import { startProxy } from '../client/proxy.js';
import { EXAMPLE, endlessCsv } from '../report/results.js';
import { apiAt, until } from '../support/api.js';
import { startApp } from '../support/app.js';
import { argminRun, MAIN } from './run-command.js';

const app = await startApp({ ARGMIN_API_KEYS: 'secret' });
afterAll(() => app.close());
const api = apiAt(app.url, { authorization: 'Bearer secret' });
const env = { ARGMIN_API_KEY: 'secret' };

test('--server gives the bytes and the exit code of a local run, as a request and as a job', async () => {
  const args = [EXAMPLE, '--json', '--folds=5', '--candidates=svm,boosting', '--require=svm'];
  const local = await argminRun(args);
  expect(local.code).toBe(1);
  for (const { url } of [app, await startProxy(app.url)]) {
    expect(await argminRun([...args, '--server', url], { env })).toEqual(local);
  }
});

test.each([
  [[], { ARGMIN_API_KEY: '' }, 'Put it in ARGMIN_API_KEY'],
  [['--method=gupta'], env, 'See --sigma'],
  [['--require=tree'], env, 'not among the tested models'],
])('--server with %j exits with 2', async (args, env, message) => {
  const { code, stderr } = await argminRun([EXAMPLE, '--server', app.url, ...args], { env });
  expect(stderr).toContain(message);
  expect(code).toBe(2);
});

test('Ctrl-C cancels the job', async () => {
  const proxy = await startProxy(app.url);
  const child = spawn(process.execPath, [MAIN, 'run', '--server', proxy.url], { env: { ...process.env, ...env } });
  child.stdin.end(endlessCsv());
  // Its second request is for the job, so by then it knows the id.
  await until(() => proxy.arrivals.length > 1);
  child.kill('SIGINT');
  expect(await once(child, 'close')).toEqual([null, 'SIGINT']);
  expect((await api.get('/v1/jobs')).json.jobs[0]).toMatchObject({ modelCount: 10_000, status: 'canceled' });
});
