import { describe, expect, test } from 'vitest';
import { RESULT_TYPES } from '../../src/report/render.js';
import { SMALL, STORES, useApp, useStore } from '../jobs/fixtures.js';
import { until } from '../support/api.js';
import { noiseCsv } from '../support/noise.js';
import { rawClient } from '../support/socket.js';

const QUERY = { groupColumn: 'task', method: 'bonferroni' };

/** Forty models on tasks of ten samples. */
function tasks(count, longName = '') {
  const [header, ...rows] = noiseCsv(10 * count, 40)
    .trim()
    .split('\n');
  const names = header.replaceAll('m', `${longName}模型`);
  return [`task,${names}`, ...rows.map((row, at) => `task ${at % count},${row}`)].join('\n');
}

describe.for(STORES)('in $name', ({ name, missing }) => {
  test.skipIf(missing)('a large result has the bytes of a direct answer, by every way and in every form', async () => {
    const app = await useApp((await useStore(name)).env);
    const [body, key] = [tasks(30), { 'idempotency-key': 'once' }];
    const id = await app.submit(body, QUERY, key);
    await app.ended(id);
    for (const accept of RESULT_TYPES) {
      const [direct, stored] = await Promise.all([
        app.post(body, QUERY, { accept }),
        app.get(`/v1/jobs/${id}/report`, { accept }),
      ]);
      expect(stored.text === direct.text).toBe(true);
      expect(stored.headers.get('content-type')).toBe(`${accept}; charset=utf-8`);
      expect(stored.headers.get('content-security-policy')).toBe(direct.headers.get('content-security-policy'));
    }
    const [direct, job] = await Promise.all([app.post(body, QUERY), app.get(`/v1/jobs/${id}`)]);
    expect(direct.text.length).toBeGreaterThan(256 * 1024);
    expect(job.json).toMatchObject({ id, status: 'succeeded', result: direct.json });
    expect((await app.get(`/v1/jobs/${id}/events`)).text === `data: ${job.text}\n\n`).toBe(true);
    expect((await app.post(body, QUERY, key)).text === job.text).toBe(true);
    await until(async () => (await app.metric('argmin_bytes_in_flight')) === 0);
    expect(await app.metric('argmin_requests_in_flight')).toBe(0);
  });
});

test('a client that stops reading a large result holds its place until it is cut off', async () => {
  const app = await useApp({ ARGMIN_MAX_REQUESTS: '1', ARGMIN_UPLOAD_SECONDS: '2' });
  // Larger than the buffers of a loopback connection.
  const large = await app.submit(tasks(100, 'x'.repeat(950)), QUERY);
  await app.ended(large);
  await until(async () => (await app.metric('argmin_requests_in_flight')) === 0);
  const small = await app.submit(SMALL);
  await app.ended(small);

  const { socket } = rawClient(app.url);
  socket.pause().write(`GET /v1/jobs/${large} HTTP/1.1\r\nhost: localhost\r\n\r\n`);
  await until(async () => (await app.metric('argmin_bytes_in_flight')) > 12e6);
  const routes = [large, `${large}/report`, `${large}/events`, small, `${small}/report`];
  const answers = await Promise.all(routes.map((route) => app.get(`/v1/jobs/${route}`)));
  expect(answers.map(({ status }) => status)).toEqual([503, 503, 503, 200, 200]);
  expect(answers[0].json.detail).toContain('ARGMIN_MAX_REQUESTS');

  await until(async () => (await app.metric('argmin_bytes_in_flight')) === 0);
  socket.destroy();
  expect((await app.get(`/v1/jobs/${large}`)).json.result.groups).toHaveLength(100);
});
