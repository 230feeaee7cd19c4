import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { isOpenToOthers } from '../../src/http/plugins/api-keys.js';
import { SMALL, useApp } from '../jobs/fixtures.js';

const KEY = 'key-that-must-stay-secret';
const authorization = `Bearer ${KEY}`;

test('every route under /v1 needs a key, and no other does', async () => {
  const app = await useApp({ ARGMIN_API_KEYS: `other, ${KEY}` });
  const { paths } = (await app.get('/openapi.json')).json;
  const routes = Object.entries(paths).flatMap(([path, methods]) =>
    Object.keys(methods).map((method) => [method, path]),
  );
  expect(routes.length).toBeGreaterThan(10);
  for (const [method, path] of [...routes, ['get', '/'], ['get', '/docs']]) {
    const { status, headers } = await app.call(method.toUpperCase(), path);
    const wanted = path.startsWith('/v1') ? [401, 'Bearer'] : [200, null];
    expect([path, status, headers.get('www-authenticate')]).toEqual([path, ...wanted]);
  }
  expect((await app.get('/%761/jobs')).status).toBe(401);
  for (const wrong of [KEY, `Basic ${KEY}`, `${authorization}x`, authorization.slice(0, -1), 'Bearer ']) {
    expect((await app.get('/v1/jobs', { authorization: wrong })).status).toBe(401);
  }
  expect((await app.get('/v1/jobs', { authorization: `bearer ${KEY}` })).status).toBe(200);
});

test('only a service beyond loopback with no keys counts as open to others', () => {
  const addresses = ['127.0.0.1', '::1', '::ffff:127.0.0.1', '0.0.0.0', '::', '192.0.2.127', '::1:1'];
  expect(addresses.filter((address) => isOpenToOthers(address, []))).toEqual(addresses.slice(3));
  expect(isOpenToOthers('0.0.0.0', [KEY])).toBe(false);
});

test('the log ties each request to its id, and neither it nor the store holds a key or a refused value', async () => {
  let log = '';
  const logStream = {
    write(line) {
      log += line;
    },
  };
  const app = await useApp({ ARGMIN_API_KEYS: KEY, LOG_LEVEL: 'trace' }, { logStream });
  const form = new FormData();
  form.append('file', new Blob(['a,b\n0.987654321,1\n2,private-cell\n3,4\n']));
  const answers = [
    await app.post(form, {}, { authorization }),
    await app.postJob('a,b\n0.987654321,1\n2,3\n3,4\n', {}, { authorization }),
    await app.get(`/v1/jobs?key=${KEY}`),
  ];
  expect(answers.map(({ status }) => status)).toEqual([422, 202, 401]);
  await app.get(`/v1/jobs/${answers[1].json.id}?wait=60`, { authorization });
  for (const { headers } of answers) expect(log).toContain(`"reqId":"${headers.get('x-request-id')}"`);
  expect(log).not.toMatch(new RegExp(`${KEY}|987654321|private-cell`));

  const files = readdirSync(app.dataDir).filter((name) => name.startsWith('jobs.db'));
  const stored = files.map((name) => readFileSync(join(app.dataDir, name), 'latin1')).join();
  expect(stored).toContain(answers[1].json.id);
  expect(stored).not.toContain(KEY);
});

test('metrics count requests by route, and jobs by outcome', async () => {
  const app = await useApp();
  const id = await app.submit(SMALL);
  await Promise.all([app.ended(id), app.post(SMALL), app.post(SMALL), app.get('/no/such/route')]);
  const post = 'method="POST",route="/v1/confidence-sets"';
  const expected = {
    [`argmin_http_requests_total{${post},status="200"}`]: 2,
    [`argmin_http_request_duration_seconds_count{${post}}`]: 3,
    'argmin_http_requests_total{method="GET",route="unknown",status="404"}': 1,
    'argmin_jobs_ended_total{status="succeeded"}': 1,
    'argmin_jobs_ended_total{status="failed"}': 0,
    'argmin_jobs{status="queued"}': 0,
    argmin_pool_threads: 2,
    argmin_store_up: 1,
  };
  for (const [series, value] of Object.entries(expected))
    await expect.poll(() => app.metric(series), { timeout: 30_000 }).toBe(value);
  expect((await app.get('/metrics')).text).not.toContain(id);
});

test("the contract's examples run as they stand", async () => {
  const app = await useApp();
  const { content } = (await app.get('/openapi.json')).json.paths['/v1/confidence-sets'].post.requestBody;
  for (const type of ['application/json', 'text/csv']) {
    expect((await app.post(content[type].example, {}, { 'content-type': type })).json.empiricalBest).toBe('forest');
  }
});
