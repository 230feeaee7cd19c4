import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { SMALL, useApp, useProcess } from '../jobs/fixtures.js';
import { until } from '../support/api.js';
import { noiseCsv } from '../support/noise.js';
import { rawClient } from '../support/socket.js';

/** An upload that the service has admitted, and that sends nothing yet. */
async function admitted({ url }, length, headers = {}) {
  const client = rawClient(url);
  client.begin({ 'content-length': length, expect: '100-continue', ...headers });
  await client.invited();
  return client;
}

function expectOverloaded({ json, headers }, setting) {
  expect(json).toMatchObject({ status: 503, code: 'overloaded', detail: expect.stringContaining(setting) });
  expect(headers.get('retry-after')).toMatch(/^\d+$/);
}

const FORM = { 'content-type': 'multipart/form-data; boundary=B' };
const FORM_START = '--B\r\nContent-Disposition: form-data; name="file"\r\n\r\na,b\n';

test('requests in flight are bounded, and probes still answer', async () => {
  const app = await useApp({ ARGMIN_MAX_REQUESTS: '1' });
  const first = await admitted(app, SMALL.length);
  expectOverloaded(await app.post(SMALL), 'ARGMIN_MAX_REQUESTS');
  expect((await app.get('/health/ready')).status).toBe(200);
  await first.send(SMALL);
  expect((await first.answer()).status).toBe(200);
  expect((await app.post(SMALL)).status).toBe(200);
});

test('bytes in flight are bounded, as bodies and as the matrices read from them', async () => {
  // With more threads, one of them would answer so small a request whole, and no matrix would be held.
  const app = await useApp({ ARGMIN_MAX_BYTES: '20000', ARGMIN_MAX_BYTES_IN_FLIGHT: '25000', ARGMIN_THREADS: '1' });
  const swelling = `a,b\n${'0,1\n1,1\n1,0\n'.repeat(300)}`;
  const large = await admitted(app, 20_000);
  expectOverloaded(await app.post(SMALL.padEnd(5001)), 'ARGMIN_MAX_BYTES_IN_FLIGHT');
  expectOverloaded(await app.post(swelling), 'ARGMIN_MAX_BYTES_IN_FLIGHT');
  expect((await app.post(SMALL)).status).toBe(200);
  large.socket.destroy();
  await until(async () => (await app.metric('argmin_bytes_in_flight')) === 0);
  // Alone, even a matrix larger than the whole allowance gets in.
  expect((await app.post(swelling + swelling.slice(4))).status).toBe(200);
});

test('a body that may swell passes its turn on, whether it is read or refused', async () => {
  const app = await useApp();
  const csv = noiseCsv(4000, 10);
  const [good, bad] = [csv, `${csv}1,2\n`].map((text) => gzipSync(text));
  expect(good.length).toBeGreaterThan(70_000);
  const answers = await Promise.all([bad, good, bad, good].map((body) => app.post(body)));
  expect(answers.map(({ status }) => status)).toEqual([422, 200, 422, 200]);
});

test('watchers are bounded, and one that leaves frees its place', async () => {
  const app = await useApp({ ARGMIN_MAX_WATCHERS: '1' }, { worker: false });
  const id = await app.submit(SMALL);
  const stream = await fetch(`${app.url}/v1/jobs/${id}/events`);
  expectOverloaded(await app.get(`/v1/jobs/${id}?wait=1`), 'ARGMIN_MAX_WATCHERS');
  expect((await app.get(`/v1/jobs/${id}`)).status).toBe(200);
  await stream.body.cancel();
  await until(async () => (await app.metric('argmin_watchers')) === 0);
  expect((await app.get(`/v1/jobs/${id}?wait=0.01`)).status).toBe(200);
});

test.each([{}, FORM])('a slow upload times out (%j)', async (headers) => {
  const app = await useApp({ ARGMIN_UPLOAD_SECONDS: '1' });
  const client = await admitted(app, 1e6, headers);
  await client.send(FORM_START);
  const trickle = setInterval(() => client.socket.write('1'), 50);
  const { json } = await client.answer().finally(() => clearInterval(trickle));
  expect(json).toMatchObject({ status: 408, code: 'upload-timeout' });
  expect(await app.metric('argmin_bytes_in_flight')).toBe(0);
});

test('a client that hangs up stops its work, and is no error in the log', async () => {
  const lines = [];
  const app = await useApp({ LOG_LEVEL: 'info' }, { logStream: { write: (line) => lines.push(JSON.parse(line)) } });
  const idle = async () => (await app.metric('argmin_requests_in_flight')) === 0;
  for (const headers of [{}, FORM]) {
    const uploading = await admitted(app, 1e6, headers);
    await uploading.send(FORM_START);
    uploading.socket.destroy();
    await until(idle);
  }
  const csv = noiseCsv(200, 1500);
  const waiting = await admitted(app, csv.length);
  await waiting.send(csv);
  // Reading and preparing take one thread. Two are busy only once the models are being tested.
  await until(async () => (await app.metric('argmin_pool_busy_threads')) === 2);
  waiting.socket.destroy();
  await until(async () => (await idle()) && (await app.metric('argmin_pool_busy_threads')) === 0);

  // Work that had run to its end would not have been refused.
  expect(lines.flatMap(({ code }) => code ?? [])).toEqual(['client-gone', 'client-gone', 'client-gone']);
  expect(lines.filter(({ level }) => level > 30)).toEqual([]);
  expect(await app.metric('argmin_http_requests_total{method="POST",route="/v1/confidence-sets",status="499"}')).toBe(
    3,
  );
});

test('SIGTERM finishes the request in hand, releases watchers and takes nothing new', async () => {
  const service = await useProcess({ ARGMIN_DRAIN_SECONDS: '600' });
  const id = await service.submit(noiseCsv(200, 2000));
  const watchers = [service.get(`/v1/jobs/${id}?wait=60`), service.get(`/v1/jobs/${id}/events`)];
  await until(async () => (await service.metric('argmin_watchers')) === 2);
  const client = await admitted(service, SMALL.length);

  const stopped = service.stop('SIGTERM');
  const [poll, events] = await Promise.all(watchers);
  expect([poll.json.finishedAt, events.status]).toEqual([undefined, 200]);
  const ready = await service.get('/health/ready').catch(() => ({ status: 'refused' }));
  expect([503, 'refused']).toContain(ready.status);
  await client.send(SMALL);
  expect((await client.answer()).json.samples).toBe(40);
  await stopped;
});

test('a drain ends on time, whatever a client does', async () => {
  const service = await useProcess({ ARGMIN_DRAIN_SECONDS: '1' });
  const client = await admitted(service, 100);
  await Promise.all([service.stop('SIGTERM'), client.closed()]);
  expect(client.received()).toBe('HTTP/1.1 100 Continue\r\n\r\n');
});

test('absurd names are refused by a stated limit, in a short answer, and long real ones are kept', async () => {
  const app = await useApp();
  const table = (models, length, cell = (row, model) => (row * model) % 7) => {
    const names = Array.from({ length: models }, (_, model) => `m${model}`.padEnd(length, 'x'));
    return [names, ...[1, 2, 3, 4].map((row) => names.map((_, model) => cell(row, model)))].join('\n');
  };
  const asNote = (row, model) => (model < 2 ? row / (model + 3) : 'text');
  const longNotes = table(20, 100_000, asNote).replace(/^m0x+,m1x+/, 'a,b');
  for (const [csv, limit] of [
    [table(200, 100_000), '4,096'],
    [table(1100, 4000), '4,000,000'],
    [longNotes, '4,096'],
  ]) {
    const { json, text } = await app.post(csv);
    expect(json).toMatchObject({ status: 413, code: 'name-too-long', detail: expect.stringContaining(limit) });
    expect(text.length).toBeLessThan(1000);
  }
  expect((await app.post(table(3, 4096))).json.models[0].name).toHaveLength(4096);
});
